#include "parallel/dense/lu.hpp"

#include <lapacke.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "parallel/runtime/blas_turn.hpp"
#include "parallel/runtime/look_ahead.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kNarrowPanel = 16;  // which LAPACK factors

std::pair<Range, Range> halves_of(Range panel) {
  const Index middle = panel.begin + round_up(panel.size() / 2, kNarrowPanel);
  return {{panel.begin, middle}, {middle, panel.end}};
}

}  // namespace

Lu::Lu(DenseMatrix a, const Checkpoint& checkpoint) : factors_(std::move(a)), swaps_(size()) {
  const Index n = size();
  if (n == 0) return;
  TaskGraph graph;
  add_with_look_ahead(
      factors_.rows(), n, [&](Range panel, Task after) { return add_panel(graph, panel, after); },
      [&](Range panel, Range columns, Index pieces, const std::vector<Task>& after) {
        return add_update(graph, panel, columns, pieces, after);
      });
  graph.run(checkpoint);
  // A panel gets the later panels' swaps only now, when no update reads it.
  const Index width = panel_width(n);
  const int parts = parts_for(n * std::max<Index>(0, n - width));
  for_parts(parts, [&](int part) {
    const ThreadBudget budget(1);
    for (Index j = part; j < n; j += parts)
      swap_rows({std::min(n, round_up(j + 1, width)), n}, Op::plain,
                factors_.view().column_range({j, j + 1}));
  });
}

// It is one task where the update beside it takes as long. Otherwise the threads share its
// products.
Lu::Task Lu::add_panel(TaskGraph& graph, Range panel, Task after) {
  const Index height = factors_.rows() - panel.begin;
  const auto flops = static_cast<double>(height * panel.size() * panel.size());
  const bool is_hidden = size() - panel.end >= panel_width(size()) * (threads() - 1) &&
                         flops < kFlopsBetweenCheckpoints;
  if (panel.size() <= kNarrowPanel || is_hidden || height * panel.size() < kWorkPerRegionPart / 4)
    return graph.add({after}, flops, [=, this] { factor_panel(panel); });
  const auto [left, right] = halves_of(panel);
  const Task updated = add_update(graph, left, right, threads(), {add_panel(graph, left, after)});
  return graph.add({add_panel(graph, right, updated)}, 0, [this, left = left, right = right] {
    swap_rows(right, Op::plain, factors_.view().column_range(left));
  });
}

Lu::Task Lu::add_update(TaskGraph& graph, Range panel, Range columns, Index pieces,
                        const std::vector<Task>& after) {
  const auto entries = static_cast<double>(panel.size() * columns.size());
  const Task solved = graph.add(after, entries * static_cast<double>(panel.size()),
                                [=, this] { solve_for_upper(panel, columns); });
  return graph.add_each({solved}, pieces_of({panel.end, factors_.rows()}, pieces, 48), 2 * entries,
                        [=, this](Range rows) { subtract_panel(panel, columns, rows); });
}

// By halves (Toledo, "Locality of reference in LU decomposition with partial pivoting", 1997).
void Lu::factor_panel(Range panel) {
  const MatrixView f = factors_.view();
  if (panel.size() <= 2 * kNarrowPanel) {
    const BlasTurn turn;
    const int info = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, blas_size(f.rows - panel.begin),
                                         blas_size(panel.size()), &f(panel.begin, panel.begin),
                                         blas_size(f.stride), &swaps_[panel.begin]);
    if (info < 0) throw std::logic_error("dgetrf refused an argument");  // positive: singular
    for (Index i = panel.begin; i < panel.end; ++i) swaps_[i] += blas_size(panel.begin) - 1;
    return;
  }
  const auto [left, right] = halves_of(panel);
  factor_panel(left);
  solve_for_upper(left, right);
  subtract_panel(left, right, {left.end, f.rows});
  factor_panel(right);
  swap_rows(right, Op::plain, f.column_range(left));
}

void Lu::solve_for_upper(Range panel, Range columns) {
  const MatrixView f = factors_.view();
  swap_rows(panel, Op::plain, f.column_range(columns));
  solve_triangular(Triangle::unit_lower, Op::plain, f.block(panel, panel), f.block(panel, columns));
}

void Lu::subtract_panel(Range panel, Range columns, Range rows) {
  const MatrixView f = factors_.view();
  gemm(-1, Op::plain, f.block(rows, panel), Op::plain, f.block(panel, columns), 1,
       f.block(rows, columns));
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
