// The format allows `x/2`, `(x` and `abs(x)` as names, but people mean algebra by them. The file's
// other names tell which is meant.
#pragma once

#include <optional>
#include <string_view>
#include <unordered_set>

#include "io/text/name_table.hpp"

namespace denselp::io::lp {

struct Algebra {
  enum class Odds {
    slight,  // no linear model has the other reading
    even,    // a program may write such a name, and a person such algebra
    high     // it is made of the model's own variables
  };
  Odds odds;
  const char* reading;
  const char* remedy;
};

class NameJudge {
 public:
  explicit NameJudge(const NameTable& columns);

  // What else the name may be. None for an ordinary one.
  std::optional<Algebra> algebra_in(std::string_view name) const;

 private:
  bool is_term(std::string_view piece) const;
  bool mentions_variable(std::string_view text) const;
  std::optional<Algebra> call_in(std::string_view piece) const;

  const NameTable& columns_;
  std::unordered_set<std::string_view> indexed_;  // `flow`, where there is a `flow(1)`
};

}  // namespace denselp::io::lp
