#include "io/text/text_file.hpp"

#include <algorithm>
#include <atomic>

#include "io/text/encoding.hpp"
#include "parallel/memory.hpp"
#include "parallel/tasks.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00A0";
constexpr std::size_t kScanBytes = 1U << 22U;

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t at = 0; (at = text.find(kNoBreakSpace)) != std::string_view::npos;) {
    plain.append(text.substr(0, at)).push_back(' ');
    text.remove_prefix(at + kNoBreakSpace.size());
  }
  return std::move(plain.append(text));
}

}  // namespace

TextFile::TextFile(std::string path, FileBytes bytes)
    : path_(std::move(path)), bytes_(std::move(bytes)), text_(bytes_.view()) {
  if (const char* encoding = wide_encoding_of(text_)) {
    parallel::require_memory(3.0 * static_cast<double>(text_.size()));
    auto decoded = to_utf8(text_, encoding);
    if (!decoded)
      throw FileError(
          path_, fmt::format("is not text: it starts like {}, but is not valid in it", encoding));
    replace_text(std::move(*decoded));
  }
  while (text_.starts_with("\xEF\xBB\xBF")) text_.remove_prefix(3);
  if (text_.ends_with('\x1A')) text_.remove_suffix(1);  // DOS's end-of-file mark
  if (text_.find('\n') >= text_.size() - 1) {
    std::string text(text_);
    std::ranges::replace(text, '\r', '\n');
    replace_text(std::move(text));
  }
  check_characters();
}

void TextFile::replace_text(std::string text) {
  bytes_ = FileBytes(std::move(text));
  text_ = bytes_.view();
}

void TextFile::check_characters() {
  std::atomic<bool> has_zero = false;
  std::atomic<bool> has_no_break_space = false;
  parallel::for_tasks(std::ssize(text_) / kScanBytes + 1, [&](parallel::Index task) {
    const std::string_view part = text_.substr(task * kScanBytes, kScanBytes + 1);
    if (has_zero || part.find('\0') != std::string_view::npos) has_zero = true;
    if (!has_zero && part.find(kNoBreakSpace) != std::string_view::npos) has_no_break_space = true;
    release(part);
  });
  if (has_zero)
    throw error_at(&text_[text_.find('\0')], "holds a zero byte, so it is not a text file");
  if (has_no_break_space) replace_text(with_plain_spaces(text_));
}

std::ptrdiff_t TextFile::line_of(const char* place) const {
  return 1 + std::count(text_.data(), place, '\n');
}

}  // namespace denselp::io
