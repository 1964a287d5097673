#include "parallel/sparse/compressed_lines.hpp"

#include "parallel/vector/vector_kernels.hpp"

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
  return across(lines(), length, [&](Index line, const auto& visit) {
    for (Index e = start_[line]; e < start_[line + 1]; ++e) visit(at_[e], values_[e]);
  });
}

void add_scaled(double alpha, Entries x, double* __restrict y) {
  x.for_pieces([&](Entries piece, Index first) {
    if (piece.dense()) return add_scaled(piece.size, alpha, piece.values, y + first);
    for (Index e = 0; e < piece.size; ++e) y[piece.at[e]] += alpha * piece.values[e];
  });
}

double dot(Entries x, const double* y) {
  double even = 0;  // two sums hide the latency of an addition
  double odd = 0;
  x.for_pieces([&](Entries piece, Index first) {
    if (piece.dense()) {
      even += dot(piece.size, piece.values, y + first);
      return;
    }
    Index e = 0;
    for (; e + 1 < piece.size; e += 2) {
      even += piece.values[e] * y[piece.at[e]];
      odd += piece.values[e + 1] * y[piece.at[e + 1]];
    }
    if (e < piece.size) even += piece.values[e] * y[piece.at[e]];
  });
  return even + odd;
}

}  // namespace denselp::parallel
