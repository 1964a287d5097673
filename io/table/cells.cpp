#include "io/table/cells.hpp"

#include <fmt/format.h>

#include <boost/spirit/home/x3.hpp>

#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io::table {
namespace {

constexpr auto kNowhere = std::string_view::npos;
constexpr int kLinesThatTell = 40;

bool begins_like_formula(std::string_view text) {
  return !text.empty() &&
         (is_blank(text[0]) || std::string_view("=+-@'").find(text[0]) != kNowhere);
}

std::string in_quoted_cell(std::string_view text, bool guarded) {
  std::string cell = guarded ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

bool is_filler(std::string_view line) {
  const bool rule = line.find("--") != kNowhere || line.find("==") != kNowhere;
  return line.starts_with('#') || line.starts_with("```") || line.starts_with("sep=") ||
         line.find_first_not_of(rule ? "-=+|: \t" : "") == kNowhere;
}

// RFC 4180, with blanks around a cell. It stops at the line's end, or else at a fault.
Line take_cells(std::string_view& rest, char separator) {
  namespace x3 = boost::spirit::x3;
  const bool has_blanks = separator == kBlanks;
  Line cells;
  const auto keep = [&](const auto& context) {
    cells.push_back(trimmed({x3::_attr(context).begin(), x3::_attr(context).end()}));
  };
  const std::string blanks = has_blanks ? " \t\r|" : separator == '\t' ? " \r" : " \t\r";
  const auto gap = *x3::omit[x3::char_(blanks)];
  const auto end = x3::char_((has_blanks ? blanks : std::string{separator}) + '\n');
  const auto quoted = '"' >> x3::raw[*(x3::lit("\"\"") | ~x3::char_('"'))][keep] >> '"';
  const auto cell = gap >> (quoted | (!x3::lit('"') >> x3::raw[*(x3::char_ - end)][keep])) >> gap;
  const char* at = rest.data();
  const char* const last = at + rest.size();
  for (bool goes_on = true; goes_on;) {
    const char* const start = at;
    const bool is_cell = x3::parse(at, last, cell);
    goes_on = at != last && *at != '\n';
    // A comment may follow a number.
    const std::string_view own = is_cell ? cells.back() : "";
    const std::string_view number = trimmed(own.substr(0, own.find(" #")));
    if (is_cell && looks_numeric(number) && !trimmed({start, last}).starts_with('"') &&
        (number != own || (has_blanks && goes_on && *at == '#'))) {
      cells.back() = number;
      break;
    }
    if (!is_cell) throw TextFault{start, "this quotation mark is never closed"};
    if (goes_on && (has_blanks ? !is_blank(at[-1]) && at[-1] != '|' : *at != separator))
      throw TextFault{start, "text follows a closing quotation mark"};
    if (goes_on && !has_blanks) ++at;
  }
  parallel::count_work(at - rest.data());
  rest = {at, last};
  take_line(rest);
  return cells;
}

// A line with a fault has no cells.
Line cells_if_any(std::string_view line, char separator) {
  try {
    return take_cells(line, separator);
  } catch (const TextFault&) {
    return {};
  }
}

// As 1,250 or 12.345.678.
bool may_part_thousands(std::string_view cell, char mark) {
  take_sign(cell);
  const std::size_t first = cell.find(mark);
  if (first == 0 || first > 3 || cell[0] == '0' || (cell.size() - first) % 4 != 0) return false;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    if (at % 4 == first % 4 && at >= first ? cell[at] != mark : !is_digit(cell[at])) return false;
  }
  return true;
}

struct MarkUse {
  void see(std::string_view cell, char mark) {
    if (cell.find(mark) == kNowhere) return;
    if (example.empty()) example = cell;
    is_decimal = is_decimal || !may_part_thousands(cell, mark);
  }
  std::string_view example;
  bool is_decimal = false;
};

}  // namespace

char find_separator(std::string_view text,
                    const std::function<bool(std::string_view)>& is_telling) {
  constexpr std::string_view kSeparators = "\t;,| ";
  if (text.starts_with("sep=") && kSeparators.find(text.substr(4, 1)) != kNowhere &&
      text.size() > 4)
    return text[4];
  std::array<std::ptrdiff_t, kSeparators.size()> counts{};
  std::array<bool, kSeparators.size()> parts{};
  for (int lines = 0; lines < kLinesThatTell && !text.empty();) {
    const std::string_view line = take_line(text).substr(0, 1U << 16U);
    if (is_filler(trimmed(line))) continue;
    ++lines;
    // Labels have spaces, so those part nothing where a tab leaves each number by itself.
    const auto holds_two = [](std::string_view cell) {
      return count_numeric(cells_if_any(cell, kBlanks)) > 1 && looks_numeric(take_word(cell));
    };
    for (std::size_t s = 0; s < kSeparators.size(); ++s) {
      const Line cells = cells_if_any(line, kSeparators[s]);
      const bool has_tabs = kSeparators[s] == kBlanks && line.find('\t') != kNowhere &&
                            std::ranges::none_of(cells_if_any(line, '\t'), holds_two);
      parts.at(s) = parts.at(s) || cells.size() > 1;
      for (const std::string_view cell : has_tabs ? Line() : cells)
        counts.at(s) += holds_two(cell) ? -1 : is_telling(cell) ? 1 : 0;
    }
  }
  std::size_t best = kSeparators.size() - 1;
  for (std::size_t s = best; s-- > 0;) {
    if (parts.at(s) && counts.at(s) >= counts.at(best)) best = s;
  }
  return kSeparators[best];
}

