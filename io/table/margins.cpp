#include "io/table/margins.hpp"

#include <fmt/format.h>

#include <set>

#include "io/text/encoding.hpp"
#include "io/text/vocabulary.hpp"

namespace denselp::io::table {
namespace {

bool is_whole(std::string_view cell) {
  return !cell.empty() && std::ranges::all_of(cell, is_digit);
}

bool counts_from(std::size_t number, const Line& cells) {
  return std::ranges::all_of(cells, [&](auto cell) { return cell == std::to_string(number++); });
}

// As $3, (4) or 5 kg.
bool is_amount(std::string_view cell) {
  const auto is_letter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
  const auto* const digit = std::ranges::find_if(cell, is_digit);
  return digit != cell.end() && std::none_of(cell.begin(), digit, is_letter);
}

// R quotes the rows' names, and no number. A cell points into the text, where its mark follows it.
bool has_quoted_names(std::span<const Line> body) {
  return std::ranges::all_of(body, [&](const Line& line) {
    return line.size() > 1 && is_whole(line[0]) && *line[0].end() == '"' &&
           line[1].data()[-1] != '"';
  });
}

bool holds_labels(const Line& header, std::span<const Line> body, std::size_t c, char separator,
                  Content content) {
  Line numbers;
  Line texts;
  for (const Line& line : body) {
    std::string_view cell = cell_at(line, c);
    if (!is_missing(cell)) (looks_numeric(cell) ? numbers : texts).push_back(cell);
    if (take_relation(cell) && (cell.empty() || looks_numeric(trimmed(cell)))) return false;
  }
  const std::string_view heading = header.empty() ? "" : cell_at(header, c);
  const bool are_whole = std::ranges::all_of(numbers, is_whole);
  const bool is_corner = !header.empty() && (heading.empty() || heading.starts_with("Unnamed: "));
  if (numbers.empty() && texts.empty()) return heading.empty() || is_label_caption(heading);
  if (is_corner && (c == 0 || are_whole)) return true;
  if (is_label_caption(heading)) {
    return !texts.empty() ||
           (are_whole && std::set(numbers.begin(), numbers.end()).size() == numbers.size());
  }
  if (!texts.empty()) {
    const bool is_square =
        std::ranges::all_of(body, [&](const Line& line) { return line.size() == body[0].size(); });
    if (numbers.empty() && std::ranges::all_of(texts, is_amount)) {
      throw TextFault{
          texts[0].data(),
          fmt::format("{} may be an amount or a label: write plain numbers, or head the "
                      "column 'name'",
                      in_quotes(texts[0]))};
    }
    if (numbers.empty() || texts[0].data() != body[0][0].data() || is_amount(texts[0]))
      return numbers.empty();
    // Under the objective's label, the constraints may be numbered.
    if (content == Content::model && are_whole && is_square) return true;
    throw TextFault{numbers[0].data(),
                    fmt::format("{} may be this row's label or its first number: give each row a "
                                "label that is no number",
                                in_quotes(numbers[0]))};
  }
  if (c == 0 && has_quoted_names(body)) return true;
  // Two lines tell only in a table that pandas may have written or printed.
  const bool is_like_a_frame =
      separator == kBlanks ? std::ranges::any_of(body[0], is_missing) : header.empty();
  const bool is_telling =
      numbers.size() >= 3 || (numbers.size() == 2 && is_like_a_frame && numbers[0] == "0");
  const bool may_count = content == Content::matrix || separator == kBlanks;
  const bool counts_rows =
      c == 0 && numbers.size() == body.size() && is_telling &&
      (counts_from(0, numbers) || (counts_from(1, numbers) && !(may_count && header.empty())));
  if (!counts_rows) return false;
  throw TextFault{numbers[0].data(),
                  fmt::format("the first column may hold numbers, or only count the rows: head it "
                              "'name' if it counts them, or else write its first number as {}.0",
                              numbers[0])};
}

}  // namespace

bool is_number_or_relation(std::string_view cell) {
  if (take_relation(cell) && cell.empty()) return true;
  return looks_numeric(trimmed(cell)) && !cell.ends_with(',') && std::ranges::count(cell, ',') < 2;
}

bool is_label_caption(std::string_view cell) {
  return cell.starts_with("level_") ||
         is_any_keyword(cell, {"NAME", "ROW", "LABEL", "CONSTRAINT", "ID", "IDX", "INDEX", "ROWID",
                               "ROWNAME", "NO", "NO.", "NR", "NR.", "#", "...1"});
}

bool is_remark_caption(std::string_view cell) {
  if (cell.ends_with('s') || cell.ends_with('S')) cell.remove_suffix(1);
  return is_any_keyword(cell, {"UNIT", "REMARK", "NOTE", "COMMENT", "DESCRIPTION"});
}

bool is_total_caption(std::string_view cell) {
  return is_any_keyword(cell, {"TOTAL", "TOTALS", "SUM", "GRAND TOTAL"});
}

bool counts_columns(const Line& line) {
  Line numbers = line;
  std::erase_if(numbers, std::not_fn(looks_numeric));
  return !numbers.empty() && counts_from(0, numbers);
}

std::size_t count_label_columns(const Line& header, std::span<const Line> body, char separator,
                                Content content) {
  std::size_t count = 0;
  while (count + 1 < body[0].size() && holds_labels(header, body, count, separator, content))
    ++count;
  return count;
}

}  // namespace denselp::io::table
