#include "io/table/model_grid.hpp"

#include <fmt/format.h>

#include <ranges>

#include "io/table/margins.hpp"
#include "io/text/encoding.hpp"

namespace denselp::io::table {
namespace {

bool is_relation(std::string_view cell) { return relation_in(cell).has_value(); }
bool has_relation(const Line& line) { return std::ranges::any_of(line, is_relation); }
bool is_text(std::string_view cell) {
  return !is_missing(cell) && !looks_numeric(cell) && !is_relation(cell);
}
bool is_side_caption(std::string_view cell) {
  return is_any_keyword(cell, {"RHS", "LIMIT", "BOUND", "SENSE", "RELATION", "REL", "OP", "SIGN",
                               "TYPE", "DIR", "DIRECTION"});
}

// A relation gets a cell of its own, and between blanks the words of a label become one cell.
void tidy(Line& line, char separator) {
  for (auto cell = line.begin(); cell != line.end(); ++cell) {
    std::string_view number = *cell;
    if (!take_relation(number) || !looks_numeric(trimmed(number))) continue;
    cell->remove_suffix(number.size());
    cell = line.insert(cell + 1, trimmed(number));
  }
  const auto after = std::ranges::find_if_not(line, is_text);
  if (separator != kBlanks || after - line.begin() < 2 || after == line.end()) return;
  line[0] = {line[0].begin(), after[-1].end()};
  line.erase(line.begin() + 1, after);
}

// A line of mostly numbers is never a title, so that a misspelt objective is not passed over.
bool begins_the_numbers(const Line& line, const Line* next) {
  const std::size_t numbers = count_numeric(line);
  const auto texts = static_cast<std::size_t>(std::ranges::count_if(line, is_text));
  if (numbers == 0 || next == nullptr) return numbers > 0;
  if (has_relation(line) || has_relation(*next) || bound_named(next->front())) return true;
  // A header may have numbers for names, but then no longer row follows it.
  const bool may_be_header =
      line[0].empty() || counts_columns(line) || texts > 1 || is_label_caption(line[0]) ||
      std::ranges::any_of(*next, [](auto cell) { return sense_in(cell).has_value(); });
  const bool is_followed_by_a_row =
      count_numeric(*next) > numbers + (line[0].empty() && looks_numeric(next->front()) ? 1 : 0);
  return is_followed_by_a_row ? numbers >= texts || sense_in(line[0]).has_value()
                              : numbers > texts && !may_be_header;
}

// The column after the line's last coefficient.
std::size_t reach_of(const Line& line, bool has_side) {
  const auto relation = std::ranges::find_if(line, is_relation);
  if (relation != line.end() && relation + 1 != line.end() && looks_numeric(relation[1]))
    return relation - line.begin();
  const auto last =
      std::ranges::find_if(std::make_reverse_iterator(relation), line.rend(), looks_numeric);
  return std::max<std::ptrdiff_t>(line.rend() - last - (has_side ? 1 : 0), 0);
}

// Lines that are written by hand may leave out a label or an equals sign. Those of a spreadsheet
// have one length, or empty cells, and stay as they are.
void fill_in_omissions(std::vector<Line>& body) {
  const auto is_full = [](const Line& line) {
    return std::ranges::none_of(line, &std::string_view::empty);
  };
  const auto reach = [&](const Line& line) {
    return reach_of(line, &line != body.data() && (has_relation(line) || !bound_named(line[0])));
  };
  const auto labelled =
      std::ranges::find_if(body, [](const Line& line) { return is_text(line[0]); });
  const std::size_t wanted = labelled != body.end() ? reach(*labelled) : 0;
  for (Line& line : body) {
    if (looks_numeric(line[0]) && is_full(line) && reach(line) + 1 == wanted)
      line.insert(line.begin(), line[0].substr(0, 0));
  }
  const auto related = std::ranges::find_if(body, has_relation);
  if (related == body.end()) return;
  const auto place = std::ranges::find_if(*related, is_relation) - related->begin();
  for (Line& line : body | std::views::drop(1)) {
    if (std::ssize(line) == place + 1 && looks_numeric(line.back()) && !has_relation(line) &&
        !is_total_caption(line[0]))
      line.insert(line.end() - 1, "=");
  }
}

// Puts each name over its column. False where the line does not fit, and so is a title.
bool align(Line& header, std::span<const Line> body, char separator) {
  const std::size_t written = header.size();
  if (written > 1 && is_void({header.begin() + 1, header.end()})) return false;
  const Line& objective = body[0];
  const std::size_t reach = reach_of(objective, false);
  std::size_t names = std::ranges::find_if(header, is_side_caption) - header.begin();
  if (reach > 0 && reach <= names &&
      is_any_keyword(header[reach - 1], {"LOWER", "UPPER", "LB", "UB"}) &&
      std::ranges::none_of(body, has_relation) &&
      std::ranges::max(body | std::views::transform(&Line::size)) > header.size())
    names = reach - 1;
  const bool lacks_a_corner =
      !header[0].empty() && !is_label_caption(header[0]) && !sense_of(header[0]);
  const bool has_labels = !looks_numeric(objective[0]);
  if (lacks_a_corner && has_labels && separator == kBlanks && names == header.size() &&
      names == reach)
    --names;  // the last stands over the right-hand sides
  const bool has_row_numbers = !has_labels && names < header.size() && names + 1 == reach;
  if (lacks_a_corner && (has_labels || has_row_numbers) && names + 1 == reach)
    header.insert(header.begin(), header[0].substr(0, 0));
  if (!has_labels && sense_of(header[0]) && header.size() > reach) header.erase(header.begin());
  return header.size() + 1 >=
             reach + (header.size() < objective.size() && separator != kBlanks ? 0 : 1) &&
         (separator != kBlanks || std::max(written, header.size()) <= reach + 2 ||
          std::ranges::any_of(header, is_side_caption));
}

[[noreturn]] void refuse_column(const ModelGrid& grid, std::size_t c, std::string_view why) {
  const std::string_view heading = grid.header.empty() ? "" : cell_at(grid.header, c);
  throw TextFault{grid.body[0][0].data(),
                  fmt::format("column {}{} {}", c + 1,
                              heading.empty() ? "" : ", " + in_quotes(heading) + ",", why)};
}

void find_sides(ModelGrid& grid) {
  const auto rows = std::span(grid.body).subspan(1);
  const std::size_t reach = reach_of(grid.body[0], false);
  if (const auto related = std::ranges::find_if(rows, has_relation); related != rows.end()) {
    const std::size_t at = std::ranges::find_if(*related, is_relation) - related->begin();
    grid.relation = at;
    grid.side = reach_of(*related, true) == at ? at + 1 : std::max<std::size_t>(at, 1) - 1;
    return;
  }
  for (std::size_t c = reach; c < grid.header.size(); ++c) {
    const auto sense = sense_of(grid.header[c]);
    const auto bound = !sense                     ? bound_named(grid.header[c])
                       : sense == Sense::minimize ? Relation::at_least
                                                  : Relation::at_most;
    if (!bound) continue;
    if (std::exchange(bound == Relation::at_least ? grid.lower : grid.upper, c))
      refuse_column(grid, c, "gives the rows' bounds a second time");
  }
  if (grid.lower || grid.upper) return;
  const auto first =
      std::ranges::find_if(rows, [](const Line& line) { return !bound_named(line[0]); });
  // A tableau's objective has a zero over the right-hand sides, apart from its costs.
  const bool is_tableau = reach > 2 && grid.body[0][reach - 2].empty() && first != rows.end() &&
                          reach_of(*first, false) == reach;
  grid.side = is_tableau ? reach - 1
                         : std::max(reach, first != rows.end() && first->size() > reach &&
                                                   (*first)[reach].empty()
                                               ? reach_of(*first, true)
                                               : 0);
  const std::string_view heading = grid.header.empty() ? "" : cell_at(grid.header, *grid.side);
  if (first != rows.end() && is_text(heading) && !is_any_keyword(heading, {"RHS", "B", "EQUALS"}) &&
      std::ranges::none_of(heading, is_digit)) {
    refuse_column(grid, *grid.side,
                  "may hold equations or limits: add a column of <=, = and >=, or head it 'rhs', "
                  "'lower' or 'upper'");
  }
}

void find_variables(ModelGrid& grid) {
  const std::array sides{grid.side, grid.relation, grid.lower, grid.upper};
  std::size_t end = -1;
  for (const auto& column : sides) end = std::min(end, column.value_or(end));
  const std::size_t width = std::ranges::max(grid.body | std::views::transform(&Line::size));
  for (std::size_t c = grid.labels; c < width; ++c) {
    const std::string_view heading = grid.header.empty() ? "" : cell_at(grid.header, c);
    const auto holds = [&](const auto& kind) {
      return std::ranges::find_if(grid.body,
                                  [&](const Line& line) { return kind(cell_at(line, c)); });
    };
    const auto filled = holds(std::not_fn(is_missing));
    if (std::ranges::count(sides, c) > 0 ||
        (filled == grid.body.end() && (heading.empty() || c > end)))
      continue;
    if (c < end) {
      if (is_missing(cell_at(grid.body[0], c)))
        refuse_column(grid, c,
                      "has no cost: write 0 if it is a variable, or delete it if it holds totals");
      grid.variables.push_back(c);
    } else if (!is_remark_caption(heading) &&
               (holds(is_text) == grid.body.end() || (grid.side && !grid.relation) ||
                holds(is_relation) != grid.body.end())) {
      throw TextFault{
          filled->front().data(),
          fmt::format(
              "{} stands after the right-hand side, in column {}: give each variable a cost, "
              "or head a column of remarks 'note'",
              in_quotes(cell_at(*filled, c)), c + 1)};
    }
  }
}

}  // namespace

ModelGrid::ModelGrid(std::vector<Line> lines, char separator) {
  std::erase_if(lines, is_void);
  std::vector<Line> tidied = lines;
  for (Line& line : tidied) tidy(line, separator);
  std::size_t first = 0;
  while (
      first < lines.size() &&
      !begins_the_numbers(tidied[first], first + 1 < lines.size() ? &tidied[first + 1] : nullptr))
    ++first;
  if (first == lines.size()) return;
  body.assign(std::make_move_iterator(tidied.begin() + static_cast<Index>(first)),
              std::make_move_iterator(tidied.end()));
  if (has_relation(body[0])) {
    throw TextFault{body[0][0].data(),
                    "this constraint has no objective above it: a row of plain numbers, without "
                    "units or signs such as $"};
  }
  fill_in_omissions(body);
  lines.resize(first);
  titles = std::move(lines);
  auto names = std::ranges::find_if(titles | std::views::reverse, [](const Line& line) {
    return line.size() > 1 || !sense_of(line[0]);
  });
  // A line of units may stand under the names.
  const auto heads_sides = [](const Line& line) {
    return std::ranges::any_of(line, is_side_caption);
  };
  if (titles.rend() - names > 1 && names[1].size() == names->size() && heads_sides(names[1]) &&
      !heads_sides(*names))
    ++names;
  if (Line aligned = names != titles.rend() ? *names : Line();
      !aligned.empty() && align(aligned, body, separator)) {
    header = std::move(aligned);
    names->resize(sense_of(names->front()) ? 1 : 0);  // a sense in the corner still counts
    std::erase(titles, Line());
  }
  labels = count_label_columns(header, body, separator, Content::model);
  find_sides(*this);
  find_variables(*this);
  // Between blanks, only a relation or the header's length shows where a row's numbers begin.
  for (const Line& line : body) {
    if (separator == kBlanks && (lower || upper) && line.size() > header.size())
      throw TextFault{line[0].data(),
                      "this row is longer than the header: put each label or remark that has a "
                      "space in quotes"};
  }
}

std::string ModelGrid::label_of(const Line& line) const {
  std::string label;
  for (const std::string_view cell : line | std::views::take(labels)) {
    if (!cell.empty()) label += (label.empty() ? "" : " ") + text_of(cell);
  }
  if (label.ends_with(':')) label.pop_back();
  return label;
}

std::optional<Relation> relation_in(std::string_view cell) {
  take_prefix(cell, "'");
  const auto relation = take_relation(cell);
  return cell.empty() ? relation : std::nullopt;
}

// A short word counts only at either end, since `cost at max load` names none.
std::optional<Sense> sense_in(std::string_view text) {
  constexpr std::string_view kMarks = " \t():.,_-[]";
  Line words;
  for (std::size_t at = 0; (at = text.find_first_not_of(kMarks, at)) < text.size();
       at += words.back().size())
    words.push_back(text.substr(at, text.find_first_of(kMarks, at) - at));
  std::erase_if(words, looks_numeric);
  for (const std::string_view& word : words) {
    const bool is_at_an_end = &word == &words.front() || &word == &words.back();
    if (sense_of(word) && (is_at_an_end || word.size() == 8)) return sense_of(word);
  }
  return std::nullopt;
}

std::optional<Relation> bound_named(std::string_view text) {
  const std::string_view word = text.substr(0, text.find_first_of(" _:"));
  if (is_any_keyword(word, {"LOWER", "LB", "LO"})) return Relation::at_least;
  if (is_any_keyword(word, {"UPPER", "UB", "UP"})) return Relation::at_most;
  return std::nullopt;
}

}  // namespace denselp::io::table
