// A file that grows by whole lines, so that a kill can cut off at most the last. Faults throw
// FileError.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace denselp::io {

class AppendedFile {
 public:
  // Replaces the file by that text, in one step.
  AppendedFile(std::string path, std::string_view text);
  ~AppendedFile();
  AppendedFile(const AppendedFile&) = delete;
  AppendedFile& operator=(const AppendedFile&) = delete;

  // A failure leaves the file as it was.
  void append(std::string_view line, bool flushed);

 private:
  std::string path_;
  int descriptor_ = -1;
  std::int64_t size_ = 0;
};

}  // namespace denselp::io
