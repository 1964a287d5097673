#include "io/cases/cases_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "core/model/case_vectors.hpp"
#include "io/npz/archive.hpp"
#include "io/table/margins.hpp"
#include "io/text/encoding.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "io/xlsx/workbook.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kVectorNames = "c, col_lower, col_upper, row_lower, row_upper";

CasesFile read_arrays(const std::string& path, const FileBytes& bytes, const Model& model) {
  const NpzArchive archive(path, bytes);
  Cases cases;
  std::optional<Index> count;
  for (const std::string& name : archive.names()) {
    const auto vector = std::ranges::find(kCaseVectors, name, &CaseVector::name);
    if (vector == kCaseVectors.end())
      throw archive.error(name, fmt::format("is none of {}", kVectorNames));
    const npy::Header header = archive.header(name);
    const Index length = std::ssize(model.*vector->of_model);
    const Index own = header.shape.size() == 2 ? header.shape[0] : 1;
    if (header.shape.empty() || header.shape.size() > 2 || header.shape.back() != length ||
        own != count.value_or(own)) {
      throw archive.error(
          name, fmt::format("has the shape {}, but needs {} rows of {}", header.shape_text(),
                            count ? std::to_string(*count) : "some", length));
    }
    count = own;
    const std::vector<double>& numbers = cases.*vector->of_cases = archive.entries(name);
    const auto bad = std::ranges::find_if(
        numbers, [&](double x) { return !std::isfinite(x) && x != vector->allowed_infinity; });
    if (bad != numbers.end()) {
      throw archive.error(
          name, fmt::format("has {} in case {}, at index {}", *bad,
                            (bad - numbers.begin()) / length, (bad - numbers.begin()) % length));
    }
  }
  const bool has_numbers = std::ranges::any_of(
      kCaseVectors, [&](const CaseVector& vector) { return !(cases.*vector.of_cases).empty(); });
  if (!has_numbers) throw FileError(path, "holds no case");
  CasesFile file{NarrowCases(std::move(cases))};
  for (Index number = 0; number < count.value_or(0); ++number)
    file.labels.push_back(std::to_string(number));
  return file;
}

class CaseTableReader {
 public:
  CaseTableReader(const Model& defaults, const Model& shape) : defaults_(defaults), shape_(shape) {
    for (Index j = 0; j < defaults.columns(); ++j) by_name_[0].emplace(defaults.column_name(j), j);
    for (Index i = 0; i < defaults.rows(); ++i) by_name_[1].emplace(defaults.row_name(i), i);
  }

  CasesFile read(std::string_view text) const {
    const char separator =
        table::find_separator(text, [](std::string_view cell) { return !kind_of(cell).empty(); });
    const std::vector<table::Line> lines = table::split_lines(text, separator);
    // Any lines above the header are a title.
    const auto header = std::ranges::find_if(lines, [](const table::Line& line) {
      return std::ranges::any_of(line,
                                 [](std::string_view cell) { return !kind_of(cell).empty(); });
    });
    if (header == lines.end()) {
      throw TextFault{
          text.data(),
          fmt::format("no line names what varies, as in c:NAME; the kinds are {} and rhs",
                      kVectorNames)};
    }
    std::vector<table::Line> numbers(header + 1, lines.end());
    const std::size_t labels_at = place_of_labels(*header, numbers);
    const std::vector<std::vector<Target>> targets = targets_of(*header, labels_at);
    // Without labels, a line of empty cells is a case that changes nothing.
    if (labels_at < header->size()) std::erase_if(numbers, table::is_void);
    if (numbers.empty()) throw TextFault{header->front().data(), "no case follows the header"};

    if (numbers.size() > 2 && table::is_total_caption(table::cell_at(numbers.back(), labels_at)))
      throw TextFault{numbers.back()[0].data(), std::string(table::kMayBeATotal)};

    std::vector<std::string> labels;
    const char* line_before = header->back().end();
    for (table::Line& line : numbers) {
      check_shape(line, *header, separator, std::exchange(line_before, line.back().end()));
      const std::string_view label = table::cell_at(line, labels_at);
      labels.push_back(label.empty() ? std::to_string(labels.size()) : table::text_of(label));
      for (std::size_t c = 0; c < line.size(); ++c) {
        if (table::is_missing(line[c]) || holds_no_numbers(*header, c, labels_at))
          line[c] = line[c].substr(0, 0);
      }
    }
    const bool decimal_commas =
        table::has_decimal_commas(numbers, [](std::size_t /*column*/) { return true; }, separator);

    CasesFile file;
    for (const auto& column : targets) {
      for (const Target& target : column) file.cases.vary(*target.vector, target.at);
    }
    for (const table::Line& line : numbers) {
      file.cases.add_case(defaults_);
      read_case(line, targets, decimal_commas, file);
      file.labels.push_back(std::move(labels[file.labels.size()]));
    }
    return file;
  }

