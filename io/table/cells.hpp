// Text cut into lines of cells, for every kind of table, and the numbers in them. A cell keeps its
// column: between separators an empty one counts, and only blanks may run together.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace denselp::io::table {

// Cells are trimmed and out of their quotes, and point into the text.
using Line = std::vector<std::string_view>;

inline constexpr char kBlanks = ' ';

// A line `sep=;` decides, or else the separator that gives the first lines the most such cells: the
// headings that a kind of table must have, or else numbers.
char find_separator(std::string_view text, const std::function<bool(std::string_view)>& is_telling);

// Leaves out empty lines, comments after # and rules drawn in dashes. A line of separators stays.
std::vector<Line> split_lines(std::string_view text, char separator);

// Empty beyond the line's end.
inline std::string_view cell_at(const Line& line, std::size_t column) {
  return column < line.size() ? line[column] : line.back().substr(line.back().size());
}
inline bool is_void(const Line& line) {
  return std::ranges::all_of(line, &std::string_view::empty);
}
// Empty, or what R and pandas write for that.
bool is_missing(std::string_view cell);

// A cell's text with doubled quotes made single.
std::string text_of(std::string_view cell);

// A cell for that text. A spreadsheet would run a name that begins like a formula, or turn one like
// a number or a date into that. An apostrophe keeps it text.
std::string csv_text(const std::string& name);
// The same for prose or a path, which no spreadsheet takes for a number; quoted only if need be.
std::string csv_prose(const std::string& text);

// True of any cell that is meant as a number, whether or not it is a valid one.
bool looks_numeric(std::string_view cell);
std::size_t count_numeric(std::span<const std::string_view> cells);

// Whether a table's decimal mark is the comma, by those of its columns. Throws TextFault where it
// uses both marks, or where its only marks may as well part thousands.
bool has_decimal_commas(std::span<const Line> lines, const std::function<bool(std::size_t)>& counts,
                        char separator);

// With a decimal point, and a percentage in hundredths. None where the cell is so already.
std::optional<std::string> respelt(std::string_view cell, bool decimal_commas);

template <class Parse>
auto parse_cell(std::string_view cell, bool decimal_commas, const Parse& parse) {
  const std::optional<std::string> plain = respelt(cell, decimal_commas);
  try {
    return parse(plain ? *plain : cell);
  } catch (const TextFault& fault) {
    throw TextFault{cell.data(), fault.cause};
  }
}

}  // namespace denselp::io::table
