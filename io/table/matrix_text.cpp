#include "io/table/matrix_text.hpp"

#include <ranges>

#include "io/table/margins.hpp"
#include "io/text/bulk_text.hpp"
#include "io/text/vocabulary.hpp"
#include "parallel/runtime/tasks.hpp"

namespace denselp::io {
namespace {

using namespace table;

// Nested lists, and `1 2; 3 4`, as plain rows. None for any other text.
std::optional<std::string> with_a_row_to_a_line(std::string_view text) {
  const std::string_view all = trimmed(text);
  const std::string_view first_row = trimmed(all.substr(0, all.find(';')));
  const bool is_one_line = all.find('\n') == std::string_view::npos &&
                           first_row.size() < all.size() &&
                           first_row.find(' ') != std::string_view::npos;
  const bool is_listed = all.starts_with('[') && all.ends_with(']');
  if (!is_listed && !is_one_line) return std::nullopt;
  std::string lines(text);
  for (char& c : lines)
    c = c == ']' || c == ';' ? '\r' : c == '[' || (c == ',' && is_listed) ? ' ' : c;
  for (std::size_t at = 0; (at = lines.find('\r', at)) != std::string::npos; ++at) {
    const std::size_t next = lines.find_first_not_of("\r \t", at);
    lines[at] = next == std::string::npos || lines[next] == '\n' ? ' ' : '\n';
  }
  return lines;
}

// Years in a row are likelier to be names than entries.
bool counts_years(const Line& line) {
  const auto numbers = std::span(line).last(std::min(line.size(), count_numeric(line)));
  long year = 0;
  for (const std::string_view cell : numbers) {
    const long own =
        cell.size() == 4 && std::ranges::all_of(cell, is_digit) ? std::stol(std::string(cell)) : 0;
    if (own < 1900 || (std::exchange(year, own) != own - 1 && cell.data() != numbers[0].data()))
      return false;
  }
  return numbers.size() > 1;
}

bool is_heading(std::span<const Line> lines, char separator) {
  const Line& line = lines[0];
  const std::size_t numbers = count_numeric(line);
  if (numbers == 0 || lines.size() == 1) return numbers == 0;
  if (2 * numbers <= line.size() && !looks_numeric(line[0]) && count_numeric(lines[1]) > numbers &&
      line.size() != lines[1].size())
    return true;
  if (separator == kBlanks) return counts_columns(line) && line.size() + 1 == lines[1].size();
  const auto has_gap = [](const Line& row) { return std::ranges::count(row, "") > 0; };
  const bool has_corner =
      line[0].empty() &&
      std::ranges::none_of(lines.subspan(1), [](const Line& row) { return row[0].empty(); });
  const bool may_be_names = counts_columns(line) || counts_years(line);
  if (is_label_caption(line[0]) ||
      (has_corner && (may_be_names || std::ranges::none_of(lines.subspan(1), has_gap))))
    return true;
  if (!has_corner && !may_be_names) return false;
  throw TextFault{
      line[0].data(),
      "this line may be the first row, or a header as pandas writes one: delete it if it "
      "is a header, or else put a line of names above it"};
}

// Gives the header a corner where it has none over the labels, as R and a printed frame do.
void align(Line& header, std::span<const Line> body, bool is_indented) {
  const std::size_t width = body[0].size() - std::ranges::count(body[0], "=");
  const auto counts_from = [&](std::size_t number) {
    return std::ranges::all_of(
        body, [&](const Line& line) { return line[0] == std::to_string(number++); });
  };
  if (header.size() + 1 != width && is_indented && counts_from(0) && body.size() > 1) {
    throw TextFault{header[0].data(),
                    "the first column may hold numbers, or the index of a printed frame: begin "
                    "this line with #, or put each name that has a space in quotes"};
  }
  if (header.size() + 1 != width) return header.resize(header.size() < width ? 0 : header.size());
  if (!looks_numeric(body[0][0]) || counts_from(0) || *body[0][0].end() == '"') {
    header.insert(header.begin(), header[0].substr(0, 0));
  } else if (width > 2 && std::ranges::all_of(body, [](const Line& line) {
               return std::ranges::all_of(line[0], is_digit);
             })) {
    throw TextFault{
        header[0].data(),
        "this header lacks one name, which may be that of the rows' labels or of the last "
        "column: put 'name' before it, or a name after it"};
  }
}

// The columns of numbers. Remarks, a column of = and empty columns are none.
std::vector<std::size_t> columns_of_numbers(const Line& header, std::span<const Line> body,
                                            char separator) {
  std::size_t width = 0;
  for (const Line& line : body) width = std::max(width, line.size());
  // Between blanks and with no header, the plain form of a matrix has no labels that are numbers.
  const bool is_plain = separator == kBlanks && header.empty() && looks_numeric(body[0][0]) &&
                        (body[0].size() < 2 || *body[0][0].end() != '"');
  std::vector<std::size_t> columns;
  for (std::size_t c = is_plain ? 0 : count_label_columns(header, body, separator, Content::matrix);
       c < width; ++c) {
    const std::string_view heading = header.empty() ? "" : cell_at(header, c);
    const auto all_are = [&](std::string_view text) {
      return std::ranges::all_of(body, [&](const Line& line) { return cell_at(line, c) == text; });
    };
    if (!is_remark_caption(heading) && !all_are("=") && !all_are("|") &&
        !(heading.empty() && all_are("")))
      columns.push_back(c);
  }
  return columns;
}

// Empty columns at the left, beside which only titles stand.
void drop_margin(std::vector<Line>& lines) {
  auto wide = lines | std::views::filter([](const Line& line) {
                return std::ssize(line) - std::ranges::count(line, "") > 1;
              });
  while (!wide.empty() && std::ranges::all_of(wide, [](auto& line) { return line[0].empty(); })) {
    for (Line& line : wide) line.erase(line.begin());
  }
}

RationalMatrix read_cells(const TextFile& file, const ReadOptions& options) {
  const char separator = find_separator(file.text(), is_number_or_relation);
  std::vector<Line> lines = split_lines(file.text(), separator);
  std::erase_if(lines, is_void);
  drop_margin(lines);
  std::size_t first = 0;
  Line header;
  // Under a line of names, the numbers have begun.
  while (first < lines.size() && (count_numeric(lines[first]) == 0 ||
                                  ((first == 0 || header.size() != lines[first].size() ||
                                    header.size() - std::ranges::count(header, "") <
                                        std::min<std::size_t>(2, header.size() - 1)) &&
                                   is_heading(std::span(lines).subspan(first), separator))))
    header = lines[first++];
  if (first == lines.size()) throw TextFault{file.text().data(), "the file holds no matrix"};
  const auto body = std::span(lines).subspan(first);
  if (!header.empty()) {
    const std::string_view before(file.text().data(), header[0].data());
    align(header, body, separator == kBlanks && before.ends_with("  "));
  }
  const std::vector<std::size_t> columns = columns_of_numbers(header, body, separator);
  const bool decimal_commas = has_decimal_commas(
      body, [&](std::size_t c) { return std::ranges::binary_search(columns, c); }, separator);

  if (body.size() > 2 && is_total_caption(body.back()[0]))
    throw TextFault{body.back()[0].data(), std::string(kMayBeATotal)};
  Index zeros = 0;
  for (const Line& line : body) {
    if (columns.empty() || line.size() <= columns.back()) {
      const Line& odd =
          &line == body.data() ? *std::ranges::max_element(body, {}, &Line::size) : line;
      throw TextFault{odd[0].data(), fmt::format("this row has {} numbers, but the first has {}",
                                                 count_numeric(odd), count_numeric(body[0]))};
    }
    zeros += std::ranges::count_if(columns, [&](std::size_t c) { return line[c].empty(); });
    if (std::ranges::any_of(line, [](std::string_view cell) {
          return take_relation(cell).value_or(Relation::equal) != Relation::equal;
        }))
      throw TextFault{line[0].data(), "a matrix holds no inequality; `denselp solve` takes those"};
  }
  RationalMatrix matrix(std::ssize(body), std::ssize(columns));
  std::vector<std::optional<TextFault>> faults(body.size());
  parallel::for_tasks(matrix.rows(), [&](Index i) {
    try {
      for (Index j = 0; const std::size_t c : columns)
        matrix(i, j++) = body[i][c].empty()
                             ? 0
                             : parse_cell(body[i][c], decimal_commas, parse_coefficient<Rational>);
    } catch (const TextFault& fault) {
      faults[i] = fault;
    }
  });
  for (const auto& fault : faults) {
    if (fault) throw TextFault(*fault);
  }
  if (first > (header.empty() ? 0 : 1))
    options.warn(file.remark_at(lines[0][0].data(), "this is taken for a title, and ignored"));
  if (zeros > 0)
    options.warn(fmt::format("{}: an empty cell is read as zero ({} in all)", file.path(), zeros));
  return matrix;
}

}  // namespace

RationalMatrix read_matrix(const TextFile& as_saved, const ReadOptions& options) {
  const std::optional<std::string> unfolded = with_a_row_to_a_line(as_saved.text());
  const TextFile file = unfolded ? TextFile(as_saved.path(), *unfolded) : as_saved;
  try {
    return read_cells(file, options);
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
}

void write_matrix(const RationalMatrix& matrix, OutputFile& file) {
  constexpr Index kCostBesideDouble = 20;
  write_pieces(
      file, matrix.rows(), [&](Index /*i*/) { return kCostBesideDouble * matrix.columns(); },
      [&](Index i, Text& text) {
        for (Index j = 0; j < matrix.columns(); ++j) {
          append(text, to_text(matrix(i, j)));
          text.push_back(j + 1 < matrix.columns() ? ' ' : '\n');
        }
      });
}

}  // namespace denselp::io
