// The parametric simplex (Gass and Saaty, "The computational algorithm for the parametric objective
// function", 1955). A ratio test on the rates of the basic values, or of the reduced costs, gives
// the interval of t in which a basis is optimal. The pivots to the next basis are those of a warm
// solve just beyond it, which also resolves degeneracy and proves the basis. If that basis's own
// interval leaves a gap, the solve is repeated inside the gap.
#include "denselp/path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/cases/basis_lines.hpp"
#include "core/control/inner_solve.hpp"
#include "core/control/monitor.hpp"
#include "core/control/settings.hpp"
#include "core/transform/equilibration.hpp"
#include "denselp/solver.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Relative to t, plus the least length over which the direction changes a datum by its own size.
constexpr double kProbeDistance = 1e-7;
constexpr double kShortestPiece = 1e-11;
constexpr double kFarthestProbe = 1e40;
// No round share of a gap, where a breakpoint would be likely.
constexpr double kIntoAGap = std::numbers::phi - 1;

// By variable, with zeros for an empty vector.
std::vector<double> joined(const Model& model, const std::vector<double>& columns,
                           const std::vector<double>& rows, const char* name) {
  for (const auto& [numbers, length] :
       {std::pair(&columns, model.columns()), {&rows, model.rows()}}) {
    if (!numbers->empty() && std::ssize(*numbers) != length)
      throw std::invalid_argument(
          fmt::format("the direction has {} {}, but needs {}", numbers->size(), name, length));
  }
  std::vector<double> all = columns;
  all.resize(model.columns());
  all.insert(all.end(), rows.begin(), rows.end());
  all.resize(model.columns() + model.rows());
  for (Index k = 0; k < std::ssize(all); ++k) {
    if (!std::isfinite(all[k]))
      throw std::invalid_argument(
          fmt::format("the direction has {} for {}", all[k], describe(model, k)));
  }
  return all;
}

double largest(const std::vector<double>& x) {
  return parallel::largest_magnitude(std::ssize(x), x.data());
}

// An optimal basis at one t, with how its solution changes.
struct Piece {
  // Narrows `valid` to where a slack, which changes at that rate, is not negative.
  void keep_nonnegative(double slack, double rate, double noise) {
    if (std::isinf(slack) || std::abs(rate) <= noise) return;
    const double zero_at = t - std::max(slack, 0.0) / rate;
    valid = rate > 0 ? Interval{std::max(valid.lower, zero_at), valid.upper}
                     : Interval{valid.lower, std::min(valid.upper, zero_at)};
  }

  double t;
  Result result;
  std::vector<double> value_rates;  // by variable, like the next
  std::vector<double> multiplier_rates;
  double slope = 0;
  Interval valid{-kInfinity, kInfinity};  // holds t
};

class PathFollower {
 public:
  PathFollower(const Model& model, const Cases& direction, const Options& options)
      : model_(model),
        n_(model.columns()),
        cost_(joined(model, direction.cost, {}, "costs")),
        lower_(joined(model, direction.column_lower, direction.row_lower, "lower bounds")),
        upper_(joined(model, direction.column_upper, direction.row_upper, "upper bounds")),
        moves_costs_(largest(cost_) > 0),
        length_(natural_length()),
        matrix_(equilibrate_all(model.matrix)),
        solver_(model),
        monitor_(options),
        relay_(options.observer) {
    if (moves_costs_ && largest(lower_) + largest(upper_) > 0)
      throw std::invalid_argument("a direction may move the costs or the bounds, but not both");
    if (options.basis) solver_.set_basis(*options.basis);
  }

  Path run(double end) {
    Path path{.moves_costs = moves_costs_};
    std::optional<Piece> piece = piece_at(0, path.beyond);
    if (!piece) return path;
    double t = 0;
    for (;;) {
      if (piece->valid.upper > t + shortest_at(t) || piece->valid.upper >= end) {
        if (path.breakpoints.empty() ||
            !is_same(*path.breakpoints.back().solution.basis, *piece->result.basis))
          path.breakpoints.push_back(breakpoint_of(*piece, t));
        t = std::min(piece->valid.upper, end);
      }
      if (std::isinf(t)) return path;
      std::optional<Piece> next = t < end ? piece_after(t, end, path.beyond) : std::nullopt;
      if (!next) break;
      piece = std::move(next);
    }
    if (path.breakpoints.empty() || path.breakpoints.back().t < t)
      path.breakpoints.push_back(breakpoint_of(*piece, t));
    return path;
  }

