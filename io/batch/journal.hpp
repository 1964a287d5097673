// A batch's record of what is done: a line that gives the format, then a line of JSON for each
// model.
//
// Each shard has its own, because appends from two machines to one file may overwrite each other.
// A line is appended only after its solution is in place, and a line that is damaged is
// ignored. Faults throw FileError.
#pragma once

#include <string>
#include <vector>

#include "io/batch/record.hpp"
#include "io/journal/appended_file.hpp"
#include "io/journal/journal_lines.hpp"

namespace denselp::io {

inline constexpr std::string_view kBatchJournal = "journal";

struct Shard {
  int number = 1;  // from one
  int of = 1;
};

std::string journal_path(const std::string& folder, Shard shard);
std::vector<BatchRecord> read_journal(const std::string& path, std::string_view bytes);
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

// A shard counts itself as it ends. One that finds the count changed after writing the summary may
// have replaced a later summary, as happens where locks are missing or hold on one machine only.
std::string shard_lock_path(const std::string& folder, Shard shard);
void count_ending(const std::string& folder, Shard shard);
std::size_t endings(const std::string& folder, int shards);

class Journal {
 public:
  // Replaces the file by one of those records, in one step.
  Journal(std::string path, const std::vector<BatchRecord>& kept)
      : file_(std::move(path), text_of(kept)) {}

  // A failure leaves the file as it was.
  void append(const BatchRecord& record, bool flushed) {
    file_.append(journal_line({kBatchJournal}, record_line(record)), flushed);
  }

 private:
  static std::string text_of(const std::vector<BatchRecord>& records);

  AppendedFile file_;
};

}  // namespace denselp::io
