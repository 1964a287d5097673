// A batch's records held against their references, and the forms in which that is written.
#pragma once

#include "io/batch/record.hpp"
#include "io/batch/references.hpp"
#include "io/text/aligned_table.hpp"

namespace denselp::io {

struct SummaryLine {
  enum class Verdict { agrees, proved, mismatch, unproved, error, pending };

  BatchRecord record;
  Verdict verdict = Verdict::pending;
  std::string reference;
  std::optional<double> difference;  // of the objectives, over the larger of one and the reference
  std::string fault;                 // empty unless it fails
};
using Summary = std::vector<SummaryLine>;

// The record is null for a model that is not done.
SummaryLine judge(const ListedModel& model, const BatchRecord* record, const References& references,
                  double tolerance);

std::string_view to_string(SummaryLine::Verdict verdict);
std::string summary_csv(const Summary& summary);
std::string summary_junit(const Summary& summary);
// The counts and the shifted geometric means by status, and every fault.
Passages summary_text(const Summary& summary);

}  // namespace denselp::io
