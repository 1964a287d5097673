#include "io/files/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <utility>

#include "io/files/file_error.hpp"

namespace denselp::io {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestWrite = 1U << 30U;

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_output(path) || fs::is_other(path, ignored);
}

std::string link_to(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

// Users' names may hold escape codes, which a terminal would obey. Those of C1 take two bytes.
std::string without_controls(std::string_view text) {
  std::string shown;
  for (const unsigned char code : text) {
    const bool is_c1 = code >= 0x80 && code < 0xA0 && shown.ends_with('\xC2');
    if (is_c1) shown.pop_back();
    const bool is_control = is_c1 || code == 0x7F || (code < ' ' && code != '\n' && code != '\t');
    shown += is_control ? fmt::format("\\x{:02x}", code) : std::string(1, static_cast<char>(code));
  }
  return shown;
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  std::error_code failure;
  if (fs::is_directory(path_, failure)) throw FileError(path_, "is a folder, not a file");
  if (is_stream(path_)) {
    descriptor_ =
        is_standard_output(path_) ? dup(STDOUT_FILENO) : open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    is_terminal_ = descriptor_ >= 0 && isatty(descriptor_) != 0;
  } else {
    const fs::path resolved = fs::weakly_canonical(path_, failure);
    target_ = failure ? path_ : resolved.string();
    open_beside_target(fmt::format(".denselp-{}-{:08x}.tmp", getpid(), std::random_device()()));
    if (struct stat old{}; descriptor_ >= 0 && stat(target_.c_str(), &old) == 0) {
      fchmod(descriptor_, old.st_mode);
    }
  }
  if (descriptor_ < 0) fail();
}

OutputFile::OutputFile(std::string path, const Exclusive& exclusive)
    : path_(std::move(path)), target_(path_), flushed_(exclusive.flushed) {
  open_beside_target(
      fmt::format(".{}.denselp{}.tmp", fs::path(path_).filename().string(), exclusive.writer));
  if (descriptor_ < 0) fail();
}

// A file without a name vanishes even at SIGKILL, but not every file system offers one.
void OutputFile::open_beside_target(const std::string& temporary_name) {
  const fs::path temporary = fs::path(target_).replace_filename(temporary_name);
  temporary_.emplace(temporary);
  unlink(temporary_->c_str());
  descriptor_ =
      open((temporary.parent_path() / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  is_nameless_ = descriptor_ >= 0 && access(link_to(descriptor_).c_str(), F_OK) == 0;
  if (is_nameless_) return;
  if (descriptor_ >= 0) close(descriptor_);
  descriptor_ = open(temporary_->c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

OutputFile::~OutputFile() {
  if (compressed_ != nullptr) gzclose(compressed_);
  if (descriptor_ >= 0) close(descriptor_);
}

void OutputFile::fail() const { throw unwritable(path_, errno); }

void OutputFile::write(std::string_view bytes) {
  const std::string shown = is_terminal_ ? without_controls(bytes) : "";
  if (is_terminal_) bytes = shown;
  if (path_.ends_with(".gz") && compressed_ == nullptr) {
    compressed_ = gzdopen(dup(descriptor_), "wb3");
    if (compressed_ == nullptr) fail();
  }
  while (!bytes.empty()) {
    const std::size_t size = std::min(bytes.size(), kLargestWrite);
    const ssize_t written = compressed_ != nullptr ? gzwrite(compressed_, bytes.data(), size)
                                                   : ::write(descriptor_, bytes.data(), size);
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) fail();
    bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  if (compressed_ != nullptr && gzclose(std::exchange(compressed_, nullptr)) != Z_OK) fail();
  if (temporary_ && flushed_ && fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (temporary_ && is_nameless_ &&
      linkat(AT_FDCWD, link_to(descriptor_).c_str(), AT_FDCWD, temporary_->c_str(),
             AT_SYMLINK_FOLLOW) != 0)
    fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (temporary_ && rename(temporary_->c_str(), target_.c_str()) != 0) fail();
  temporary_.reset();
}

void OutputFile::seek(std::int64_t offset) {
  if (lseek(descriptor_, offset, SEEK_SET) < 0) fail();
}

void OutputFile::check_writable(const std::string& path) {
  if (!is_stream(path)) const OutputFile trial(path);
}

}  // namespace denselp::io
