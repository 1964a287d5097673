#include "io/batch/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>
#include <thread>

#include "io/files/file_bytes.hpp"
#include "io/files/file_error.hpp"

namespace denselp::io {
std::string journal_path(const std::string& folder, Shard shard) {
  return shard.of == 1 ? folder + "/journal.jsonl"
                       : fmt::format("{}/journal-{}-of-{}.jsonl", folder, shard.number, shard.of);
}

std::vector<BatchRecord> read_journal(const std::string& path, std::string_view bytes) {
  JournalLines lines;
  try {
    lines = read_journal_lines({kBatchJournal}, bytes);
  } catch (const std::invalid_argument& fault) {
    throw FileError(path, 1, fault.what());
  }
  std::vector<BatchRecord> records;
  for (const std::string& line : lines.records) {
    std::optional<BatchRecord> record = parse_record(line);
    if (!record) continue;
    record->is_doubtful |= !lines.have_checksums;
    records.push_back(std::move(*record));
  }
  return records;
}

std::vector<BatchRecord> read_journal(const std::string& path) {
  return read_journal(path, FileBytes::read(path).view());
}

std::vector<BatchRecord> read_journals(const std::string& folder, bool strict) {
  std::set<std::string> paths;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (name == "journal.jsonl" || (name.starts_with("journal-") && name.ends_with(".jsonl")))
      paths.insert(entry.path());
  }
  std::vector<BatchRecord> records;
  for (const std::string& path : paths) {
    try {
      std::ranges::move(read_journal(path), std::back_inserter(records));
    } catch (const FileError& error) {
      if (strict)
        throw std::invalid_argument(
            fmt::format("{}; without --resume the batch starts over", error.what()));
    }
  }
  return records;
}

FileLock::FileLock(const std::string& path, double patience_seconds, const std::string& held_means)
    : descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw unwritable(std::filesystem::path(path).parent_path(), errno);
  constexpr std::chrono::duration<double> kPause(0.01);
  for (int pauses = 0; flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
       ++pauses) {
    if (pauses * kPause.count() > patience_seconds) {
      close(descriptor_);
      throw FileError(std::filesystem::path(path).parent_path(), held_means);
    }
    std::this_thread::sleep_for(kPause);
  }
}

FileLock::~FileLock() { close(descriptor_); }

std::string shard_lock_path(const std::string& folder, Shard shard) {
  return fmt::format("{}/.lock-{}-of-{}", folder, shard.number, shard.of);
}

void count_ending(const std::string& folder, Shard shard) {
  const std::string path = shard_lock_path(folder, shard);
  if (!(std::ofstream(path, std::ios::app) << '\n' << std::flush)) throw unwritable(path, errno);
}

// Each file is opened, since NFS may otherwise give a size that it has cached.
std::size_t endings(const std::string& folder, int shards) {
  std::size_t count = 0;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(".lock-") && name.ends_with(fmt::format("-of-{}", shards)))
      count += std::max<std::streamoff>(0, std::ifstream(entry.path(), std::ios::ate).tellg());
  }
  return count;
}

std::string Journal::text_of(const std::vector<BatchRecord>& records) {
  std::string text = journal_heading({kBatchJournal});
  for (const BatchRecord& record : records)
    text += journal_line({kBatchJournal}, record_line(record));
  return text;
}

}  // namespace denselp::io
