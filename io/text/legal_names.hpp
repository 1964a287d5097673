// Names that a format can hold, each different from the others.
#pragma once

#include <functional>
#include <string>
#include <unordered_set>
#include <vector>

#include "denselp/model.hpp"

namespace denselp::io {

class UniqueNames {
 public:
  // False where the name is taken.
  bool reserve(const std::string& name) { return taken_.insert(name).second; }
  // The name itself where it is free, and else with a number after it.
  std::string variant_of(const std::string& name);

 private:
  std::unordered_set<std::string> taken_;
  Index next_number_ = 1;
};

// Whether two names differ only in case, or by one letter more, changed or swapped inside a word.
// Those that differ in an index are members of one family.
bool may_be_misspelt(std::string_view name, std::string_view other);

struct LegalNames {
  // `legal` returns a name as the format can hold it. Names that need no change keep their
  // spelling.
  LegalNames(const Model& model, const std::function<std::string(std::string)>& legal);

  std::vector<std::string> rows;
  std::vector<std::string> columns;
  UniqueNames among_rows;
  UniqueNames among_columns;
  std::vector<std::string> warnings;  // of what was changed
};

}  // namespace denselp::io
