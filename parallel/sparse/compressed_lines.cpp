#include "parallel/sparse/compressed_lines.hpp"

#include <numeric>
#include <utility>

#include "parallel/vector_kernels.hpp"

namespace denselp::parallel {

void CompressedLines::renumber(const std::vector<Index>& new_index) {
  Index kept = 0;
  for (Index line = 0, e = 0; line < lines(); ++line) {
    for (; e < start_[line + 1]; ++e) {
      const Index index = new_index[at_[e]];
      if (index < 0) continue;
      at_[kept] = static_cast<std::int32_t>(index);
      values_[kept++] = values_[e];
    }
    start_[line + 1] = kept;
  }
  at_.resize(kept);
  values_.resize(kept);
}

CompressedLines CompressedLines::transposed(Index length) const {
  CompressedLines result;
  result.start_.assign(length + 1, 0);
  for (const std::int32_t index : at_) ++result.start_[index + 1];
  std::partial_sum(result.start_.begin(), result.start_.end(), result.start_.begin());
  result.at_.resize(at_.size());
  result.values_.resize(values_.size());
  std::vector<Index> next = result.start_;
  for (Index line = 0; line < lines(); ++line) {
    for (Index e = start_[line]; e < start_[line + 1]; ++e) {
      const Index place = next[at_[e]]++;
      result.at_[place] = static_cast<std::int32_t>(line);
      result.values_[place] = values_[e];
    }
  }
  return result;
}

void add_scaled(double alpha, Entries x, double* __restrict y) {
  if (x.dense()) return add_scaled(x.size, alpha, x.values, y);
#pragma GCC unroll 4
  for (Index e = 0; e < x.size; ++e) y[x.at[e]] += alpha * x.values[e];
}

double dot(Entries x, const double* y) {
  if (x.dense()) return dot(x.size, x.values, y);
  double even = 0;  // two sums hide the latency of an addition
  double odd = 0;
  Index e = 0;
  for (; e + 1 < x.size; e += 2) {
    even += x.values[e] * y[x.at[e]];
    odd += x.values[e + 1] * y[x.at[e + 1]];
  }
  return even + odd + (e < x.size ? x.values[e] * y[x.at[e]] : 0);
}

}  // namespace denselp::parallel