 private:
  double shortest_at(double t) const { return kShortestPiece * (t + length_); }

  // A solve may keep a basis that has ended, if the difference lies within its proof's interval.
  bool goes_on(const Piece& piece) const {
    return piece.valid.upper > piece.t + shortest_at(piece.t);
  }

  std::optional<Piece> piece_after(double t, double end, Status& status) {
    std::optional<Piece> piece;
    for (double distance = kProbeDistance;; distance *= 10) {
      if (distance > kFarthestProbe) {
        status = Status::numerical_failure;
        return std::nullopt;
      }
      piece = piece_at(std::min(t + distance * (t + length_), end), status);
      if (!piece || goes_on(*piece) || piece->t == end) break;
    }
    // It may be that the path turns before it ends.
    if (Status nearer = status; !piece && has_ray(status) && t + 4 * shortest_at(t) < end) {
      piece = piece_at(t + 4 * shortest_at(t), nearer);
      if (!piece || !goes_on(*piece)) return std::nullopt;
      status = nearer;
    }
    while (piece && piece->valid.lower > t + 2 * shortest_at(t)) {
      std::optional<Piece> inner = piece_at(std::lerp(t, piece->valid.lower, kIntoAGap), status);
      if (inner && !goes_on(*inner)) break;
      piece = std::move(inner);
    }
    return piece;
  }

  Options options_of_a_piece() {
    Options options = monitor_.remaining();
    options.basis.reset();
    options.crossover = true;
    options.observer = &relay_;
    return options;
  }

  // None where the solve there ends without an optimal basis.
  std::optional<Piece> piece_at(double t, Status& status) {
    try {
      if (t > 0) monitor_.check();  // a solve without pivots looks at no limit
      if (monitor_.report_due()) monitor_.report("following the path", std::nan(""), 0);
    } catch (const Stopped& stopped) {
      status = stopped.status;
      return std::nullopt;
    }
    for (Index k = 0; k < std::ssize(cost_); ++k) {
      const auto [lower, upper] = bounds_at(k, t);
      if (k < n_) solver_.set_cost(k, model_.cost[k] + t * cost_[k]);
      k < n_ ? solver_.set_column_bounds(k, lower, upper)
             : solver_.set_row_bounds(k - n_, lower, upper);
    }
    Piece piece{t, solver_.solve(options_of_a_piece())};
    monitor_.append(SolveStage{.method = Method::dual, .iterations = piece.result.iterations});
    status = piece.result.status;
    if (status != Status::optimal) return std::nullopt;
    const BasisLines lines(matrix_, piece.result.basis.value());
    if (!lines.is_nonsingular()) {
      status = Status::numerical_failure;
      return std::nullopt;
    }
    moves_costs_ ? range_costs(lines, piece) : range_bounds(lines, piece);
    return piece;
  }

  Interval bounds_at(Index k, double t) const {
    const auto [lower, upper] = bounds_of(model_, k);
    return {lower + t * lower_[k], upper + t * upper_[k]};
  }

  void range_costs(const BasisLines& lines, Piece& piece) const {
    const Result& result = piece.result;
    piece.multiplier_rates = lines.reduced_costs(cost_);
    piece.slope = parallel::dot(n_, cost_.data(), result.values.data());
    const std::vector<double> noise = lines.noise_in_reduced_costs(cost_, piece.multiplier_rates);
    for (Index k = 0; k < std::ssize(cost_); ++k) {
      const BasisStatus status = status_in(*result.basis, k);
      if (status == BasisStatus::basic || bounds_of(model_, k).lower == bounds_of(model_, k).upper)
        continue;
      const double multiplier =
          minimising_sign(model_) * (k < n_ ? result.reduced_costs[k] : result.duals[k - n_]);
      const double rate = minimising_sign(model_) * piece.multiplier_rates[k];
      if (status != BasisStatus::upper) piece.keep_nonnegative(multiplier, rate, noise[k]);
      if (status != BasisStatus::lower) piece.keep_nonnegative(-multiplier, -rate, noise[k]);
    }
  }

