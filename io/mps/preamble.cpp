#include "io/mps/preamble.hpp"

#include "io/text/text_file.hpp"
#include "io/text/vocabulary.hpp"

namespace denselp::io::mps {
namespace {

bool begins_model(std::string_view line) {
  const std::string_view word = take_word(line);
  return is_any_keyword(word, {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME"}) ||
         (is_keyword(word, "ROWS") && trimmed(line).empty());
}

bool is_row(std::string_view line) {
  return is_any_keyword(take_word(line), {"N", "E", "L", "G"}) && !take_word(line).empty() &&
         trimmed(line).empty();
}

const char* maximum_in(std::string_view line) {
  while (!line.empty()) {
    const std::size_t end = std::min(line.find_first_of(" \t:;,.=()"), line.size());
    const std::string_view word = line.substr(0, end);
    if (is_keyword(word, "MAX") || is_keyword(word.substr(0, 5), "MAXIM")) return word.data();
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return nullptr;
}

}  // namespace

Preamble take_preamble(std::string_view& rest) {
  constexpr int kMostLinesOfTitle = 5;
  Preamble preamble;
  std::string_view ahead = rest;
  for (int lines = 0; !ahead.empty() && lines <= kMostLinesOfTitle;) {
    const std::string_view from_here = ahead;
    std::string_view line = trimmed(take_line(ahead));
    if (take_prefix(line, "*SENSE:")) {
      if (sense_of(trimmed(line)) == Sense::maximize) preamble.pulps_maximum = line.data();
    } else if (begins_model(line)) {
      rest = from_here;
      return preamble;
    } else if (is_row(line)) {
      break;
    } else if (!line.empty() && !line.starts_with('*')) {
      if (lines++ == 0) preamble.title = line.data();
      if (preamble.titles_maximum == nullptr) preamble.titles_maximum = maximum_in(line);
    }
  }
  return {.pulps_maximum = preamble.pulps_maximum};
}

}  // namespace denselp::io::mps