 private:
  struct Target {
    const CaseVector* vector;
    Index at;
  };

  // What stands before the colon, if it is a kind.
  static std::string kind_of(std::string_view cell) {
    if (cell.find(':') == std::string_view::npos) return "";
    std::string kind(trimmed(cell.substr(0, cell.find(':'))));
    for (char& c : kind) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return kind == "rhs" || std::ranges::count(kCaseVectors, kind, &CaseVector::name) > 0 ? kind
                                                                                          : "";
  }

  // A column headed `case`, or else a first one that is plainly no heading which has lost its kind.
  std::size_t place_of_labels(const table::Line& header,
                              const std::vector<table::Line>& body) const {
    const auto titled = std::ranges::find_if(
        header, [](std::string_view cell) { return is_any_keyword(cell, {"CASE", "SCENARIO"}); });
    if (titled != header.end()) return titled - header.begin();
    const std::string first = table::text_of(header[0]);
    const auto has_text = [](const table::Line& line) {
      return !table::is_missing(line[0]) && !table::looks_numeric(line[0]);
    };
    const auto has_any = [](const table::Line& line) { return !line[0].empty(); };
    const bool is_of_labels =
        first.empty() ? std::ranges::any_of(body, has_any)
                      : first.find(':') == std::string::npos && !by_name_[0].contains(first) &&
                            !by_name_[1].contains(first) &&
                            (table::is_label_caption(first) || std::ranges::any_of(body, has_text));
    return is_of_labels ? 0 : std::string::npos;
  }

  // The labels, remarks, and the row numbers that pandas and R put in front.
  static bool holds_no_numbers(const table::Line& header, std::size_t c, std::size_t labels_at) {
    const std::string_view heading = table::cell_at(header, c);
    return c == labels_at || table::is_remark_caption(heading) ||
           table::is_label_caption(heading) || heading.starts_with("Unnamed: ") ||
           (c == 0 && heading.empty());
  }

  // Each cell must be under its own heading.
  static void check_shape(const table::Line& line, const table::Line& header, char separator,
                          const char* line_before) {
    const char* const place = line[0].data();
    const bool is_longer =
        line.size() > header.size() && (!line[header.size()].empty() || *line[0].end() == '"');
    if (is_longer)
      throw TextFault{place, fmt::format("cell {} of this line has no heading", header.size() + 1)};
    if (separator == table::kBlanks && line.size() != header.size())
      throw TextFault{place,
                      "a cell is missing, and blanks do not say which: write NA there, or part the "
                      "cells by commas"};
    const std::string_view between(line_before, place);
    if (header.size() == 1 && between.find('#') == std::string_view::npos &&
        std::ranges::count(between, '\n') > 1)
      throw TextFault{
          place,
          "the empty line above may be a case that changes nothing: write NA there, or delete it"};
  }

  // None for the labels, or for an empty heading.
  std::vector<std::vector<Target>> targets_of(const table::Line& header,
                                              std::size_t labels_at) const {
    std::vector<std::vector<Target>> targets;
    std::set<std::pair<const CaseVector*, Index>> seen;
    for (const std::string_view cell : header) {
      const bool is_label = holds_no_numbers(header, targets.size(), labels_at);
      targets.push_back(is_label || cell.empty() ? std::vector<Target>() : targets_of(cell));
      for (const auto [vector, at] : targets.back()) {
        if (!seen.emplace(vector, at).second)
          throw TextFault{cell.data(),
                          fmt::format("{} sets what an earlier heading does", in_quotes(cell))};
      }
    }
    return targets;
  }

