// A batch's records held against their references, and the forms in which that is written.
#pragma once

#include "io/batch/record.hpp"
#include "io/batch/references.hpp"
#include "io/text/aligned_table.hpp"

namespace denselp::io {

struct SummaryLine {
  enum class Verdict { agrees, proved, undecided, mismatch, unproved, error, pending };

  BatchRecord record;
  Verdict verdict = Verdict::pending;
  std::string reference;
  std::optional<double> difference;  // of the objectives, over the larger of one and the reference
  std::string fault;                 // empty unless it fails
};
using Summary = std::vector<SummaryLine>;

// Whether a record that holds must yet be held against its model, or its references be audited.
bool needs_review(const BatchRecord& record, const std::vector<std::string>& reference_files,
                  double tolerance);

// The record is null for a model that is not done.
SummaryLine judge(const ListedModel& model, const BatchRecord* record, const References& references,
                  double tolerance);

std::string_view to_string(SummaryLine::Verdict verdict);
std::string summary_csv(const Summary& summary);
std::string summary_junit(const Summary& summary);
// In this order: the shifted geometric means by status, every warning, every fault and the counts.
Passages summary_text(const Summary& summary);

}  // namespace denselp::io
