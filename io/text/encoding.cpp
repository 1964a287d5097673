#include "io/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "parallel/runtime/checkpoint.hpp"

namespace denselp::io {

const char* encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  namespace utf = boost::locale::utf;
  for (const char* at = bytes.begin(); at != bytes.end();) {
    if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(at, bytes.end())))
      return "WINDOWS-1252";
  }
  return "UTF-8";
}

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  constexpr std::size_t kBlockBytes = 1U << 20U;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text;
  text.reserve(3 * bytes.size());
  while (!bytes.empty()) {
    const std::string_view block = bytes.substr(0, kBlockBytes);
    std::size_t in_left = block.size();
    std::size_t out_left = 3 * block.size();
    text.resize(text.size() + out_left);
    char* in = const_cast<char*>(block.data());  // iconv does not write through it
    char* out = text.data() + text.size() - out_left;
    iconv(converter, &in, &in_left, &out, &out_left);
    // EINVAL is a character that the block's end cuts in two.
    if (in_left != 0 && (errno != EINVAL || block.size() == bytes.size())) return std::nullopt;
    text.resize(text.size() - out_left);
    bytes.remove_prefix(block.size() - in_left);
    parallel::count_work(std::ssize(block));
  }
  return text;
}

std::string decode_name(std::string_view bytes) {
  parallel::count_work(std::ssize(bytes));
  const std::string_view encoding = encoding_of(bytes);
  return encoding == "UTF-8" ? std::string(bytes) : to_utf8(bytes, encoding.data()).value_or("?");
}

std::string printable(std::string_view text) {
  const std::string decoded = decode_name(text);
  std::string shown;
  for (std::size_t i = 0; i < decoded.size(); ++i) {
    const auto code = static_cast<unsigned char>(decoded[i]);
    const bool c1_control = code == 0xC2 && static_cast<unsigned char>(decoded[i + 1]) < 0xA0;
    if (code < 0x20 || code == 0x7F || c1_control) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(decoded[c1_control ? ++i : i]));
    } else {
      shown += decoded[i];
    }
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() &&
         (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80)
    --length;
  return fmt::format("'{}{}'", printable(text.substr(0, length)),
                     length < text.size() ? "..." : "");
}

}  // namespace denselp::io
