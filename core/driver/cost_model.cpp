#include "core/driver/cost_model.hpp"

#include <algorithm>
#include <cmath>

#include "core/barrier/elimination_order.hpp"
#include "core/barrier/near_twins.hpp"
#include "core/barrier/sparse_border.hpp"
#include "core/model/rearranging.hpp"
#include "core/simplex/sampled_curve.hpp"
#include "core/simplex/sifting.hpp"

namespace denselp {
namespace {

// Seconds, on one thread.
constexpr double kFoldFlop = 1 / 22e9;
constexpr double kSyrkFlop = 1 / 22e9;
constexpr double kEntryRead = 1.6e-9;
constexpr double kPivotScan = 20e-9;         // for each variable
constexpr double kBarrierVariable = 150e-9;  // in each iteration
constexpr double kSiftingVariable = 100e-9;  // in each round

constexpr double kCoarseEntryRead = 0.35e-9;
constexpr double kGradientVariable = 35e-9;  // in each pass

constexpr double kSparseIterations = 22;
// The graph of a sparse factor takes a bit for each pair of rows.
constexpr double kMostGraphRowsOverShortSide = 4;

struct Shape {
  explicit Shape(const Program& program) {
    const MatrixStorage& matrix = program.matrix.unscaled.storage();
    const bool tall = program.rows() > program.columns();
    s = static_cast<double>(std::max<Index>(1, std::min(program.rows(), program.columns())));
    l = static_cast<double>(std::max<Index>({1, program.rows(), program.columns()}));
    entries = static_cast<double>(matrix.stored());
    const Range long_side =
        tall ? Range{program.columns(), program.variables()} : Range{0, program.columns()};
    for (Index k = long_side.begin; k < long_side.end; ++k) {
      kinked += program.curves[k].size() > 2 ? 1 : 0;
      lines += program.curves[k].is_line() ? 1 : 0;
    }
  }
  double fill() const { return entries / (s * l); }

