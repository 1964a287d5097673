#include "core/matrix/block_products.hpp"

#include <algorithm>

#include "core/matrix/column_pass.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

using parallel::ConstMatrixView;
using parallel::DenseMatrix;
using parallel::MatrixView;
using parallel::Op;

constexpr Index kWidestRun = 256;

// Calls sparse(j) for each sparse column, and dense(run, entries) for each run of dense ones that
// lie at equal distances in memory.
template <class Sparse, class Dense>
void for_runs(const Matrix& a, std::span<const Index> columns, const Sparse& sparse,
              const Dense& dense) {
  const auto entries = [&](Index c) { return a.storage().column(columns[c]); };
  for (Index first = 0, end = 0; first < std::ssize(columns); first = end) {
    end = first + 1;
    if (!entries(first).dense()) {
      sparse(columns[first]);
      continue;
    }
    Index stride = a.rows();
    for (; end < std::min(std::ssize(columns), first + kWidestRun) && entries(end).dense(); ++end) {
      const Index distance = entries(end).values - entries(end - 1).values;
      if (end == first + 1 ? distance < a.rows() || distance > 4 * a.rows() + 64
                           : distance != stride)
        break;
      stride = distance;
    }
    dense(columns.subspan(first, end - first),
          ConstMatrixView{entries(first).values, a.rows(), end - first, stride});
  }
}

std::span<const Index> own_among(const Matrix& a, std::span<const Index> columns) {
  const Range own = a.storage().own_columns();
  return {std::ranges::lower_bound(columns, own.begin), std::ranges::lower_bound(columns, own.end)};
}

void copy_scaled(Index size, double factor, const double* from, double* to) {
  for (Index p = 0; p < size; ++p) to[p] = factor * from[p];
}

}  // namespace

void add_block_product(const ScaledMatrix& a, std::span<const Index> columns, ConstMatrixView x,
                       MatrixView y) {
  const Index depth = x.rows;
  DenseMatrix sums(depth, a.rows());
  DenseMatrix weights(depth, kWidestRun);
  for_runs(
      a.unscaled, own_among(a.unscaled, columns),
      [&](Index j) {
        a.unscaled.storage().column(j).for_nonzeros([&](Index i, double entry) {
          parallel::add_scaled(depth, entry * a.column_scale[j], x.column(j), sums.column(i));
        });
      },
      [&](std::span<const Index> run, ConstMatrixView entries) {
        for (Index c = 0; c < entries.columns; ++c)
          copy_scaled(depth, a.column_scale[run[c]], x.column(run[c]), weights.column(c));
        parallel::for_ranges(a.rows(), entries.columns * depth / 8, [&](Range rows) {
          const parallel::ThreadBudget budget(1);
          parallel::gemm(1, Op::plain, weights.view().column_range({0, entries.columns}),
                         Op::transposed, entries.row_range(rows), 1,
                         sums.view().column_range(rows));
        });
      });
  if (const parallel::Processes* const processes = processes_of(a.unscaled))
    processes->sum({sums.column(0), sums.column(a.rows())});
  for (Index i = 0; i < a.rows(); ++i)
    parallel::add_scaled(depth, a.row_scale[i], sums.column(i), y.column(i));
}

void transposed_block_product(const ScaledMatrix& a, std::span<const Index> columns,
                              ConstMatrixView y, MatrixView x) {
  const Index depth = y.rows;
  DenseMatrix weights(depth, a.rows());
  for (Index i = 0; i < a.rows(); ++i)
    copy_scaled(depth, a.row_scale[i], y.column(i), weights.column(i));
  columns = own_among(a.unscaled, columns);
  const Index work_each = depth * a.unscaled.storage().stored() / (8 * a.columns() + 1) + depth;
  parallel::for_ranges(std::ssize(columns), work_each, [&](Range share) {
    const parallel::ThreadBudget budget(1);
    DenseMatrix sums(depth, kWidestRun);
    for_runs(
        a.unscaled, columns.subspan(share.begin, share.size()),
        [&](Index j) {
          std::fill_n(x.column(j), depth, 0.0);
          a.unscaled.storage().column(j).for_nonzeros([&](Index i, double entry) {
            parallel::add_scaled(depth, entry * a.column_scale[j], weights.column(i), x.column(j));
          });
        },
        [&](std::span<const Index> run, ConstMatrixView entries) {
          parallel::gemm(1, Op::plain, weights.view(), Op::plain, entries, 0,
                         sums.view().column_range({0, entries.columns}));
          for (Index c = 0; c < entries.columns; ++c)
            copy_scaled(depth, a.column_scale[run[c]], sums.column(c), x.column(run[c]));
        });
  });
  share_by_column(a.unscaled.storage(), std::span(x.data, x.stride * x.columns), x.stride);
}

}  // namespace denselp
