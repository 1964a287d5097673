#include "parallel/dense/cholesky.hpp"

#include <lapacke.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/blas_turn.hpp"
#include "parallel/runtime/look_ahead.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp::parallel {
namespace {

constexpr double kHugePivot = 1e64;

void copy_lower(ConstMatrixView from, MatrixView to) {
  for (Index j = 0; j < from.columns; ++j)
    std::copy(from.column(j) + j, from.column(j) + from.rows, to.column(j) + j);
}

Index factor_skipping_pivots(MatrixView a, const double* least) {
  Index skipped = 0;
  for (Index j = 0; j < a.rows; ++j) {
    const Index below = a.rows - j;
    for (Index k = 0; k < j; ++k) {
      if (a(j, k) != 0) add_scaled(below, -a(j, k), &a(j, k), &a(j, j));
    }
    const bool sound = a(j, j) > least[j];
    const double root = sound ? std::sqrt(a(j, j)) : kHugePivot;
    for (Index i = j + 1; i < a.rows; ++i) a(i, j) = sound ? a(i, j) / root : 0;
    a(j, j) = root;
    skipped += sound ? 0 : 1;
  }
  return skipped;
}

// LAPACK stops at a bad pivot, so a block that has one is done again by hand.
Index factor_block(MatrixView a, const double* least, MatrixView spare) {
  const ThreadBudget budget(1);
  const BlasTurn turn;
  copy_lower(a, spare);
  bool sound = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', blas_size(a.rows), a.data,
                                   blas_size(a.stride)) == 0;
  for (Index j = 0; sound && j < a.rows; ++j) sound = a(j, j) * a(j, j) > least[j];
  if (sound) return 0;
  copy_lower(spare.block({0, a.rows}, {0, a.rows}), a);
  return factor_skipping_pivots(a, least);
}

// Takes a factored panel out of those columns, in some of the rows from their diagonal down.
void subtract_panel(MatrixView a, Range panel, Range columns, Range rows) {
  if (rows.begin == columns.begin) {
    syrk(-1.0, a.block(columns, panel), 1.0, a.block(columns, columns));
    rows.begin = columns.end;
  }
  gemm(-1, Op::plain, a.block(rows, panel), Op::transposed, a.block(columns, panel), 1,
       a.block(rows, columns));
}

}  // namespace

Index factor_cholesky(MatrixView a, double tolerance, const Checkpoint& checkpoint) {
  std::vector<double> least(a.rows);
  for (Index j = 0; j < a.rows; ++j) least[j] = std::max(0.0, tolerance * a(j, j));
  return factor_cholesky(a, least, checkpoint);
}

Index factor_cholesky(MatrixView a, const std::vector<double>& least,
                      const Checkpoint& checkpoint) {
  const Index n = a.rows;
  if (n == 0) return 0;
  const Index width = std::min(n, panel_width(n));
  DenseMatrix spare(width, width);
  Index skipped = 0;
  TaskGraph graph;
  const auto factor = [&](Range panel, TaskGraph::Task after) {
    const auto square = static_cast<double>(panel.size() * panel.size());
    const TaskGraph::Task corner =
        graph.add({after}, square * static_cast<double>(width), [&, panel] {
          skipped += factor_block(a.block(panel, panel), &least[panel.begin], spare.view());
        });
    return graph.add_each({corner}, pieces_of({panel.end, n}, threads(), 48), square,
                          [=](Range rows) {
                            divide_by_transposed_lower(a.block(panel, panel), a.block(rows, panel));
                          });
  };
  const auto update = [&](Range panel, Range columns, Index pieces,
                          const std::vector<TaskGraph::Task>& after) {
    return graph.add_each(after, pieces_of({columns.begin, n}, pieces, columns.size()),
                          static_cast<double>(2 * width * columns.size()),
                          [=](Range rows) { subtract_panel(a, panel, columns, rows); });
  };
  add_with_look_ahead(n, n, factor, update);
  graph.run(checkpoint);
  return skipped;
}

std::vector<double> pivots_by_size(MatrixView a, double least) {
  const ThreadBudget budget(1);
  const BlasTurn turn;
  std::vector<lapack_int> order(a.rows);
  std::vector<double> room(2 * a.rows);
  lapack_int rank = 0;
  LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'L', blas_size(a.rows), a.data, blas_size(a.stride),
                      order.data(), &rank, least, room.data());
  std::vector<double> pivots(rank);
  for (Index j = 0; j < rank; ++j) pivots[j] = a(j, j) * a(j, j);
  return pivots;
}

void solve_cholesky(ConstMatrixView factor, double* b) {
  solve_triangular(Triangle::lower, Op::plain, factor, as_column(b, factor.rows));
  solve_triangular(Triangle::lower, Op::transposed, factor, as_column(b, factor.rows));
}

}  // namespace denselp::parallel
