// A solution as CSV. Each column holds either numbers or words, so that a data frame gets numeric
// ones. Format 1 had the facts' words, and any fractions, among the numbers.
#include "io/solution/solution_cells.hpp"
#include "io/table/cells.hpp"
#include "io/text/encoding.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kCsvHeader = "kind,name,value,dual,lower,upper,basis,ray";
constexpr std::string_view kExactHeader = ",exact_value,exact_dual,exact_ray";
enum Field {
  kKind,
  kName,
  kValue,
  kMultiplier,
  kLower,
  kUpper,
  kBasis,
  kRay,
  kExactValue,
  kExactMultiplier,
  kExactRay,
  kFields
};

// Where a format keeps each thing.
struct CsvLayout {
  Field word = kName;  // of a fact
  Field value = kValue;
  Field multiplier = kMultiplier;
  Field ray = kRay;
};

template <class Enum>
Enum named(std::string_view word) {
  if (const auto value = meaning_of<Enum>(word)) return *value;
  throw TextFault{word.data(), fmt::format("{} is not a known status", in_quotes(word))};
}

template <class Number>
BasicSolution<Number> claim_in(const std::vector<table::Line>& lines, const CsvLayout& at) {
  BasicSolution<Number> solution;
  const auto add = [](std::string_view cell, std::vector<Number>& to) {
    if (!cell.empty()) to.push_back(table::parse_cell(cell, true, parse_stored<Number>));
  };
  for (const table::Line& line : lines) {
    const bool row = line[kKind] == "row";
    if (line[kKind] == "status") solution.status = named<Status>(line[at.word]);
    if (line[kKind] == "objective" && !line[at.value].empty())
      solution.objective = table::parse_cell(line[at.value], true, parse_stored<Number>);
    if (!row && line[kKind] != "column") continue;
    add(line[at.value], row ? solution.activities : solution.values);
    add(line[at.multiplier], row ? solution.duals : solution.reduced_costs);
    add(line[at.ray], row ? solution.row_ray : solution.column_ray);
    if (line[kBasis].empty()) continue;
    if (!solution.basis) solution.basis.emplace();
    (row ? solution.basis->rows : solution.basis->columns)
        .push_back(named<BasisStatus>(line[kBasis]));
  }
  return solution;
}

}  // namespace

template <class Number>
std::string solution_csv(const BasicModel<Number>& model, const BasicResult<Number>& result,
                         const Warnings& warnings) {
  std::string text = fmt::format("{}{}\n", kCsvHeader, kIsExact<Number> ? kExactHeader : "");
  const auto fact = [&](const char* kind, std::string_view word, const auto& value,
                        const std::string& exact = "") {
    text += fmt::format("{},{},{},,,,,{}\n", kind, word, value,
                        kIsExact<Number> ? fmt::format(",{},,", exact) : "");
  };
  const auto in_doubles = [](const Number& x) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    return to_text(kIsExact<Number> ? std::clamp(to_double(x), -kLargest, kLargest) : to_double(x));
  };
  fact("format", "", kSolutionCsvFormat);
  fact("numbers", kIsExact<Number> ? "exact" : "double", "");
  fact("status", to_string(result.status), "");
  fact("objective", "", result.objective ? in_doubles(*result.objective) : "",
       result.objective ? to_text(*result.objective) : "");
  const Verification& verification = result.verification;
  fact("proved", verification.proved ? "yes" : "no", "");
  if (verification.proved) fact("grade", to_string(verification.grade), "");
  if (std::isfinite(verification.optimum_lower))
    fact("optimum_lower", "", verification.optimum_lower);
  if (std::isfinite(verification.optimum_upper))
    fact("optimum_upper", "", verification.optimum_upper);
  if (verification.grade >= Grade::nearby) fact("change", "", verification.change);
  for (const std::string& warning : warnings)
    fact("warning", table::csv_prose(printable(warning)), "");
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    text.append(k < model.columns() ? "column," : "row,")
        .append(table::csv_text(name_of(model, k)));
    for (const std::string& cell : cells_of(model, result, k, in_doubles))
      text.append(",").append(cell);
    if constexpr (kIsExact<Number>) {
      const TextRow exact = cells_of(model, result, k, [](const Number& x) { return to_text(x); });
      for (const Field field : {kValue, kMultiplier, kRay})
        text.append(",").append(exact[field - kValue]);
    }
    text += '\n';
  }
  return text;
}

StoredSolution read_solution_csv(std::string_view text) {
  const char delimiter = text[std::min(text.find_first_of(",;\t"), text.size() - 1)];
  std::vector<table::Line> lines =
      table::split_lines(text, delimiter == ';' || delimiter == '\t' ? delimiter : ',');
  std::erase_if(lines, table::is_void);
  StoredSolution stored;
  bool exact = false;
  bool is_format_1 = false;
  for (table::Line& line : lines) {
    line.resize(std::max<std::size_t>(line.size(), kFields), line[0].substr(0, 0));
    // R writes NA into the cells that it found empty.
    for (std::size_t c = line[kKind] == "column" || line[kKind] == "row" ? kValue : kName;
         c < kFields; ++c) {
      if (line[c] == "NA") line[c].remove_suffix(2);
    }
    if (line[kKind] == "format") {
      const double format = table::parse_cell(line[kValue], true, parse_coefficient<double>);
      is_format_1 = format == 1;
      if (!is_format_1 && format != kSolutionCsvFormat) {
        throw TextFault{
            line[0].data(),
            fmt::format("has the solution format {}; this release reads formats 1 to {}",
                        in_quotes(line[kValue]), kSolutionCsvFormat)};
      }
    }
    if (line[kKind] == "status" && line[kName].empty()) is_format_1 = true;
    exact =
        exact || (line[kKind] == "numbers" && (line[kName] == "exact" || line[kValue] == "exact"));
    take_prefix(line[kName], "'");
    if (line[kKind] == "column") stored.column_names.push_back(table::text_of(line[kName]));
    if (line[kKind] == "row") stored.row_names.push_back(table::text_of(line[kName]));
  }
  const CsvLayout layout{.word = is_format_1 ? kValue : kName};
  stored.solution = claim_in<double>(lines, layout);
  if (exact) {
    stored.exact = claim_in<Rational>(
        lines, is_format_1 ? layout : CsvLayout{kName, kExactValue, kExactMultiplier, kExactRay});
  }
  return stored;
}

template std::string solution_csv(const BasicModel<double>&, const BasicResult<double>&,
                                  const Warnings&);
template std::string solution_csv(const BasicModel<Rational>&, const BasicResult<Rational>&,
                                  const Warnings&);

}  // namespace denselp::io
