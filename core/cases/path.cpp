// The parametric simplex (Gass and Saaty, "The computational algorithm for the parametric objective
// function", 1955). path_piece.hpp gives the interval of t in which a basis is optimal. The pivots
// to the next basis are those of a warm solve just beyond it, which also resolves degeneracy and
// proves the basis. If that basis's own interval leaves a gap, the solve is repeated inside the
// gap. If the solve finds a ray, that says where the path ends at the latest.
#include "denselp/path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/cases/path_piece.hpp"
#include "core/control/inner_solve.hpp"
#include "core/control/monitor.hpp"
#include "core/control/settings.hpp"
#include "core/model/quadratic.hpp"
#include "denselp/solver.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Relative to t, plus the least length over which the direction changes a datum by its own size.
constexpr double kProbeDistance = 1e-7;
constexpr double kLargestBlur = 1e-11;
constexpr double kRoundingOfT = 0x1p-50;  // relative to t alone
constexpr double kJumpOfTheObjective = 1e-9;
constexpr double kFarthestProbe = 1e40;
// Just beyond its end, the proof cannot tell a path's conflict from the rounding of its bounds.
constexpr int kMostProbesWithoutAnswer = 3;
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

class PathFollower {
 public:
  PathFollower(const Model& model, const Cases& direction, const Options& options)
      : model_(model),
        direction_{joined(model, direction.cost, {}, "costs"),
                   joined(model, direction.column_lower, direction.row_lower, "lower bounds"),
                   joined(model, direction.column_upper, direction.row_upper, "upper bounds")},
        solver_(model),
        monitor_(options),
        relay_(options.observer) {
    direction_.moves_costs = largest(direction_.cost) > 0;
    if (direction_.moves_costs && largest(direction_.lower) + largest(direction_.upper) > 0)
      throw std::invalid_argument("a direction may move the costs or the bounds, but not both");
    length_ = natural_length();
    if (options.basis) solver_.set_basis(*options.basis);
  }

  Path run(double end) {
    Path path{.moves_costs = direction_.moves_costs};
    std::vector<Breakpoint>& points = path.breakpoints;
    std::optional<PathPiece> piece = piece_at(0, path.beyond);
    if (!piece) return path;
    double t = 0;
    for (;;) {
      if (lasts_beyond(*piece, t) || piece->valid().upper >= end) {
        if (points.empty() || !is_same(*points.back().solution.basis, piece->basis()))
          points.push_back(piece->breakpoint_at(t));
        t = std::min(piece->valid().upper, end);
      }
      if (std::isinf(t)) return path;
      std::optional<PathPiece> next = t < end ? piece_after(t, end, path.beyond) : std::nullopt;
      if (!next) break;
      if (jumps_at(t, *piece, *next)) {
        if (points.empty()) points.push_back(piece->breakpoint_at(t));
        t = next->valid().lower;
      }
      piece = std::move(next);
    }
    if (points.empty() || points.back().t < t) points.push_back(piece->breakpoint_at(t));
    return path;
  }

 private:
  // Whether `to` lies after `from` by more than rounding. The blur costs solves, and seldom counts.
  template <class Blur>
  bool is_after(double to, double from, const Blur& blur) const {
    const double beyond_rounding = to - from - kRoundingOfT * from;
    return beyond_rounding > 0 &&
           (beyond_rounding > kLargestBlur * (from + length_) || beyond_rounding > blur());
  }
  bool lasts_beyond(const PathPiece& piece, double t) const {
    return is_after(piece.valid().upper, t, [&] { return piece.blur_of_upper_end(); });
  }
  bool leaves_a_gap(const PathPiece& piece, double t) const {
    return is_after(piece.valid().lower, t, [&] { return 2 * piece.blur_of_lower_end(); });
  }
  // A solve may keep a basis that has ended, if rounding excuses the difference.
  bool goes_on(const PathPiece& piece) const { return lasts_beyond(piece, piece.t()); }

  // Where the objective is steep enough, it shows even a gap that rounding hides.
  static bool jumps_at(double t, const PathPiece& before, const PathPiece& after) {
    const double start = after.valid().lower;
    const double size = std::abs(before.objective_at(t)) + std::abs(after.objective_at(after.t()));
    return start > t + kRoundingOfT * t &&
           std::abs(after.objective_at(t) - before.objective_at(t)) > kJumpOfTheObjective * size;
  }

