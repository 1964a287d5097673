// What became of one model of a batch: a line of the journal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "denselp/verify.hpp"

namespace denselp::io {

// Of the solutions that a folder of references has for the model.
struct ReferenceAudit {
  std::string of;           // their `audit_identity`; empty where none was audited
  std::string fault;        // empty where every claim holds
  bool is_finished = true;  // if not, the fault is the audit's own
};

struct BatchRecord {
  std::string file;      // the model's label
  std::string solution;  // its file in the output folder; empty where there is none
  // A record holds for as long as these three do.
  std::string model_checksum;
  std::string settings;
  std::string solution_checksum;

  std::string status;     // a solution's, or "unreadable", "out_of_memory" or "error"
  std::string objective;  // as the solution spells it; empty unless it is optimal
  bool maximize = false;
  Verification verification;  // whose reason is also the cause of an error
  std::string method;
  Index rows = 0;
  Index columns = 0;
  std::int64_t iterations = 0;
  double seconds = 0;                 // to read, solve and verify
  std::vector<std::string> warnings;  // of the model's reader
  ReferenceAudit audit;
  // It comes from a journal without checksums, and has not yet been held against its model.
  bool is_doubtful = false;
};

std::string record_line(const BatchRecord& record);
// None for a line that is damaged.
std::optional<BatchRecord> parse_record(std::string_view line);

}  // namespace denselp::io
