#include "parallel/lu.hpp"

#include <lapacke.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "parallel/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kPanelWidth = 192;
constexpr Index kSmallestThreadedPanel = 128 * 128;

}  // namespace

// LAPACK's blocked algorithm, spelt out so that it can stop between panels.
Lu::Lu(DenseMatrix a, const Checkpoint& checkpoint) : factors_(std::move(a)), swaps_(size()) {
  const Index n = size();
  const MatrixView f = factors_.view();
  for (Index first = 0; first < n;) {
    const auto left = static_cast<double>(n - first);
    const bool last = 2 * left * left * left / 3 < kFlopsBetweenCheckpoints;
    const Range panel{first, last ? n : first + kPanelWidth};
    const Range rest{panel.end, n};
    {
      const ThreadBudget budget((n - first) * panel.size() < kSmallestThreadedPanel ? 1
                                                                                    : threads());
      const auto turn = take_blas_turn();
      const int info =
          LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, blas_size(n - first), blas_size(panel.size()),
                              &f(first, first), blas_size(f.stride), &swaps_[first]);
      if (info < 0) throw std::logic_error("dgetrf refused an argument");  // positive: singular
    }
    for (Index i = first; i < panel.end; ++i) swaps_[i] += blas_size(first) - 1;
    swap_rows(panel, Op::plain, f.column_range({0, first}));
    swap_rows(panel, Op::plain, f.column_range(rest));
    solve_triangular(Triangle::unit_lower, Op::plain, f.block(panel, panel), f.block(panel, rest));
    const auto strip = static_cast<Index>(kFlopsBetweenCheckpoints / (2 * left * kPanelWidth)) + 1;
    for (Index j = rest.begin; j < n; j += strip) {
      const Range columns{j, std::min(n, j + strip)};
      gemm(-1, Op::plain, f.block(rest, panel), Op::plain, f.block(panel, columns), 1,
           f.block(rest, columns));
      checkpoint();
    }
    first = panel.end;
  }
}

std::vector<Index> Lu::pivot_rows() const {
  std::vector<Index> rows(size());
  std::iota(rows.begin(), rows.end(), 0);
  for (Index i = 0; i < size(); ++i) std::swap(rows[i], rows[swaps_[i]]);
  return rows;
}

void Lu::swap_rows(Range steps, Op op, MatrixView b) const {
  for_ranges(b.columns, 4 * steps.size(), [&](Range columns) {
    for (Index j = columns.begin; j < columns.end; ++j) {
      for (Index s = 0; s < steps.size(); ++s) {
        const Index i = op == Op::plain ? steps.begin + s : steps.end - 1 - s;
        std::swap(b(i, j), b(swaps_[i], j));
      }
    }
  });
}

void Lu::solve(Op op, MatrixView b) const {
  if (op == Op::plain) {
    swap_rows({0, size()}, op, b);
    solve_triangular(Triangle::unit_lower, op, factors_.view(), b);
    solve_triangular(Triangle::upper, op, factors_.view(), b);
  } else {
    solve_triangular(Triangle::upper, op, factors_.view(), b);
    solve_triangular(Triangle::unit_lower, op, factors_.view(), b);
    swap_rows({0, size()}, op, b);
  }
}

}  // namespace denselp::parallel
