// A sparse matrix by its rows or by its columns, built one line after another.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "parallel/vector/entries.hpp"

namespace denselp::parallel {

class CompressedLines {
 public:
  Index lines() const { return std::ssize(start_) - 1; }
  Index nonzeros() const { return std::ssize(values_); }
  // Its indices ascend only if they were added so, or if the matrix comes from `transposed`.
  Entries operator[](Index line) const {
    static constexpr std::int32_t kNoIndex = 0;  // a null pointer would mean a dense line
    return {values_.data() + start_[line], at_.empty() ? &kNoIndex : at_.data() + start_[line],
            start_[line + 1] - start_[line]};
  }

  void reserve(Index nonzeros) {
    at_.reserve(nonzeros);
    values_.reserve(nonzeros);
  }
  void add(Index index, double value) {
    at_.push_back(static_cast<std::int32_t>(index));
    values_.push_back(value);
  }
  void end_line() { start_.push_back(nonzeros()); }

  // Replaces each index i by new_index[i], and drops the entry where that is negative.
  void renumber(const std::vector<Index>& new_index);
  // Every index must be below `length`.
  CompressedLines transposed(Index length) const;
  // The same for lines held elsewhere, whose entries for_entries(line, visit) passes to visit.
  template <class ForEntries>
  static CompressedLines across(Index lines, Index length, const ForEntries& for_entries) {
    CompressedLines result;
    std::vector<Index>& start = result.start_;
    start.assign(length + 1, 0);
    for (Index line = 0; line < lines; ++line)
      for_entries(line, [&](Index index, double /*value*/) { ++start[index + 1]; });
    std::partial_sum(start.begin(), start.end(), start.begin());
    result.at_.resize(start.back());
    result.values_.resize(start.back());
    std::vector<Index> next = start;
    for (Index line = 0; line < lines; ++line) {
      for_entries(line, [&](Index index, double value) {
        const Index place = next[index]++;
        result.at_[place] = static_cast<std::int32_t>(line);
        result.values_[place] = value;
      });
    }
    return result;
  }

 private:
  std::vector<Index> start_{0};
  std::vector<std::int32_t> at_;
  std::vector<double> values_;
};

// y += alpha x, and x'y, for a dense x or one whose indices ascend.
void add_scaled(double alpha, Entries x, double* y);
double dot(Entries x, const double* y);

}  // namespace denselp::parallel
