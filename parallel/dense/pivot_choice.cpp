#include "parallel/dense/pivot_choice.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kColumnsOfAPanel = 48;

// Leaves the multipliers of each pivot in the panel's first columns.
void eliminate_panel(DenseMatrix& a, Range panel, double least, std::vector<ChosenPivot>& pivots) {
  const Index before = std::ssize(pivots);
  for (Index j = panel.begin; j < panel.end; ++j) {
    const std::span column(a.column(j), a.rows());
    for (Index p = before; p < std::ssize(pivots); ++p) {
      add_scaled(a.rows(), -column[pivots[p].row], a.column(panel.begin + p - before),
                 column.data());
    }
    for (const ChosenPivot& pivot : pivots) column[pivot.row] = 0;
    const auto best = std::ranges::max_element(column, {}, [](double x) { return std::abs(x); });
    if (!(std::abs(*best) >= least)) continue;
    const Index row = best - column.begin();
    std::ranges::transform(column, a.column(panel.begin + std::ssize(pivots) - before),
                           [pivot = *best](double x) { return x / pivot; });
    pivots.push_back({row, j});
  }
}

}  // namespace

std::vector<ChosenPivot> choose_pivots(DenseMatrix a, double least) {
  std::vector<ChosenPivot> pivots;
  for (Index first = 0; first < a.columns() && std::ssize(pivots) < a.rows();
       first += kColumnsOfAPanel) {
    const Range rest{std::min(a.columns(), first + kColumnsOfAPanel), a.columns()};
    const Index before = std::ssize(pivots);
    eliminate_panel(a, {first, rest.begin}, least, pivots);
    const Index count = std::ssize(pivots) - before;
    DenseMatrix lower(count, count);
    DenseMatrix upper(count, rest.size());
    for (Index p = 0; p < count; ++p) {
      const Index row = pivots[before + p].row;
      for (Index q = 0; q < p; ++q) lower(p, q) = a(row, first + q);
      for (Index j = rest.begin; j < rest.end; ++j) upper(p, j - rest.begin) = a(row, j);
    }
    solve_triangular(Triangle::unit_lower, Op::plain, lower.view(), upper.view());
    gemm(-1, Op::plain, a.view().block({0, a.rows()}, {first, first + count}), Op::plain,
         upper.view(), 1, a.view().block({0, a.rows()}, rest));
    AmbientCheckpoint::poll();
  }
  return pivots;
}

}  // namespace denselp::parallel
