// A file that appears whole or not at all: it is written beside its target, without a name or
// under a temporary one, flushed to the disk and renamed. A target that is a device or a pipe, or
// "-" for standard output, is written directly. Failures throw FileError, and leave the old file as
// it was.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/files/temporary_names.hpp"

struct gzFile_s;

namespace denselp::io {

inline bool is_standard_output(const std::string& path) {
  return path == "-" || path == "/dev/stdout";
}

class OutputFile {
 public:
  explicit OutputFile(std::string path);
  // For a file in a folder of denselp's own, with one writer at a time. Its temporary name is
  // fixed, so the next attempt clears away what a killed one left. It need not be flushed.
  struct Exclusive {
    bool flushed = true;
    std::string writer;  // sets the temporary name apart, where several may write at once
  };
  OutputFile(std::string path, const Exclusive& exclusive);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  // Compresses where the name ends in .gz. A terminal gets control characters spelt out.
  void write(std::string_view bytes);
  void seek(std::int64_t offset);  // in a regular file that is not compressed
  void commit();

  // Throws now what writing there would throw later, so that no work is lost to a bad path.
  static void check_writable(const std::string& path);

 private:
  void open_beside_target(const std::string& temporary_name);
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;                      // the path with links resolved
  std::optional<TemporaryName> temporary_;  // none where the target is written directly
  bool is_nameless_ = false;
  bool flushed_ = true;
  bool is_terminal_ = false;
  int descriptor_ = -1;
  gzFile_s* compressed_ = nullptr;
};

}  // namespace denselp::io
