#include "io/solution/listing.hpp"

namespace denselp::io {

// Rows are listed only on request. They come first, and the numbering then starts again.
StoredSolution read_clp_solution(std::string_view text) {
  StoredSolution stored{.writer = "Clp", .digits = 8, .omits_zeros = true};
  text = trimmed(text);
  const std::string_view first = take_line(text);
  stored.solution.status = status_in_words(first);
  stored.solution.objective = parse_stored<double>(words_of(first).back());

  std::vector<std::vector<std::string_view>> entries;
  std::size_t rows = 0;
  for (double last = -1; !text.empty();) {
    std::string_view line = trimmed(take_line(text));
    take_prefix(line, "**");  // marks a violation
    if (line.empty()) continue;
    std::vector<std::string_view> words = words_of(line);
    if (words.size() < 4) throw unexpected_line(line, "Clp");
    const double number = parse_coefficient<double>(words[0]);
    if (number <= last) rows = entries.size();
    last = number;
    entries.push_back(std::move(words));
  }
  for (std::size_t e = 0; e < entries.size(); ++e) {
    const Listing listing(stored, e < rows);
    listing.add_name(spanning(entries[e][1], entries[e].end()[-3]));
    listing.add_value(entries[e].end()[-2]);
    listing.add_multiplier(entries[e].back());
  }
  return stored;
}

}  // namespace denselp::io
