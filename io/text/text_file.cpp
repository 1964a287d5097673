#include "io/text/text_file.hpp"

#include <algorithm>
#include <atomic>
#include <functional>
#include <numeric>

#include "io/text/encoding.hpp"
#include "parallel/runtime/memory.hpp"
#include "parallel/runtime/tasks.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00A0";
constexpr std::size_t kScanBytes = 1U << 22U;

std::string with_replaced(std::string_view text, std::string_view part, char replacement) {
  std::string changed;
  changed.reserve(text.size());
  for (std::size_t at = 0; (at = find_in(text, part)) != std::string_view::npos;) {
    changed.append(text.substr(0, at)) += replacement;
    text.remove_prefix(at + part.size());
  }
  changed += text;
  return changed;
}

}  // namespace

std::size_t find_in(std::string_view text, std::string_view part) {
  for (std::size_t first = 0; first < text.size(); first += kScanBytes) {
    const std::string_view block = text.substr(first, kScanBytes + part.size());
    const std::size_t at = block.find(part);
    parallel::count_work(std::ssize(block.substr(0, at)) + 1);
    if (at != std::string_view::npos) return first + at;
  }
  return std::string_view::npos;
}

TextFile::TextFile(std::string path, FileBytes bytes)
    : path_(std::move(path)), bytes_(std::move(bytes)), text_(bytes_.view()) {
  const Characters found = survey();
  if (const std::string_view encoding = found.are_ascii ? "UTF-8" : encoding_of(text_);
      encoding != "UTF-8") {
    parallel::require_memory(3.0 * static_cast<double>(text_.size()));
    auto decoded = to_utf8(text_, encoding.data());
    if (!decoded)
      throw FileError(path_, fmt::format("is neither UTF-8 nor {}; save it as UTF-8", encoding));
    replace_text(std::move(*decoded));
  }
  if (const std::size_t zero = found.has_zero ? text_.find('\0') : text_.size();
      zero < text_.size())
    throw error_at(&text_[zero],
                   "holds a zero byte, so it is no text, or UTF-16 without its byte-order mark");
  if (!found.are_ascii && find_in(text_, kNoBreakSpace) < text_.size())
    replace_text(with_replaced(text_, kNoBreakSpace, ' '));
  while (text_.starts_with("\xEF\xBB\xBF")) text_.remove_prefix(3);
  if (text_.ends_with('\x1A')) text_.remove_suffix(1);  // DOS's end-of-file mark
  if (find_in(text_, "\n") >= text_.size() - 1) replace_text(with_replaced(text_, "\r", '\n'));
}

void TextFile::replace_text(std::string text) {
  bytes_ = FileBytes(std::move(text));
  text_ = bytes_.view();
}

TextFile::Characters TextFile::survey() const {
  std::atomic<bool> has_zero = false;
  std::atomic<bool> are_ascii = true;
  parallel::for_tasks(std::ssize(text_) / kScanBytes + 1, [&](parallel::Index task) {
    const std::string_view part = text_.substr(task * kScanBytes, kScanBytes);
    if (part.find('\0') != std::string_view::npos) has_zero = true;
    if ((std::reduce(part.begin(), part.end(), char{}, std::bit_or<char>()) & 0x80) != 0)
      are_ascii = false;
    release(part);
  });
  return {has_zero, are_ascii};
}

std::ptrdiff_t TextFile::line_of(const char* place) const {
  std::ptrdiff_t line = 1;
  for (std::string_view rest(text_.data(), place); !rest.empty();) {
    const std::string_view block = rest.substr(0, kScanBytes);
    line += std::ranges::count(block, '\n');
    rest.remove_prefix(block.size());
    parallel::count_work(std::ssize(block));
  }
  return line;
}

}  // namespace denselp::io
