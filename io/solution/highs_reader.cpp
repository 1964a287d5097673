#include "io/solution/listing.hpp"

namespace denselp::io {
namespace {

enum class Part { values, multipliers, basis };

// The entries after a line such as "# Columns 3". A negative count lists the nonzeros alone.
void read_block(std::string_view& rest, const std::vector<std::string_view>& heading, Part part,
                StoredSolution& stored, std::string_view text) {
  const Listing listing(stored, heading[1] == "Rows");
  const double count = parse_coefficient<double>(heading[2]);
  const bool sparse = count < 0 || heading.back() == "sparse";
  stored.omits_zeros = stored.omits_zeros || sparse;
  for (Index read = 0; static_cast<double>(read) < std::abs(count);) {
    if (rest.empty()) throw cut_off(text);
    const std::string_view line = take_line(rest);
    std::vector<std::string_view> words = words_of(line);
    if (part == Part::basis &&
        std::ranges::all_of(words,
                            [](auto word) { return word.size() == 1 && is_digit(word[0]); }) &&
        static_cast<double>(words.size()) == count) {
      for (const std::string_view word : words)
        listing.add_status(word, {"1", "2", "3"});  // version 1
      return;
    }
    if (words.empty()) continue;
    if (sparse) words.pop_back();
    if (words.size() < 2) throw unexpected_line(line, "HiGHS");
    if (part == Part::values) {
      listing.add_name(spanning(words.front(), words.end()[-2]));
      listing.add_value(words.back());
    }
    if (part == Part::basis && stored.solution.values.empty())
      listing.add_name(spanning(words.front(), words.end()[-2]));
    if (part == Part::multipliers) listing.add_multiplier(words.back());
    if (part == Part::basis) listing.add_status(words.back(), {"1", "2", "3"});
    ++read;
  }
}

}  // namespace

StoredSolution read_highs_solution(std::string_view text) {
  StoredSolution stored{.writer = "HiGHS", .digits = 13};
  std::string_view rest = trimmed(text);
  const bool basis_alone = trimmed(take_line(rest)) != "Model status";
  rest = trimmed(rest);
  stored.solution.status = basis_alone ? Status::optimal : status_in_words(take_line(rest));
  Part part = basis_alone ? Part::basis : Part::values;
  while (!rest.empty()) {
    const std::vector<std::string_view> words = words_of(take_line(rest));
    if (words.size() < 2) continue;
    if (words[0] == "Objective") stored.solution.objective = parse_stored<double>(words[1]);
    if (words[0] != "#") continue;
    if (words[1] == "Dual") part = Part::multipliers;
    if (words[1] == "Basis") part = Part::basis;
    if (words.size() >= 3 && (words[1] == "Columns" || words[1] == "Rows"))
      read_block(rest, words, part, stored, text);
  }
  return stored;
}

StoredSolution read_highs_table(std::string_view text) {
  constexpr std::string_view kStatus = "Model status:";
  StoredSolution stored{.writer = "HiGHS", .digits = 6};
  const std::size_t status_at = find_in(text, kStatus);
  if (status_at == std::string_view::npos) throw cut_off(text);
  std::string_view ending = text.substr(status_at + kStatus.size());
  stored.solution.status = status_in_words(take_line(ending));
  if (stored.solution.status != Status::optimal) return stored;  // its columns may be blank
  if (ending = trimmed(ending); take_prefix(ending, "Objective value:"))
    stored.solution.objective = parse_stored<double>(take_word(ending));
  if (ending = trimmed(ending); !ending.empty()) throw unexpected_line(take_line(ending), "HiGHS");
  bool rows = false;
  for (std::string_view rest = text.substr(0, status_at); !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    const std::vector<std::string_view> words = words_of(line);
    if (words.empty() || words[0] == "Index" || line == "Columns") continue;
    if (line == "Rows") {
      rows = true;
    } else {
      // Index, an optional status, two bounds, the value, the multiplier and the name.
      const bool has_basis =
          words.size() > 1 && words[1].size() == 2 && words[1][0] >= 'A' && words[1][0] <= 'Z';
      const std::size_t value = has_basis ? 4 : 3;
      if (words.size() < value + 3) throw unexpected_line(line, "HiGHS");
      const Listing listing(stored, rows);
      if (has_basis) listing.add_status(words[1], {"BS", "UB", "FR"});
      listing.add_value(words[value]);
      listing.add_multiplier(words[value + 1]);
      listing.add_name(spanning(words[value + 2], words.back()));
    }
  }
  return stored;
}

}  // namespace denselp::io
