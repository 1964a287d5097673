// The lower triangle of G = sum of (w_j R a_j)(w_j R a_j)' over chosen columns a_j, with R
// diagonal: order^2 flops a column, in syrk. Columns are scaled into a block that stays in cache,
// so the matrix is read once and never copied whole. In single precision it runs twice as fast.
//
// A small G is summed by each thread over its own share of the columns. A large one is left to the
// threaded BLAS.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "parallel/dense/dense_matrix.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/vector/entries.hpp"

namespace denselp::parallel {

struct WeightedColumn {
  Entries entries;
  double weight;
};

// out = the weighted column times the scales, entry by entry. A sparse one is written out.
void scale_column(Index size, WeightedColumn column, const double* scale, float* out);
void scale_column(Index size, WeightedColumn column, const double* scale, double* out);

struct GramColumns {
  using Take = std::function<void(Index, WeightedColumn)>;
  static GramColumns of(std::span<const WeightedColumn> columns);

  Index count;
  // Calls take(c, column) for each c of the range. Several threads call it at once.
  std::function<void(Range, const Take&)> read;
};

template <class Real>
class Gram {
 public:
  // Overwrites the lower triangle of `out`, or with `add` adds to it.
  void compute(const GramColumns& columns, const double* row_scale, MatrixView out, bool add,
               const Checkpoint& checkpoint);

 private:
  struct Workspace {
    Dense<Real> block;
    Dense<Real> sum;
  };
  std::vector<Workspace> workspaces_;  // kept, because fresh pages are slow
};

}  // namespace denselp::parallel