std::vector<Line> split_lines(std::string_view text, char separator) {
  if (trimmed(text).starts_with("%%MatrixMarket"))
    throw TextFault{text.data(),
                    "this is a Matrix Market file; write the matrix in full, a row to a line"};
  std::vector<Line> lines;
  while (!text.empty()) {
    std::string_view ahead = text;
    const std::string_view line = take_line(ahead);
    if (!is_filler(trimmed(line)) || (separator == '\t' && line.starts_with('\t'))) {
      lines.push_back(take_cells(text, separator));
      continue;
    }
    // In a spreadsheet, a label may begin with # too.
    const bool may_be_labelled =
        separator != kBlanks ||
        (line.size() > 1 && is_digit(line[1]) && !lines.empty() && !looks_numeric(lines.back()[0]));
    const Line cells = may_be_labelled ? cells_if_any(line, separator) : Line();
    if (trimmed(line).starts_with('#') && count_numeric(cells) > (lines.empty() ? 1 : 0)) {
      throw TextFault{
          line.data(),
          "this line may be a comment or a row: put its first cell in quotes, or delete the line"};
    }
    text = ahead;
  }
  return lines;
}

bool is_missing(std::string_view cell) {
  return cell.empty() || is_any_keyword(cell, {"NA", "<NA>", "NAN", "NONE", "NULL"});
}

std::string text_of(std::string_view cell) {
  std::string text;
  for (std::size_t at = 0; at < cell.size(); at += cell.substr(at).starts_with("\"\"") ? 2 : 1)
    text += cell[at];
  return text;
}

bool looks_numeric(std::string_view cell) {
  parallel::count_work(std::ssize(cell));
  if (is_infinity_word(cell)) return true;
  take_sign(cell);
  if (cell.ends_with('%')) cell.remove_suffix(1);
  if (!take_prefix(cell, ".")) take_prefix(cell, ",");
  if (cell.empty() || !is_digit(cell[0])) return false;
  while (!cell.empty()) {
    if (is_digit(cell[0]) || std::string_view(".,/eEdD' ").find(cell[0]) != kNowhere) {
      cell.remove_prefix(1);
    } else if (take_sign(cell) == 0) {
      return false;
    }
  }
  return true;
}

std::size_t count_numeric(std::span<const std::string_view> cells) {
  return std::ranges::count_if(cells, looks_numeric);
}

bool has_decimal_commas(std::span<const Line> lines, const std::function<bool(std::size_t)>& counts,
                        char separator) {
  MarkUse comma;
  MarkUse point;
  for (const Line& line : lines) {
    parallel::count_work(std::ssize(line));
    for (std::size_t c = 0; c < line.size(); ++c) {
      if (line[c].find_first_of(",.") == kNowhere || !counts(c) || !looks_numeric(line[c]))
        continue;
      comma.see(line[c], ',');
      point.see(line[c], '.');
    }
  }
  if (!comma.example.empty() && !point.example.empty()) {
    throw TextFault{
        (comma.is_decimal ? point : comma).example.data(),
        fmt::format(
            "{} has a comma and {} a point: use one decimal mark, and no thousands separator",
            in_quotes(comma.example), in_quotes(point.example))};
  }
  // Semicolons go with decimal commas, and all else with decimal points.
  const MarkUse& unusual = separator == ';' ? point : comma;
  if (!unusual.example.empty() && !unusual.is_decimal) {
    throw TextFault{unusual.example.data(),
                    fmt::format("{} is ambiguous: its mark may be decimal or part thousands; write "
                                "it with a decimal {}, or with no mark",
                                in_quotes(unusual.example), separator == ';' ? "comma" : "point")};
  }
  return !comma.example.empty();
}

std::optional<std::string> respelt(std::string_view cell, bool decimal_commas) {
  parallel::count_work(std::ssize(cell));
  const bool is_percentage = cell.ends_with('%') && cell.find_first_of("eEdD/") == kNowhere;
  if (!is_percentage && (!decimal_commas || cell.find(',') == kNowhere)) return std::nullopt;
  std::string plain(is_percentage ? trimmed(cell.substr(0, cell.size() - 1)) : cell);
  if (decimal_commas) std::ranges::replace(plain, ',', '.');
  return is_percentage ? plain + "e-2" : plain;
}

std::string csv_text(const std::string& name) {
  return in_quoted_cell(
      name, begins_like_formula(name) || (!name.empty() && (is_digit(name[0]) || name[0] == '.')));
}

std::string csv_prose(const std::string& text) {
  const bool guarded = begins_like_formula(text);
  return guarded || text.find_first_of(",;\"\t\r\n") != kNowhere ? in_quoted_cell(text, guarded)
                                                                 : text;
}

}  // namespace denselp::io::table
