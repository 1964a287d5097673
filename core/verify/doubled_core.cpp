#include "core/verify/doubled_core.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/gathering.hpp"
#include "core/matrix/rearranging.hpp"
#include "denselp/model.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

using parallel::DoubledLu;
using parallel::DoubledVector;
using parallel::Op;
using parallel::rounded_up;

constexpr double kLargestDoubledContraction = 0.5;
constexpr int kMaxLongSteps = 30;
constexpr Index kColumnsBetweenPolls = 32;
constexpr double kUnderflow = 0x1p-1000;

// Column c of W, which is taken as exact. Returns the 1-norm of that column of D C W - I.
double check_inverse_column(const Matrix& core, const DoubledLu& lu, Index c,
                            std::vector<double>& reach) {
  const Index order = core.rows();
  const std::vector<double>& scales = lu.row_scales();
  DoubledVector column(order);
  column.high[c] = 1 / scales[c];
  lu.solve(Op::plain, column);
  Balls product(order);
  product.set(c, {-1 / scales[c]});
  for (Index j = 0; j < order; ++j) {
    const Ball entry = Ball{column.high[j], column.low[j]}.closed();
    if (entry.is_zero()) continue;
    reach[j] = std::max(reach[j], entry.largest());
    product.add_scaled(entry, core.storage().column(j), {0, order});
  }
  double norm = 0;
  for (Index i = 0; i < order; ++i) norm += scales[i] * product[i].closed().largest() + kUnderflow;
  return std::isnan(norm) ? kInfinity : rounded_up(norm);
}

// By an inverse, as in inverse_bound.hpp.
std::optional<InverseBound> bound_doubled_inverse(const Matrix& core, const DoubledLu& lu) {
  const Index order = core.rows();
  const int parts = parallel::parts_for(kColumnsBetweenPolls * order * order);
  std::vector<std::vector<double>> reaches(parts, std::vector<double>(order));
  double contraction = 0;
  for (Index first = 0; first < order; first += kColumnsBetweenPolls) {
    const auto worst_of = [&](int part) {
      double worst = 0;
      for (Index c = first + part; c < std::min(order, first + kColumnsBetweenPolls); c += parts)
        worst = std::max(worst, check_inverse_column(core, lu, c, reaches[part]));
      return worst;
    };
    contraction = std::max(contraction, parallel::reduce_parts(parts, worst_of, std::ranges::max));
    if (contraction > kLargestDoubledContraction) return std::nullopt;
    parallel::AmbientCheckpoint::poll();
  }
  InverseBound bound{lu.row_scales(), std::vector<double>(order)};
  for (const std::vector<double>& reach : reaches) {
    for (Index j = 0; j < order; ++j)
      bound.of_columns[j] = std::max(bound.of_columns[j], rounded_up(reach[j] / (1 - contraction)));
  }
  return bound;
}

}  // namespace

std::optional<DoubledCore> DoubledCore::of(Matrix core) {
  std::optional<DoubledLu> lu = DoubledLu::of(dense_copy(core));
  std::optional<InverseBound> bound = lu ? bound_doubled_inverse(core, *lu) : std::nullopt;
  if (!bound) return std::nullopt;
  return DoubledCore(std::move(core), std::move(*lu), std::move(*bound));
}

Balls DoubledCore::solve(Op op, const Matrix& whole, std::span<const Index> lines,
                         std::span<const double> independent, const Balls& known) const {
  const LongFloat::WorkingPrecision precision(LongSum::kBits);
  std::vector<LongSum> sides;
  std::vector<Index> place_of(op == Op::plain ? whole.rows() : whole.columns(), -1);
  for (const Index line : lines) {
    place_of[line] = std::ssize(sides);
    sides.emplace_back(independent[line]);
  }
  const auto is_read = [&](Op side, Index line) {
    return op == side ? place_of[line] >= 0 : !known[line].is_zero();
  };
  const Matrix entries = at_hand(
      whole, [&](Index i) { return is_read(Op::plain, i); },
      [&](Index j) { return is_read(Op::transposed, j); });
  for (Index j = 0; j < whole.columns(); ++j) {
    if (!is_read(Op::transposed, j)) continue;
    entries.storage().column(j).for_nonzeros([&](Index i, double entry) {
      const Index place = place_of[op == Op::plain ? i : j];
      if (place >= 0) sides[place].subtract(entry, known[op == Op::plain ? j : i]);
    });
    parallel::count_work(whole.storage().stored(j));
  }
  return refine(op, sides);
}

Balls DoubledCore::refine(Op op, const std::vector<LongSum>& sides) const {
  const Index order = core_.rows();
  const std::vector<double>& weights = op == Op::plain ? bound_.of_rows : bound_.of_columns;
  std::vector<LongFloat> solution(order);
  std::vector<double> sizes(order);
  std::vector<LongSum> residual = sides;
  double norm = 0;
  for (int steps = 0;; ++steps) {
    const double before = std::exchange(norm, 0);
    double noise = 0;
    DoubledVector step(order);
    for (Index i = 0; i < order; ++i) {
      const Ball left = ball_around(residual[i].centre(), residual[i].radius());
      if (!left.is_zero()) norm += weights[i] * left.largest() + kUnderflow;
      noise += weights[i] * residual[i].radius();
      step.high[i] = left.high, step.low[i] = left.low;
    }
    if (norm <= 8 * noise || (steps > 1 && !(norm < before)) || steps == kMaxLongSteps) break;
    lu_.solve(op, step);
    for (Index j = 0; j < order; ++j) {
      solution[j] = solution[j] + step.high[j] + step.low[j];
      sizes[j] = ball_around(solution[j], 0).largest();
    }
    residual = sides;
    for (Index j = 0; j < order; ++j) {
      core_.storage().column(j).for_nonzeros([&](Index i, double entry) {
        const auto [of_sum, of_term] = op == Op::plain ? std::pair(i, j) : std::pair(j, i);
        if (sizes[of_term] != 0)
          residual[of_sum].subtract(entry, solution[of_term], sizes[of_term]);
      });
      parallel::count_work(order);
    }
  }
  const std::vector<double>& reach = op == Op::plain ? bound_.of_columns : bound_.of_rows;
  Balls balls(order);
  for (Index j = 0; j < order && norm != 0; ++j)
    balls.set(j, ball_around(solution[j], rounded_up(reach[j] * rounded_up(norm) + kUnderflow)));
  return balls;
}

}  // namespace denselp
