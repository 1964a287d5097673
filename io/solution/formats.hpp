// Each format of solution file. docs/formats.md describes them. The readers throw TextFault or
// FileError.
#pragma once

#include "io/solution/stored_solution.hpp"
#include "io/text/aligned_table.hpp"
#include "io/text/numbers.hpp"

namespace denselp::io {

inline constexpr int kSolutionFormat = 1;  // of the JSON
inline constexpr int kSolutionCsvFormat = 2;
inline constexpr const char* kAnyWriter = "a list of names and values";

using Warnings = std::vector<std::string>;  // of the model's reader

template <class Number>
std::string solution_json(const BasicModel<Number>& model, const BasicResult<Number>& result,
                          double read_seconds, const Warnings& warnings = {});
template <class Number>
std::string solution_csv(const BasicModel<Number>& model, const BasicResult<Number>& result,
                         const Warnings& warnings = {});
template <class Number>
std::string solution_table(const BasicModel<Number>& model, const BasicResult<Number>& result,
                           const Warnings& warnings = {});
// All of a small answer. Of a large one the largest entries, and then the hint.
template <class Number>
Passages solution_excerpt(const BasicModel<Number>& model, const BasicResult<Number>& result,
                          Index most_lines, std::string_view hint);

StoredSolution read_solution_json(const TextFile& file);
StoredSolution read_solution_csv(std::string_view text);
StoredSolution read_highs_solution(std::string_view text);
StoredSolution read_highs_table(std::string_view text);
StoredSolution read_clp_solution(std::string_view text);
StoredSolution read_glpk_solution(std::string_view text);
StoredSolution read_glpk_report(std::string_view text);
StoredSolution read_cplex_solution(const TextFile& file);
bool is_by_soplex(std::string_view text);
StoredSolution read_soplex_solution(std::string_view text);
bool begins_value_list(std::string_view line);
StoredSolution read_value_list(std::string_view text);

// The status that another solver's words name; numerical_failure for one that claims nothing.
Status status_in_words(std::string_view words);

// A fraction may lie outside the range of doubles, and is then rounded to its end.
template <class Number>
Number parse_stored(std::string_view word) {
  if (kIsExact<Number> || (word.size() < 300 && word.find('/') == std::string_view::npos))
    return parse_coefficient<Number>(word);
  return to_double(parse_coefficient<Rational>(word));
}

}  // namespace denselp::io
