#include "io/text/file_bytes.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "io/file_error.hpp"
#include "parallel/memory.hpp"

namespace denselp::io {
namespace {

constexpr std::size_t kLargestRead = 1U << 26U;
constexpr std::size_t kWorthMapping = 1U << 20U;

bool is_gzip(int descriptor) {
  std::array<unsigned char, 2> start{};
  return pread(descriptor, start.data(), start.size(), 0) == 2 && start[0] == 0x1F &&
         start[1] == 0x8B;
}

// zlib passes a stream through unchanged where it is not compressed. Closes the descriptor.
std::string read_stream(int descriptor, const std::string& path) {
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzdopen(descriptor, "rb"), gzclose);
  if (!file) throw std::bad_alloc();
  gzbuffer(file.get(), 1U << 18U);
  std::string bytes;
  for (std::size_t filled = 0;;) {
    if (filled == bytes.size()) {
      const std::size_t size = std::max<std::size_t>(2 * filled, 1U << 14U);
      parallel::require_memory(static_cast<double>(size));
      bytes.resize(size);
    }
    const int count =
        gzread(file.get(), &bytes[filled], std::min(bytes.size() - filled, kLargestRead));
    int code = Z_OK;
    gzerror(file.get(), &code);
    if (code == Z_ERRNO)
      throw FileError(path, fmt::format("cannot be read: {}", std::strerror(errno)));
    if (code == Z_BUF_ERROR) throw FileError(path, "the gzip data is cut off");
    if (code != Z_OK) throw FileError(path, "the gzip data is damaged");
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    filled += count;
  }
}

}  // namespace

FileBytes::FileBytes(std::string bytes) {
  const auto owned = std::make_shared<const std::string>(std::move(bytes));
  view_ = *owned;
  storage_ = owned;
}

FileBytes FileBytes::read(const std::string& path) {
  const int descriptor =
      is_standard_input(path) ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  struct stat status{};
  if (descriptor < 0 || fstat(descriptor, &status) != 0) {
    throw FileError(path, fmt::format("cannot be opened: {}", std::strerror(errno)));
  }
  if (S_ISDIR(status.st_mode)) {
    close(descriptor);
    throw FileError(path, "is a folder, not a file");
  }
  const auto size = static_cast<std::size_t>(status.st_size);
  const bool plain = S_ISREG(status.st_mode) && size >= kWorthMapping &&
                     lseek(descriptor, 0, SEEK_CUR) == 0 && !is_gzip(descriptor);
  void* const mapping =
      plain ? mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0) : MAP_FAILED;
  if (mapping == MAP_FAILED) return FileBytes(read_stream(descriptor, path));
  close(descriptor);
  FileBytes bytes;
  bytes.storage_ = std::shared_ptr<void>(mapping, [size](void* start) { munmap(start, size); });
  bytes.view_ = {static_cast<const char*>(mapping), size};
  bytes.mapped_ = true;
  return bytes;
}

std::string FileBytes::checksum() const {
  uLong sum = 0;
  for (std::size_t first = 0; first < view_.size(); first += kLargestRead) {
    const std::string_view part = view_.substr(first, kLargestRead);
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(part.data()), part.size());
    release(part);
  }
  return fmt::format("{}:{:08x}", view_.size(), sum);
}

void FileBytes::release(std::string_view part) const {
  constexpr std::size_t kWorthReleasing = std::size_t{32} << 20U;
  if (!mapped_ || view_.size() < kWorthReleasing) return;
  const std::size_t past_page = (part.data() - view_.data()) % sysconf(_SC_PAGESIZE);
  madvise(const_cast<char*>(part.data()) - past_page, part.size() + past_page, MADV_DONTNEED);
}

}  // namespace denselp::io
