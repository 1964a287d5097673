// Character encodings. Inside denselp all text is UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace denselp::io {

// iconv's name for it: UTF-16 or UTF-32 by its mark, UTF-8 where it is valid, or else Windows-1252.
const char* encoding_of(std::string_view bytes);

// None where the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);

// Of a name from the system, such as a path, which may be in any of those encodings.
std::string decode_name(std::string_view bytes);

// The text with control characters spelt out, so that a terminal shows it and does not obey it.
std::string printable(std::string_view text);

// In quotes, printable, and cut short where it is long: for an error message.
std::string in_quotes(std::string_view text);

}  // namespace denselp::io
