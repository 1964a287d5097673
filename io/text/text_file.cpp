#include "io/text/text_file.hpp"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <memory>

#include "io/text/encoding.hpp"
#include "parallel/memory.hpp"

namespace denselp::io {
namespace {

constexpr std::size_t kLargestRead = 1U << 30U;

// zlib passes a file through unchanged where it is not compressed.
std::string read_bytes(const std::string& path) {
  std::error_code failure;
  if (std::filesystem::is_directory(path, failure))
    throw FileError(path, "is a folder, not a file");
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) throw FileError(path, fmt::format("cannot be opened: {}", std::strerror(errno)));
  gzbuffer(file.get(), 1U << 18U);

  const std::uintmax_t size_on_disk = std::filesystem::file_size(path, failure);
  std::size_t capacity = failure ? 1U << 16U : size_on_disk + 1;
  std::string bytes;
  for (std::size_t filled = 0;;) {
    if (filled == bytes.size()) {
      parallel::require_memory(static_cast<double>(capacity));
      bytes.resize(capacity);
      capacity *= 2;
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

TextFile TextFile::read(const std::string& path) { return {path, read_bytes(path)}; }

TextFile::TextFile(std::string path, std::string bytes)
    : path_(std::move(path)), text_(std::move(bytes)) {
  if (const char* encoding = wide_encoding_of(text_)) {
    auto decoded = to_utf8(text_, encoding);
    if (!decoded)
      throw FileError(
          path_, fmt::format("is not text: it starts like {}, but is not valid in it", encoding));
    text_ = std::move(*decoded);
  }
  while (text_.starts_with("\xEF\xBB\xBF")) text_.erase(0, 3);
  if (text_.ends_with('\x1A')) text_.pop_back();  // DOS's end-of-file mark
  if (text_.find('\n') >= text_.size() - 1) std::ranges::replace(text_, '\r', '\n');
  if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
    throw error_at(&text_[zero], "holds a zero byte, so it is not a text file");
  }
}

std::ptrdiff_t TextFile::line_of(const char* place) const {
  return 1 + std::count(text_.data(), place, '\n');
}

}  // namespace denselp::io
