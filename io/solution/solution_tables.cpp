// A solution with a line for each column and row, aligned for reading.
#include <numeric>

#include "io/solution/solution_cells.hpp"
#include "io/text/encoding.hpp"

namespace denselp::io {
namespace {

// Of those columns, or of those rows.
template <class Number>
std::vector<TextRow> table_of_lines(const BasicModel<Number>& model,
                                    const BasicResult<Number>& result, bool rows,
                                    const std::vector<Index>& lines) {
  const bool has_ray = !(rows ? result.row_ray : result.column_ray).empty();
  std::vector<TextRow> table{{rows ? "row" : "column", rows ? "activity" : "value",
                              rows ? "dual" : "reduced cost", "lower", "upper", "basis",
                              has_ray ? "ray" : ""}};
  for (const Index line : lines) {
    const Index k = rows ? model.columns() + line : line;
    table.push_back(cells_of(model, result, k, [](const Number& x) { return readable(x); }));
    table.back().insert(table.back().begin(), name_of(model, k));
  }
  return table;
}

std::vector<Index> all_lines(Index count) {
  std::vector<Index> lines(count);
  std::iota(lines.begin(), lines.end(), 0);
  return lines;
}

// The largest first, and no zeros.
template <class Number>
std::vector<Index> largest_lines(const std::vector<Number>& entries, Index most) {
  std::vector<Index> lines = all_lines(std::ssize(entries));
  std::erase_if(lines, [&](Index k) { return entries[k] == 0; });
  const auto shown = lines.begin() + std::min(most, std::ssize(lines));
  std::ranges::partial_sort(lines, shown, std::less(), [&](Index k) {
    return std::pair(-std::abs(to_double(entries[k])), k);
  });
  lines.erase(shown, lines.end());
  return lines;
}

// A long fraction would fill the screen.
void shorten_fractions(std::vector<TextRow>& table) {
  constexpr std::size_t kLongestCell = 24;
  for (TextRow& row : table) {
    for (std::size_t c = 1; c < row.size(); ++c) {
      if (row[c].size() > kLongestCell) row[c] = "about " + readable(parse_stored<double>(row[c]));
    }
  }
}

void drop_empty_columns(std::vector<TextRow>& table) {
  for (std::size_t c = table[0].size(); c-- > 1;) {
    if (std::any_of(table.begin() + 1, table.end(), [&](auto& row) { return !row[c].empty(); }))
      continue;
    for (TextRow& row : table) row.erase(row.begin() + static_cast<Index>(c));
  }
}

}  // namespace

template <class Number>
std::string solution_table(const BasicModel<Number>& model, const BasicResult<Number>& result,
                           const Warnings& warnings) {
  std::string text = fmt::format("status: {}, {}\n", to_string(result.status),
                                 result.verification.proved ? "proved" : "not proved");
  if (result.objective && result.status != Status::unbounded)
    text += fmt::format("objective: {}\n", to_text(*result.objective));
  if (result.verification.proved)
    text += fmt::format("grade: {}\n", to_string(result.verification.grade));
  for (const std::string& warning : warnings)
    text += fmt::format("warning: {}\n", printable(warning));
  for (const bool rows : {false, true}) {
    const std::vector<Index> lines = all_lines(rows ? model.rows() : model.columns());
    text.append("\n").append(aligned_table(table_of_lines(model, result, rows, lines)));
  }
  return text;
}

template <class Number>
Passages solution_excerpt(const BasicModel<Number>& model, const BasicResult<Number>& result,
                          Index most_lines, std::string_view hint) {
  Passages passages;
  bool is_whole = true;
  for (const bool rows : {false, true}) {
    const std::vector<Number>& ray = rows ? result.row_ray : result.column_ray;
    const std::vector<Number>& entries = !ray.empty() ? ray : rows ? result.duals : result.values;
    if (entries.empty()) continue;
    const bool is_long = std::ssize(entries) > most_lines;
    const std::vector<Index> lines =
        is_long ? largest_lines(entries, most_lines / 2) : all_lines(std::ssize(entries));
    Passage& passage = passages.emplace_back();
    if (is_long) {
      is_whole = false;
      passage.prose =
          fmt::format("{} of {} {} have a nonzero {}.{}",
                      std::ranges::count_if(entries, [](const Number& x) { return x != 0; }),
                      entries.size(), rows ? "rows" : "columns",
                      !ray.empty() ? "entry in the ray"
                      : rows       ? "dual"
                                   : "value",
                      lines.empty() ? "" : " The largest:");
    }
    if (lines.empty()) continue;
    passage.table = table_of_lines(model, result, rows, lines);
    drop_empty_columns(passage.table);
    if constexpr (kIsExact<Number>) shorten_fractions(passage.table);
  }
  if (!is_whole) passages.push_back({std::string(hint)});
  return passages;
}

template std::string solution_table(const Model&, const Result&, const Warnings&);
template std::string solution_table(const ExactModel&, const ExactResult&, const Warnings&);
template Passages solution_excerpt(const Model&, const Result&, Index, std::string_view);
template Passages solution_excerpt(const ExactModel&, const ExactResult&, Index, std::string_view);

}  // namespace denselp::io