  // The first probe from that distance on, by factors of ten, that finds a new piece or none.
  std::optional<PathPiece> probe_after(double t, double distance, double end, Status& status) {
    for (int without_answer = 0; distance <= kFarthestProbe * (t + length_);) {
      std::optional<PathPiece> piece = piece_at(std::min(t + distance, end), status);
      const bool is_undecided = status == Status::numerical_failure && t + distance < end &&
                                ++without_answer <= kMostProbesWithoutAnswer;
      if (!is_undecided && (!piece || goes_on(*piece) || piece->t() == end)) return piece;
      distance *= 10;
    }
    status = Status::numerical_failure;
    return std::nullopt;
  }

  std::optional<PathPiece> piece_after(double t, double end, Status& status) {
    std::optional<PathPiece> piece = probe_after(t, kProbeDistance * (t + length_), end, status);
    // It may be that the path turns before it ends.
    if (!piece && has_ray(status) &&
        !ray_begins_at(t, kLargestBlur * (t + length_), model_, direction_, latest_ray_))
      piece = probe_after(t, 4 * kRoundingOfT * (t > 0 ? t : length_), end, status);
    while (piece && leaves_a_gap(*piece, t)) {
      std::optional<PathPiece> inner =
          piece_at(std::lerp(t, piece->valid().lower, kIntoAGap), status);
      const bool is_all_rounding = status == Status::numerical_failure &&
                                   piece->valid().lower - t <= kLargestBlur * (t + length_);
      if (inner ? !goes_on(*inner) : is_all_rounding) {
        status = Status::optimal;
        break;
      }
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
  std::optional<PathPiece> piece_at(double t, Status& status) {
    try {
      if (t > 0) monitor_.check();  // a solve without pivots looks at no limit
      if (monitor_.report_due()) monitor_.report("following the path", std::nan(""), 0);
    } catch (const Stopped& stopped) {
      status = stopped.status;
      return std::nullopt;
    }
    const Index n = model_.columns();
    for (Index k = 0; k < n + model_.rows(); ++k) {
      const auto [lower, upper] = direction_.bounds_at(model_, k, t);
      if (k < n) solver_.set_cost(k, std::fma(t, direction_.cost[k], model_.cost[k]));
      k < n ? solver_.set_column_bounds(k, lower, upper)
            : solver_.set_row_bounds(k - n, lower, upper);
    }
    Result result = solver_.solve(options_of_a_piece());
    monitor_.append(SolveStage{.method = Method::dual, .iterations = result.iterations});
    status = result.status;
    if (has_ray(status)) latest_ray_ = result;
    if (status != Status::optimal) return std::nullopt;
    std::optional<PathPiece> piece = PathPiece::of(model_, direction_, t, std::move(result));
    if (!piece) status = Status::numerical_failure;
    return piece;
  }

  // A datum of zero has no size of its own, and takes that of the least of its kind.
  double natural_length() const {
    std::vector<std::pair<double, double>> data;  // each with its rate
    for (Index k = 0; k < model_.columns() + (direction_.moves_costs ? 0 : model_.rows()); ++k) {
      if (direction_.moves_costs) {
        data.emplace_back(model_.cost[k], direction_.cost[k]);
      } else {
        data.emplace_back(bounds_of(model_, k).lower, direction_.lower[k]);
        data.emplace_back(bounds_of(model_, k).upper, direction_.upper[k]);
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

  const Model& model_;
  Direction direction_;
  double length_ = 1;
  Solver solver_;
  Solution latest_ray_;
  Monitor monitor_;
  InterruptRelay relay_;
};

}  // namespace

Path solve_path(const Model& model, const Cases& direction, double end, const Options& options) {
  check_options(options, model.rows(), model.columns());
  if (!(end >= 0)) throw std::invalid_argument("the end of a path must be zero or more");
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  validate(model);
  require_linear(model, "a path");
  return PathFollower(model, direction, options).run(end);
}

}  // namespace denselp
