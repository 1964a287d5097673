// What the readers of other solvers' files share: lines of words, and entries added one by one.
#pragma once

#include <array>

#include "io/solution/formats.hpp"
#include "io/text/encoding.hpp"

namespace denselp::io {

inline std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  while (!trimmed(line).empty()) words.push_back(take_word(line));
  return words;
}

// The words from `first` to `last` with the blanks between them, for a name that holds some.
inline std::string_view spanning(std::string_view first, std::string_view last) {
  return {first.begin(), last.end()};
}

inline TextFault unexpected_line(std::string_view line, std::string_view writer) {
  return {line.data(),
          fmt::format("{} is not a line of a solution by {}", in_quotes(trimmed(line)), writer)};
}

inline TextFault cut_off(std::string_view text) {
  return {&trimmed(text).back(), "the solution ends early; it may be cut off"};
}

// The rows or the columns of a stored solution.
class Listing {
 public:
  Listing(StoredSolution& stored, bool rows) : stored_(stored), rows_(rows) {}

  void add_name(std::string_view name) const {
    (rows_ ? stored_.row_names : stored_.column_names).emplace_back(name);
  }
  void add_value(std::string_view word) const {
    (rows_ ? stored_.solution.activities : stored_.solution.values)
        .push_back(parse_stored<double>(word));
  }
  void add_multiplier(std::string_view word) const {
    (rows_ ? stored_.solution.duals : stored_.solution.reduced_costs)
        .push_back(parse_stored<double>(word));
  }
  // `words` are the format's for basic, upper and free. Any other means lower.
  void add_status(std::string_view word, std::array<std::string_view, 3> words) const {
    if (!stored_.solution.basis) stored_.solution.basis.emplace();
    const BasisStatus status = word == words[0]   ? BasisStatus::basic
                               : word == words[1] ? BasisStatus::upper
                               : word == words[2] ? BasisStatus::free
                                                  : BasisStatus::lower;
    (rows_ ? stored_.solution.basis->rows : stored_.solution.basis->columns).push_back(status);
  }

 private:
  StoredSolution& stored_;
  bool rows_;
};

}  // namespace denselp::io
