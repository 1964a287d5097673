// The pieces of a line of text, and faults that know their place in it.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace denselp::io {

// Thrown by parsers; whoever holds the TextFile turns the place into a line number.
struct TextFault {
  const char* place;
  std::string cause;
};

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Whether the word is that keyword, which is given in capitals, in any case.
inline bool is_keyword(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword, [](char a, char b) {
    return (a >= 'a' && a <= 'z' ? a - 'a' + 'A' : a) == b;
  });
}

}  // namespace denselp::io