  void range_bounds(const BasisLines& lines, Piece& piece) const {
    Result& result = piece.result;
    std::vector<double> moves(cost_.size());
    for (Index k = 0; k < std::ssize(moves); ++k) {
      BasisStatus& status = status_in(*result.basis, k);
      // Bounds that meet here may part, and the multiplier says which one holds the variable.
      const double multiplier =
          minimising_sign(model_) * (k < n_ ? result.reduced_costs[k] : result.duals[k - n_]);
      if (const auto [lower, upper] = bounds_at(k, piece.t);
          lower == upper && status != BasisStatus::basic)
        status = multiplier < 0 ? BasisStatus::upper : BasisStatus::lower;
      moves[k] = status == BasisStatus::lower   ? lower_[k]
                 : status == BasisStatus::upper ? upper_[k]
                                                : 0;
    }
    piece.value_rates = lines.moves_of_values(std::move(moves));
    piece.slope = parallel::dot(n_, model_.cost.data(), piece.value_rates.data());
    const std::vector<double> noise = lines.noise_in_moves(piece.value_rates);
    for (Index k = 0; k < std::ssize(cost_); ++k) {
      const double value = k < n_ ? result.values[k] : result.activities[k - n_];
      const auto [lower, upper] = bounds_at(k, piece.t);
      piece.keep_nonnegative(value - lower, piece.value_rates[k] - lower_[k], noise[k]);
      piece.keep_nonnegative(upper - value, upper_[k] - piece.value_rates[k], noise[k]);
    }
  }

  // A datum of zero has no size of its own, and takes that of the least of its kind.
  double natural_length() const {
    std::vector<std::pair<double, double>> data;  // each with its rate
    for (Index k = 0; k < (moves_costs_ ? n_ : std::ssize(cost_)); ++k) {
      if (moves_costs_) {
        data.emplace_back(model_.cost[k], cost_[k]);
      } else {
        data.emplace_back(bounds_of(model_, k).lower, lower_[k]);
        data.emplace_back(bounds_of(model_, k).upper, upper_[k]);
      }
    }
    double least = kInfinity;
    for (const auto& [datum, rate] : data) {
      if (datum != 0) least = std::min(least, std::abs(datum));
    }
    if (std::isinf(least)) least = 1;
    double length = kInfinity;
    for (const auto& [datum, rate] : data) {
      if (rate != 0) length = std::min(length, std::abs((datum != 0 ? datum : least) / rate));
    }
    return std::isinf(length) ? 1 : length;
  }

  Breakpoint breakpoint_of(const Piece& piece, double t) const {
    Breakpoint point{t, piece.result, piece.slope, piece.result.verification.grade};
    Solution& solution = point.solution;
    const double step = t - piece.t;
    solution.objective = solution.objective.value() + step * piece.slope;
    const std::vector<double>& rates = moves_costs_ ? piece.multiplier_rates : piece.value_rates;
    parallel::add_scaled(n_, step, rates.data(),
                         (moves_costs_ ? solution.reduced_costs : solution.values).data());
    parallel::add_scaled(model_.rows(), step, rates.data() + n_,
                         (moves_costs_ ? solution.duals : solution.activities).data());
    return point;
  }

  const Model& model_;
  Index n_;
  std::vector<double> cost_;  // the direction, by variable
  std::vector<double> lower_;
  std::vector<double> upper_;
  bool moves_costs_;
  double length_;
  ScaledMatrix matrix_;
  Solver solver_;
  Monitor monitor_;
  InterruptRelay relay_;
};

}  // namespace

Path solve_path(const Model& model, const Cases& direction, double end, const Options& options) {
  check_options(options, model.rows(), model.columns());
  if (!(end >= 0)) throw std::invalid_argument("the end of a path must be zero or more");
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  validate(model);
  return PathFollower(model, direction, options).run(end);
}

}  // namespace denselp
