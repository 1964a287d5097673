#include "parallel/dense/lu.hpp"

#include <lapacke.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "parallel/runtime/blas_turn.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kPanelWidth = 192;

// One thread factors a panel of this width. The products between narrower ones pay on many.
Index narrow_panel() { return threads() > 4 ? 16 : 32; }

}  // namespace

// LAPACK's blocked algorithm, spelt out so that it can stop between panels.
Lu::Lu(DenseMatrix a, const Checkpoint& checkpoint) : factors_(std::move(a)), swaps_(size()) {
  const Index m = factors_.rows();
  const Index n = size();
  const MatrixView f = factors_.view();
  for (Index first = 0; first < n;) {
    const auto height = static_cast<double>(m - first);
    const auto left = static_cast<double>(n - first);
    const bool last =
        n - first <= kPanelWidth || left * left * (height - left / 3) < kFlopsBetweenCheckpoints;
    const Range panel{first, last ? n : first + kPanelWidth};
    const Range rest{panel.end, n};
    const Range below{panel.end, m};
    factor_panel(panel);
    swap_rows(panel, Op::plain, f.column_range({0, first}));
    swap_rows(panel, Op::plain, f.column_range(rest));
    solve_triangular(Triangle::unit_lower, Op::plain, f.block(panel, panel), f.block(panel, rest));
    const auto strip =
        static_cast<Index>(kFlopsBetweenCheckpoints / (2 * height * kPanelWidth)) + 1;
    for (Index j = rest.begin; j < n; j += strip) {
      const Range columns{j, std::min(n, j + strip)};
      gemm(-1, Op::plain, f.block(below, panel), Op::plain, f.block(panel, columns), 1,
           f.block(below, columns));
      checkpoint();
    }
    first = panel.end;
  }
}

// By halves (Toledo), since OpenBLAS's dgetrf leaves its other threads waiting for the row swaps.
void Lu::factor_panel(Range panel) {
  const MatrixView f = factors_.view();
  if (panel.size() <= narrow_panel()) {
    const ThreadBudget budget(1);
    const BlasTurn turn;
    const int info = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, blas_size(f.rows - panel.begin),
                                         blas_size(panel.size()), &f(panel.begin, panel.begin),
                                         blas_size(f.stride), &swaps_[panel.begin]);
    if (info < 0) throw std::logic_error("dgetrf refused an argument");  // positive: singular
    for (Index i = panel.begin; i < panel.end; ++i) swaps_[i] += blas_size(panel.begin) - 1;
    return;
  }
  const Range left{panel.begin, panel.begin + round_up(panel.size() / 2, 16)};
  const Range right{left.end, panel.end};
  const Range below{left.end, f.rows};
  factor_panel(left);
  for_ranges(right.size(), left.size() * left.size() / 8, [&](Range share) {
    const ThreadBudget budget(1);
    const Range columns{right.begin + share.begin, right.begin + share.end};
    swap_rows(left, Op::plain, f.column_range(columns));
    solve_triangular(Triangle::unit_lower, Op::plain, f.block(left, left), f.block(left, columns));
  });
  gemm(-1, Op::plain, f.block(below, left), Op::plain, f.block(left, right), 1,
       f.block(below, right));
  factor_panel(right);
  swap_rows(right, Op::plain, f.column_range(left));
}

std::vector<Index> Lu::pivot_rows() const {
  std::vector<Index> rows(factors_.rows());
  std::iota(rows.begin(), rows.end(), 0);
  for (Index i = 0; i < size(); ++i) std::swap(rows[i], rows[swaps_[i]]);
  rows.resize(size());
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

// Threads that each have columns of their own never wait for one another.
void Lu::solve(Op op, MatrixView b) const {
  const int parts = parts_for(size() * size() / 16 * b.columns);
  if (b.columns < 2 * kShareGrain * parts) return solve_together(op, b);
  for_parts(parts, [&](int part) {
    const ThreadBudget budget(1);
    solve_together(op, b.column_range(share(b.columns, part, parts)));
  });
}

void Lu::solve_together(Op op, MatrixView b) const {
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