  std::vector<Target> targets_of(std::string_view cell) const {
    const std::string kind = kind_of(cell);
    if (kind.empty()) {
      throw TextFault{cell.data(), fmt::format("{} is not KIND:NAME; the kinds are {} and rhs, and "
                                               "a column of labels is headed 'case'",
                                               in_quotes(cell), kVectorNames)};
    }
    const auto* const vector = std::ranges::find(kCaseVectors, kind, &CaseVector::name);
    const bool is_of_rows = kind == "rhs" || vector->is_of_rows;
    const std::string name = table::text_of(trimmed(cell.substr(cell.find(':') + 1)));
    const auto& by_name = by_name_[is_of_rows ? 1 : 0];
    const auto found = by_name.find(name);
    if (found == by_name.end()) {
      throw TextFault{cell.data(), fmt::format("the model has no {} {}",
                                               is_of_rows ? "row" : "column", in_quotes(name))};
    }
    const Index at = found->second;
    if (kind != "rhs") return {{vector, at}};
    const Target lower{&kCaseVectors[3], at};
    const Target upper{&kCaseVectors[4], at};
    if (shape_.row_lower[at] == shape_.row_upper[at]) return {lower, upper};
    if (std::isinf(shape_.row_lower[at]) == std::isinf(shape_.row_upper[at])) {
      throw TextFault{cell.data(),
                      fmt::format("row {} has two bounds or none; say row_lower or row_upper",
                                  in_quotes(name))};
    }
    return {std::isinf(shape_.row_lower[at]) ? upper : lower};
  }

  void read_case(const table::Line& line, const std::vector<std::vector<Target>>& targets,
                 bool decimal_commas, CasesFile& file) const {
    for (std::size_t c = 0; c < line.size(); ++c) {
      const std::string_view cell = line[c];
      if (cell.empty()) continue;
      if (c >= targets.size() || targets[c].empty())
        throw TextFault{cell.data(), fmt::format("{} has no heading", in_quotes(cell))};
      for (const auto [vector, at] : targets[c]) {
        const double number = table::parse_cell(
            cell, decimal_commas,
            vector->allowed_infinity == 0 ? parse_coefficient<double> : parse_bound<double>);
        if (std::isinf(number) && number != vector->allowed_infinity)
          throw TextFault{cell.data(), fmt::format("{} cannot be {}", vector->name, number)};
        file.cases.set_in_last_case(*vector, at, number);
      }
    }
  }

  const Model& defaults_;
  const Model& shape_;
  std::array<std::map<std::string, Index>, 2> by_name_;  // the columns and the rows
};

}  // namespace

CasesFile read_cases(const std::string& path, const FileBytes& bytes, const Model& defaults,
                     const Model& shape) {
  const std::optional<TextFile> sheet = sheet_of_workbook(path, bytes.view());
  if (!sheet && bytes.view().starts_with("PK\3")) return read_arrays(path, bytes, defaults);
  const TextFile file = sheet ? *sheet : TextFile(path, bytes);
  try {
    return CaseTableReader(defaults, shape).read(file.text());
  } catch (const TextFault& fault) {
    throw file.error_at(fault.place, fault.cause);
  }
}

Cases read_direction(const std::string& path, const Model& model) {
  Model zeros = model;
  for (const CaseVector& vector : kCaseVectors) std::ranges::fill(zeros.*vector.of_model, 0);
  const CasesFile file = read_cases(path, FileBytes::read(path), zeros, model);
  if (file.labels.size() != 1)
    throw FileError(path, fmt::format("a direction is one case, and not {}", file.labels.size()));
  file.cases.write(0, zeros);
  Cases direction;
  for (const CaseVector& vector : kCaseVectors) {
    if (!file.cases.numbers(vector).empty()) direction.*vector.of_cases = zeros.*vector.of_model;
  }
  return direction;
}

}  // namespace denselp::io
