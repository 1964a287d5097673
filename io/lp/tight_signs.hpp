// A sign with no space beside it, as in `New-York`, subtracts by the format, but Gurobi and linopy
// write such names. The file's spacing and the other uses of the two words tell which is meant.
#pragma once

#include <vector>

#include "io/lp/lp_tokens.hpp"
#include "io/text/name_table.hpp"

namespace denselp::io::lp {

class TightSigns {
 public:
  explicit TightSigns(bool is_by_program) : is_by_program_(is_by_program) {}

  // These follow the text of each sum. The sign is one after a term, and `next` follows it.
  void see_variable(const Token& name, Index column, bool touches_coefficient);
  void see_sign(const Token& sign, const Token& next);
  void count_use(Index column) {
    if (column >= std::ssize(uses_)) uses_.resize(column + 1);
    ++uses_[column];
  }
  void end_sum();

  // Throws TextFault where a sign may as well be part of a name. Else returns the place of a tight
  // minus among spaced signs, or null.
  const char* check() const;

 private:
  struct Joint {
    std::string_view left_name;
    const char* end;
    Index left;
    Index right = NameTable::kUnknown;  // where a number follows
    bool is_among_spaced = false;
  };
  struct Sum {
    std::size_t first_joint = 0;
    bool has_spaced_sign = false;
    bool is_tight = false;  // it has a plus or a coefficient with no space
  };

  bool is_by_program_;
  bool has_spaced_sign_ = false;
  std::vector<Joint> joints_;
  std::vector<Index> uses_;
  Sum sum_;
  std::string_view last_name_;
  Index last_column_ = NameTable::kUnknown;
};

}  // namespace denselp::io::lp
