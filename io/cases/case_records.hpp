// The results of cases: a line of CSV for each, and a journal of those lines that survives a kill.
// docs/cases.md describes both.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "denselp/solve.hpp"

namespace denselp::io {

inline constexpr int kCasesFormat = 1;  // of the table
inline constexpr std::string_view kCasesJournal = "cases journal";

struct CaseRecord {
  Index number;
  Status status;
  std::string line;  // of the table
};

std::string cases_heading(const Model& model);
CaseRecord case_record(const Model& model, Index number, const std::string& label,
                       const Result& result);

// What a record claims. None unless it has that label, its own status and a number in each place.
std::optional<Solution> claim_of(const CaseRecord& record, const Model& model,
                                 const std::string& label);

struct CasesJournal {
  std::vector<CaseRecord> records;
  bool has_checksums = true;  // if not, a record may be spliced from two
};
// `identity` stands for the model and the cases. A line that is damaged is ignored. Throws
// FileError for a journal of something else.
CasesJournal read_cases_journal(const std::string& path, const std::string& identity, Index count);
std::string cases_journal_text(const std::string& identity, const std::vector<CaseRecord>& records);
std::string cases_journal_line(const std::string& identity, const CaseRecord& record);

}  // namespace denselp::io
