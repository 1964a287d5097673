// A batch's record of what is done: a line that gives the format, then a line of JSON for each
// model.
//
// Each shard has its own, because appends from two machines to one file may overwrite each other.
// A line is appended only after its solution is in place, and a line that a kill has cut off is
// ignored. Faults throw FileError.
#pragma once

#include <string>
#include <vector>

#include "io/batch/record.hpp"
#include "io/journal/appended_file.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io {

inline constexpr int kJournalFormat = 1;

struct Shard {
  int number = 1;  // from one
  int of = 1;
};

std::string journal_path(const std::string& folder, Shard shard);
std::vector<BatchRecord> read_journal(const TextFile& file);
std::vector<BatchRecord> read_journal(const std::string& path);
// Of every shard in the folder. Unless `strict`, one that cannot be read counts as empty.
std::vector<BatchRecord> read_journals(const std::string& folder, bool strict);

// The system releases it however the process ends. A file system without locks grants it always.
class FileLock {
 public:
  FileLock(const std::string& path, double patience_seconds, const std::string& held_means);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

 private:
  int descriptor_;
};

class Journal {
 public:
  // Replaces the file by one of those records, in one step.
  Journal(std::string path, const std::vector<BatchRecord>& kept)
      : file_(std::move(path), text_of(kept)) {}

  // A failure leaves the file as it was.
  void append(const BatchRecord& record, bool flushed) {
    file_.append(record_line(record), flushed);
  }

 private:
  static std::string text_of(const std::vector<BatchRecord>& records);

  AppendedFile file_;
};

}  // namespace denselp::io
