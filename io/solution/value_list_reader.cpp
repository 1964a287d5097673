// A name and a value to a line, as Gurobi's SOL format, SCIP's raw format and MIPLIB's have it.
// Only their first lines differ. One that states no status claims an optimum.
#include "io/solution/listing.hpp"

namespace denselp::io {
namespace {

// Returns false for a line that is no heading.
bool read_heading(std::string_view line, StoredSolution& stored) {
  Solution& solution = stored.solution;
  const auto written_by = [&](const char* writer) {
    stored.writer = writer;
    stored.omits_zeros = stored.writer != "Gurobi";
  };
  if (take_prefix(line, "#")) {
    line = trimmed(line);
    if (stored.writer == kAnyWriter && line.starts_with("Solution for model")) written_by("Gurobi");
    if (take_prefix(line, "Objective value ="))
      solution.objective = parse_stored<double>(trimmed(line));
  } else if (take_prefix(line, "=obj=")) {
    written_by("MIPLIB");
    solution.objective = parse_stored<double>(trimmed(line));
  } else if (line == "=infeas=") {
    written_by("MIPLIB");
    solution.status = Status::infeasible;
  } else if (take_prefix(line, "solution status:")) {
    written_by("SCIP");
    solution.status = status_in_words(line);
  } else if (take_prefix(line, "objective value:")) {
    written_by("SCIP");
    if (!is_infinity_word(trimmed(line))) solution.objective = parse_stored<double>(trimmed(line));
  } else if (line == "no solution available") {
    written_by("SCIP");
    if (solution.status == Status::optimal) solution.status = Status::numerical_failure;
  } else {
    return false;
  }
  return true;
}

std::vector<std::string_view> name_and_value(std::string_view line) {
  std::vector<std::string_view> words = words_of(line);
  const auto cost =
      std::ranges::find_if(words, [](auto word) { return word.starts_with("(obj:"); });
  words.erase(cost, words.end());
  return words;
}

bool is_name_and_number(std::string_view line) {
  const std::vector<std::string_view> words = name_and_value(line);
  if (words.size() != 2) return false;
  std::string_view number = words[1];
  take_sign(number);
  take_prefix(number, ".");
  return !number.empty() && is_digit(number[0]);
}

// A name may begin as a comment does. A list with no heading is a person's, and has comments.
bool is_entry_with_hash(std::string_view line, const StoredSolution& stored) {
  if (!line.starts_with('#') || !is_name_and_number(line)) return false;
  return line.find("(obj:") != std::string_view::npos ||
         (!is_blank(line[1]) && (stored.writer != kAnyWriter || stored.solution.objective));
}

}  // namespace

bool begins_value_list(std::string_view line) {
  StoredSolution ignored;
  return read_heading(line, ignored) || is_name_and_number(line);
}

StoredSolution read_value_list(std::string_view text) {
  StoredSolution stored{.solution = {.status = Status::optimal},
                        .writer = kAnyWriter,
                        .digits = 15,
                        .omits_zeros = true};
  const Listing columns(stored, false);
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    if (line.empty()) continue;
    if (!is_entry_with_hash(line, stored) && read_heading(line, stored)) {
      if (line.starts_with('#') || stored.column_names.empty()) continue;
      throw TextFault{line.data(), "a second solution begins here; keep one to a file"};
    }
    const std::vector<std::string_view> words = name_and_value(line);
    if (words.size() < 2) throw unexpected_line(line, stored.writer);
    columns.add_name(spanning(words.front(), words.end()[-2]));
    columns.add_value(words.back());
  }
  if (stored.writer == kAnyWriter && stored.column_names.empty())
    throw TextFault{text.data(), "the file holds no solution"};
  return stored;
}

}  // namespace denselp::io
