#include "io/lp/lp_comments.hpp"

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io::lp {
namespace {

// The model's name as one word, the sense, and the objective flush left.
bool opens_like_pulp(std::string_view text) {
  std::string_view line = take_line(text);
  if (take_word(line) != "\\*" || take_word(line).empty() || trimmed(line) != "*\\") return false;
  const std::string_view sense = trimmed(take_line(text));
  const std::string_view objective = take_line(text);
  line = objective;
  return (sense == "Minimize" || sense == "Maximize") && take_word(line).ends_with(':') &&
         !is_blank(objective[0]);
}

}  // namespace

bool is_by_program(std::string_view text) {
  const auto banners = {"Source Pyomo model", "LP format - for model browsing",
                        "\\* Problem: ",      "\\ENCODING=",
                        "\\Problem name:",    "written by HiGHS",
                        "SCIP STATISTICS",    "MPModelProtoExporter"};
  if (opens_like_pulp(text)) return true;
  while (text.starts_with('\\')) {
    const std::string_view line = take_line(text);
    const auto is_in_line = [&](const char* banner) {
      return line.find(banner) != std::string_view::npos;
    };
    if (std::ranges::any_of(banners, is_in_line)) return true;
  }
  return false;
}

std::optional<std::string_view> constant_in_comment(std::string_view text) {
  constexpr std::string_view kOpening = "\\* constant term = ";
  std::optional<std::string_view> constant;
  for (std::size_t at = 0; (at = find_in(text, kOpening)) != std::string_view::npos;) {
    text.remove_prefix(at + kOpening.size());
    const std::string_view word = take_word(text);
    std::string_view digits = word;
    take_sign(digits);
    if (digits.empty() || !is_digit(digits[0])) continue;
    if (constant) throw TextFault{word.data(), "a second comment gives the objective's constant"};
    constant = word;
  }
  return constant;
}

}  // namespace denselp::io::lp
