#include "io/cases/case_records.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "core/model/names.hpp"
#include "io/journal/journal_lines.hpp"
#include "io/table/cells.hpp"
#include "io/text/json_text.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io {
namespace {

std::string first_cells(Index number, const std::string& label, Status status) {
  return fmt::format("{},{},{}", label == std::to_string(number) ? label : table::csv_text(label),
                     kCasesFormat, to_string(status));
}

// Each cell follows a comma. One that is no number is NaN.
std::vector<double> numbers_in_cells(std::string_view cells) {
  std::vector<double> numbers;
  while (cells.starts_with(',')) {
    const std::string_view cell = cells.substr(1, cells.find_first_of(",\n", 1) - 1);
    double number = 0;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
    const bool is_number = error == std::errc() && end == cell.data() + cell.size();
    numbers.push_back(is_number ? number : std::nan(""));
    cells.remove_prefix(1 + cell.size());
  }
  return numbers;
}

void add_cell(std::string& line, double number) {
  line += ',';
  if (number == 0) {
    line += '0';
  } else if (std::isfinite(number)) {
    fmt::format_to(std::back_inserter(line), "{}", number);
  }
}

void add_cells(std::string& line, const std::vector<double>& numbers, Index length) {
  if (std::ssize(numbers) != length) {
    line.append(length, ',');
    return;
  }
  for (const double number : numbers) add_cell(line, number);
}

}  // namespace

std::string cases_heading(const Model& model) {
  std::string line =
      "case,format,status,objective,grade,optimum_lower,optimum_upper,change,iterations";
  for (Index j = 0; j < model.columns(); ++j)
    line += "," + table::csv_prose("value:" + model.column_name(j));
  for (Index i = 0; i < model.rows(); ++i)
    line += "," + table::csv_prose("dual:" + model.row_name(i));
  return line + "\n";
}

CaseRecord case_record(const Model& model, Index number, const std::string& label,
                       const Result& result) {
  const Verification& proof = result.verification;
  std::string line = first_cells(number, label, result.status);
  add_cell(line,
           result.status == Status::unbounded ? kInfinity : result.objective.value_or(kInfinity));
  line += fmt::format(",{}", to_string(proof.grade));
  for (const double number : {proof.optimum_lower, proof.optimum_upper, proof.change})
    add_cell(line, number);
  line += fmt::format(",{}", result.iterations);
  add_cells(line, result.status == Status::unbounded ? result.column_ray : result.values,
            model.columns());
  add_cells(line, result.status == Status::infeasible ? result.row_ray : result.duals,
            model.rows());
  return {number, result.status, line + "\n"};
}

std::optional<Solution> claim_of(const CaseRecord& record, const Model& model,
                                 const std::string& label) {
  enum Cell { kObjective, kGrade, kLower, kUpper, kChange, kIterations, kValues };
  const std::string start = first_cells(record.number, label, record.status);
  if (!record.line.starts_with(start) || !record.line.ends_with('\n')) return std::nullopt;
  const std::vector<double> cells =
      numbers_in_cells(std::string_view(record.line).substr(start.size()));
  if (std::ssize(cells) != kValues + model.columns() + model.rows()) return std::nullopt;
  const auto duals = cells.end() - model.rows();
  Solution claim{.status = record.status};
  if (record.status == Status::infeasible) {
    claim.row_ray.assign(duals, cells.end());
    return claim;
  }
  // An unbounded case's line lacks the point that its proof needs.
  if (record.status != Status::optimal) return std::nullopt;
  for (const Cell end : {kLower, kUpper}) {
    if (std::abs(cells[end] - cells[kObjective]) >
        kDefaultTolerance * (1 + std::abs(cells[kObjective])))
      return std::nullopt;
  }
  claim.objective = cells[kObjective];
  claim.values.assign(cells.begin() + kValues, duals);
  claim.duals.assign(duals, cells.end());
  return claim;
}

CasesJournal read_cases_journal(const std::string& path, const std::string& identity, Index count) {
  JournalLines lines;
  try {
    lines = read_journal_lines({kCasesJournal, identity}, FileBytes::read(path).view());
  } catch (const std::invalid_argument& fault) {
    throw FileError(path, fmt::format("{}; without --resume the cases start over", fault.what()));
  }
  CasesJournal journal{.has_checksums = lines.have_checksums};
  for (std::string& line : lines.records) {
    const Json json = parse_shallow_json(std::exchange(line, {}));
    if (!json.is_array() || json.size() != 3 || !json[0].is_number_integer() ||
        !json[1].is_string() || !json[2].is_string())
      continue;
    const std::optional<Status> status = meaning_of<Status>(json[1].get<std::string>());
    if (const Index number = json[0]; status && number >= 0 && number < count)
      journal.records.push_back({number, *status, json[2]});
  }
  return journal;
}

std::string cases_journal_text(const std::string& identity,
                               const std::vector<CaseRecord>& records) {
  std::string text = journal_heading({kCasesJournal, identity});
  for (const CaseRecord& record : records) text += cases_journal_line(identity, record);
  return text;
}

std::string cases_journal_line(const std::string& identity, const CaseRecord& record) {
  return journal_line(
      {kCasesJournal, identity},
      json_line(Json::array({record.number, to_string(record.status), record.line})));
}

}  // namespace denselp::io
