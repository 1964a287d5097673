// A matrix M under Jordan exchanges, held as M = T + U V' so that its updates run in dgemm.
//
// Exchanging row r and column q of y = M x, with p = M[r, q], gives
//     M' = (M with row r and column q zeroed) + u v',
//     u = column q with u[r] = 1,      v = -(row r) / p with v[q] = 1 / p.
// The pair (u, v) joins U and V, and `flush` adds the k pairs to T in one product of 2 m n k flops.
// Until then a row costs O(k n) and a column O(k m).
//
// Zeroing a row of T misses the cache at every entry. Where p is moderate the row is left in place,
// and u[r] = 1 + p cancels it instead, which costs the digits of p.
//
// Rows and columns are treated alike. An index on one axis names a *line*, whose entries lie along
// the other axis. Operations that take a Range may run side by side on disjoint ranges.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "parallel/dense/dense_matrix.hpp"

namespace denselp::parallel {

enum Axis { kRows, kColumns };
constexpr Axis other(Axis axis) { return axis == kRows ? kColumns : kRows; }

struct WeightedLine {
  Index index;
  double weight;
};

class DeferredMatrix {
 public:
  static constexpr Index kGreatestDepth = 128;
  // Computed entries below this are rounding noise; zeroing them keeps a sparse matrix sparse.
  static constexpr double kNoise = 1e-14;

  DeferredMatrix() = default;
  DeferredMatrix(DenseMatrix base, Index depth);

  Index extent(Axis axis) const { return axis == kRows ? base_.rows() : base_.columns(); }
  Index pending() const { return pending_; }
  bool full() const { return pending_ == depth_; }

  // out[range] = the weighted sum of those lines, whose entries lie `along` that axis.
  void combine(Axis along, std::span<const WeightedLine> lines, Range range, double* out) const;

  // An exchange: load the pivot row and column, apply it to every range of both axes, commit.
  void load_line(Axis along, Index line, Range range);
  const double* pivot_line(Axis along) const { return factors_[along].column(pending_); }
  void apply_exchange(std::array<Index, 2> at, double pivot, Axis along, Range range);
  void commit_exchange(std::array<Index, 2> at, double pivot);

  void flush();

  // These need a flushed matrix. `remove` moves the last line into the place of the given one.
  ConstMatrixView flushed() const { return base_.view(); }
  void remove(Axis axis, Index index);

 private:
  Index flush_sparse_pairs();

  DenseMatrix base_;
  std::array<DenseMatrix, 2> factors_;  // U and V, by the axis that their columns lie along
  Index depth_ = 0;
  Index pending_ = 0;
};

}  // namespace denselp::parallel
