// A solution with a line for each column and row: as CSV, and aligned for reading.
#include "core/model/names.hpp"
#include "core/model/properties.hpp"
#include "io/solution/formats.hpp"
#include "io/table/cells.hpp"
#include "io/text/aligned_table.hpp"
#include "io/text/encoding.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kCsvHeader = "kind,name,value,dual,lower,upper,basis,ray";
enum Field { kKind, kName, kValue, kMultiplier, kLower, kUpper, kBasis, kRay, kFields };

// The cells of variable k from the value on, with nothing where the solution has nothing.
template <class Number, class Show>
TextRow cells_of(const BasicModel<Number>& model, const BasicSolution<Number>& solution, Index k,
                 const Show& show) {
  const bool row = k >= model.columns();
  const auto at = [&](const std::vector<Number>& entries) {
    return entries.empty() ? "" : show(entries[row ? k - model.columns() : k]);
  };
  const auto [lower, upper] = bounds_of(model, k);
  return {at(row ? solution.activities : solution.values),
          at(row ? solution.duals : solution.reduced_costs),
          is_infinite(lower) ? "" : show(lower),
          is_infinite(upper) ? "" : show(upper),
          solution.basis ? std::string(to_string(status_in(*solution.basis, k))) : "",
          at(row ? solution.row_ray : solution.column_ray)};
}

template <class Enum>
Enum named(std::string_view word) {
  if (const auto value = meaning_of<Enum>(word)) return *value;
  throw TextFault{word.data(), fmt::format("{} is not a known status", in_quotes(word))};
}

template <class Number>
BasicSolution<Number> claim_in(const std::vector<table::Line>& lines) {
  BasicSolution<Number> solution;
  const auto add = [](std::string_view cell, std::vector<Number>& to) {
    if (!cell.empty()) to.push_back(table::parse_cell(cell, true, parse_stored<Number>));
  };
  for (const table::Line& line : lines) {
    const bool row = line[kKind] == "row";
    if (line[kKind] == "status") solution.status = named<Status>(line[kValue]);
    if (line[kKind] == "objective" && !line[kValue].empty())
      solution.objective = table::parse_cell(line[kValue], true, parse_stored<Number>);
    if (!row && line[kKind] != "column") continue;
    add(line[kValue], row ? solution.activities : solution.values);
    add(line[kMultiplier], row ? solution.duals : solution.reduced_costs);
    add(line[kRay], row ? solution.row_ray : solution.column_ray);
    if (line[kBasis].empty()) continue;
    if (!solution.basis) solution.basis.emplace();
    (row ? solution.basis->rows : solution.basis->columns)
        .push_back(named<BasisStatus>(line[kBasis]));
  }
  return solution;
}

}  // namespace

template <class Number>
std::string solution_csv(const BasicModel<Number>& model, const BasicResult<Number>& result) {
  std::string text = fmt::format("{}\n", kCsvHeader);
  const auto fact = [&](const char* kind, const auto& value) {
    text += fmt::format("{},,{},,,,,\n", kind, value);
  };
  fact("format", kSolutionFormat);
  fact("numbers", kIsExact<Number> ? "exact" : "double");
  fact("status", to_string(result.status));
  fact("objective", result.objective ? to_text(*result.objective) : "");
  fact("proved", result.verification.proved ? "yes" : "no");
  const Verification& verification = result.verification;
  if (verification.proved) fact("grade", to_string(verification.grade));
  if (std::isfinite(verification.optimum_lower)) fact("optimum_lower", verification.optimum_lower);
  if (std::isfinite(verification.optimum_upper)) fact("optimum_upper", verification.optimum_upper);
  if (verification.grade >= Grade::nearby) fact("change", verification.change);
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    text.append(k < model.columns() ? "column," : "row,")
        .append(table::csv_text(name_of(model, k)));
    for (const std::string& cell :
         cells_of(model, result, k, [](const Number& x) { return to_text(x); }))
      text.append(",").append(cell);
    text += '\n';
  }
  return text;
}

template <class Number>
std::string solution_table(const BasicModel<Number>& model, const BasicResult<Number>& result) {
  std::string text = fmt::format("status: {}, {}\n", to_string(result.status),
                                 result.verification.proved ? "proved" : "not proved");
  if (result.objective && result.status != Status::unbounded)
    text += fmt::format("objective: {}\n", to_text(*result.objective));
  if (result.verification.proved)
    text += fmt::format("grade: {}\n", to_string(result.verification.grade));
  const Index n = model.columns();
  for (const bool rows : {false, true}) {
    const bool has_ray = !(rows ? result.row_ray : result.column_ray).empty();
    std::vector<TextRow> table{{rows ? "row" : "column", rows ? "activity" : "value",
                                rows ? "dual" : "reduced cost", "lower", "upper", "basis",
                                has_ray ? "ray" : ""}};
    for (Index k = rows ? n : 0; k < (rows ? n + model.rows() : n); ++k) {
      table.push_back(cells_of(model, result, k, [](const Number& x) { return readable(x); }));
      table.back().insert(table.back().begin(), name_of(model, k));
    }
    text.append("\n").append(aligned_table(std::move(table)));
  }
  return text;
}

StoredSolution read_solution_csv(std::string_view text) {
  const char delimiter = text[std::min(text.find_first_of(",;\t"), text.size() - 1)];
  std::vector<table::Line> lines =
      table::split_lines(text, delimiter == ';' || delimiter == '\t' ? delimiter : ',');
  StoredSolution stored;
  bool exact = false;
  for (table::Line& line : lines) {
    line.resize(std::max<std::size_t>(line.size(), kFields), line[0].substr(0, 0));
    if (line[kKind] == "format" && line[kValue] != std::to_string(kSolutionFormat)) {
      throw TextFault{line[0].data(),
                      fmt::format("has the solution format {}; this release reads format {}",
                                  in_quotes(line[kValue]), kSolutionFormat)};
    }
    exact = exact || (line[kKind] == "numbers" && line[kValue] == "exact");
    take_prefix(line[kName], "'");
    if (line[kKind] == "column") stored.column_names.push_back(table::text_of(line[kName]));
    if (line[kKind] == "row") stored.row_names.push_back(table::text_of(line[kName]));
  }
  stored.solution = claim_in<double>(lines);
  if (exact) stored.exact = claim_in<Rational>(lines);
  return stored;
}

template std::string solution_csv(const BasicModel<double>&, const BasicResult<double>&);
template std::string solution_csv(const BasicModel<Rational>&, const BasicResult<Rational>&);
template std::string solution_table(const BasicModel<double>&, const BasicResult<double>&);
template std::string solution_table(const BasicModel<Rational>&, const BasicResult<Rational>&);

}  // namespace denselp::io
