// The known answers of a test set: a table of file, status and objective, a .solu file as MIPLIB
// and SCIP keep them, or a folder of solutions. Faults throw FileError.
#pragma once

#include <map>
#include <optional>

#include "core/number/rational.hpp"
#include "denselp/solution.hpp"
#include "io/batch/model_list.hpp"
#include "io/solution/stored_solution.hpp"

namespace denselp::io {

struct Reference {
  Status status = Status::optimal;  // one that is no answer stands for a run that left it open
  std::optional<Rational> objective;
  bool only_attained = false;  // the model is feasible, and its optimum is no worse than this
  double rounding = 0;         // of a solution file's digits
  bool operator==(const Reference&) const = default;
};

using ReferenceTable = std::map<std::string, Reference>;
ReferenceTable read_reference_table(const TextFile& file);

// The solutions in those files of a folder. Beside another, a .txt that is none is taken for a log.
std::vector<StoredSolution> read_claims(const std::vector<std::string>& files);
// An audit of them holds for as long as this does.
std::string audit_identity(const std::vector<std::string>& files, double tolerance);

class References {
 public:
  References() = default;  // none
  explicit References(const std::string& path);

  // By the model's label, or else by its stem. An entry with folders fits only a model inside
  // those.
  bool has(const ListedModel& model) const { return !keys_for(model).empty(); }
  std::vector<std::string> unused(const std::vector<ListedModel>& models) const;
  std::optional<Reference> find(const ListedModel& model) const;
  // Of a folder; a table has none.
  std::vector<std::string> files() const;
  std::vector<std::string> files_for(const ListedModel& model) const;

 private:
  std::vector<const std::string*> keys_for(const ListedModel& model) const;

  std::string folder_;    // of solutions, which are read when asked for
  ReferenceTable table_;  // for a folder, only its keys count
  std::multimap<std::string, std::string> keys_by_ending_;  // /FOLDERS/STEM, or /STEM
};

}  // namespace denselp::io