  double s;
  double l;
  double entries;
  double kinked = 0;  // variables of the long side
  double lines = 0;   // fixed or free ones there
};

double pivot_seconds(double s, double l, double threads) {
  return 2 * s * l * kFoldFlop / threads + (s + l) * kPivotScan / std::sqrt(threads);
}

double simplex_seconds(const Shape& shape, double threads) {
  const auto [s, l, entries, kinked, lines] = shape;
  const double growth = shape.fill() < 0.05 ? 0.5 : std::pow(std::max(s / 1000, 0.5), 0.55);
  const double pivots = 2.9 * s * growth * (1 + std::log(l / s) / 2) * (1 + kinked / (20 * s));
  return pivots * pivot_seconds(s, l, threads);
}

double sparse_crossover_seconds(const Shape& shape, double threads) {
  return shape.s / 4 * pivot_seconds(shape.s, shape.l, threads);
}

double barrier_seconds(const Shape& shape, double twin_share, double threads) {
  const auto [s, l, stored, kinked, lines] = shape;
  const double entries = stored * (s >= NearTwins::kLeastRows ? 1 - twin_share : 1);
  const bool sparse = shape.fill() < 0.05;  // real models, which are harder and more degenerate
  const double flops = 0.75 * s * entries * (sparse ? 0 : 1) + s * s * s / 3;
  const double iteration =
      (flops * kSyrkFlop + 7 * (entries + s * s / 2) * kEntryRead) / threads + l * kBarrierVariable;
  return sparse ? kSparseIterations * iteration + sparse_crossover_seconds(shape, threads)
                : 14 * iteration;
}

// A border's models take more iterations, and their crossover has the whole matrix to work on.
void consider_border(const Matrix& matrix, bool of_dual, double threads, Estimates& estimates) {
  const auto border = SparseBorder::find(matrix);
  if (!border) return;
  const auto order = static_cast<double>(border->long_columns().size());
  const auto rows = static_cast<double>(matrix.rows());
  const double entries = order * (rows + static_cast<double>(border->factor_entries()));
  const double iteration =
      (order * order * (rows + order / 3) * kSyrkFlop + 6 * entries * kEntryRead) / threads +
      2 * (rows + static_cast<double>(matrix.columns())) * kBarrierVariable;
  if (18 * iteration >= estimates.barrier) return;
  estimates.barrier = 18 * iteration;
  estimates.barrier_on_dual = of_dual;
  estimates.form = NewtonForm::bordered;
}

void consider_sparse_factor(const Matrix& matrix, bool of_dual, const Shape& shape, double threads,
                            Estimates& estimates) {
  double assembly = 0;
  for (Index j = 0; j < matrix.columns(); ++j)
    assembly += std::pow(matrix.storage().column(j).size, 2);
  if (kSparseIterations * assembly * kEntryRead >= estimates.barrier) return;
  const EliminationOrder order(matrix);
  const double entries =
      shape.entries + static_cast<double>(order.below.size()) + std::pow(order.core_rows(), 2) / 2;
  const double iteration = (order.flops() * kSyrkFlop + 7 * entries * kEntryRead) / threads +
                           assembly * kEntryRead + 2 * shape.l * kBarrierVariable;
  const double seconds = kSparseIterations * iteration + sparse_crossover_seconds(shape, threads);
  if (seconds >= estimates.barrier) return;
  estimates.barrier = seconds;
  estimates.barrier_on_dual = of_dual;
  estimates.form = NewtonForm::sparse;
}

void consider_guess(const Shape& shape, double threads, Estimates& estimates) {
  const auto [s, l, entries, kinked, lines] = shape;
  estimates.guess_pass =
      (s * l * kCoarseEntryRead + l * kGradientVariable) / threads + s * kGradientVariable;
  const double dense = (s * s * (l + s) * kSyrkFlop + 12 * entries * kEntryRead) / threads;
  const double doubtful = 4 * std::sqrt(s + l);
  estimates.guess = 120 * estimates.guess_pass + dense +
                    doubtful * pivot_seconds(std::min(s, doubtful), doubtful, 1);
}

void consider_sifting(const Shape& shape, bool on_a_grid, double threads, Estimates& estimates) {
  const auto [s, l, entries, kinked, lines] = shape;
  const auto rows = static_cast<Index>(s);
  const auto set =
      static_cast<double>(on_a_grid ? coarse_grid_size(rows) : rows + sifting_quota(rows));
  estimates.sifting_pivots =
      on_a_grid ? 6 * s * std::max(s / 300, 1.0)
                : 6 * s * std::sqrt(std::max(s / 100, 1.0)) * std::log(l / s) + 4 * kinked;
  const double rounds = on_a_grid ? 4 : 18 + 3 * kinked / set;
  const double round =
      (entries * kEntryRead + 4 * s * s * set * kFoldFlop) / threads + l * kSiftingVariable;
  estimates.sifting =
      estimates.sifting_pivots * pivot_seconds(s, set, on_a_grid ? threads : 1) + rounds * round;
}

}  // namespace

bool is_thin(const Program& program) {
  const auto [s, l] = std::minmax({program.rows(), program.columns()});
  return l > 2 * (s + sifting_quota(s)) + 100;
}

bool is_dense(const Program& program) {
  return 4 * program.matrix.unscaled.storage().stored() >= program.rows() * program.columns();
}

Estimates estimate(const Program& program, int threads, bool may_take_barrier) {
  const Shape shape(program);
  const Matrix& matrix = program.matrix.unscaled;
  const bool thin = is_thin(program);
  // A coarser grid stands in for one-sided constraints alone.
  const bool on_a_grid =
      thin && 2 * (shape.kinked + shape.lines) < shape.s && samples_a_curve(matrix);
  const double twin_share = may_take_barrier && thin ? estimate_twin_share(matrix) : 0;
  Estimates estimates{simplex_seconds(shape, threads), barrier_seconds(shape, twin_share, threads),
                      kInfinity, 0, program.rows() > program.columns()};
  if (may_take_barrier && shape.fill() < 0.6) {
    consider_border(matrix, false, threads, estimates);
    if (has_few_long_rows(matrix)) consider_border(transposed(matrix), true, threads, estimates);
  }
  if (may_take_barrier && shape.fill() < 0.05) {
    if (static_cast<double>(program.rows()) <= kMostGraphRowsOverShortSide * shape.s)
      consider_sparse_factor(matrix, false, shape, threads, estimates);
    if (program.rows() > program.columns())
      consider_sparse_factor(transposed(matrix), true, shape, threads, estimates);
  }
  // On a grid, and in the minimax fit that twins betray, too many lines are nearly tight to guess.
  if (may_take_barrier && is_dense(program) && !on_a_grid && twin_share < 0.25)
    consider_guess(shape, threads, estimates);
  if (thin) consider_sifting(shape, on_a_grid, threads, estimates);
  return estimates;
}

}  // namespace denselp
