#include "core/methods/working_set/working_set.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/methods/simplex/basis/revised_tableau.hpp"
#include "core/methods/simplex/crossover.hpp"
#include "core/methods/working_set/leja_crash.hpp"
#include "core/methods/working_set/selection.hpp"
#include "core/program/ray_quality.hpp"

namespace denselp {
namespace {

constexpr double kScansInARound = 5;  // of each variable

// Extrapolates the fall of the violators over the later half of the work. It is their square root
// that falls about evenly: the last few go much faster than a constant ratio would have it.
class Trend {
 public:
  void record(double work, Index violators) {
    rounds_.push_back({work, std::sqrt(static_cast<double>(violators))});
  }
  // At most as much as has been done, which is also the guess where nothing falls.
  double work_left() const {
    const Round& now = rounds_.back();
    const double spent = now.work - rounds_.front().work;
    auto earlier = rounds_.rbegin();
    while (earlier + 1 != rounds_.rend() && now.work - earlier->work < spent / 2) ++earlier;
    const double fall = earlier->root_of_violators - now.root_of_violators;
    if (fall <= 0) return spent;
    return std::min(spent, now.root_of_violators * (now.work - earlier->work) / fall);
  }

 private:
  struct Round {
    double work;
    double root_of_violators;
  };
  std::vector<Round> rounds_;
};

// For a simplex that starts now. It has no trend, so what is left is taken to equal what is spent.
SimplexSettings taken_to_be_halfway(SimplexSettings settings, const Monitor& monitor) {
  settings.should_hand_over = [&monitor, before = monitor.work(),
                               ask = std::move(settings.should_hand_over)](double /*work_left*/) {
    return ask(monitor.work() - before);
  };
  return settings;
}

class WorkingSet {
 public:
  enum class Ending {
    optimal,
    infeasible,
    stopped,
    handed_over,
    needs_whole_simplex,
    needs_slack_start
  };

  WorkingSet(const Program& program, Point start, const SimplexSettings& settings, Monitor& monitor)
      : program_(program),
        settings_(settings),
        monitor_(monitor),
        state_(program, std::move(start), monitor.checkpoint()),
        vertex_(state_.vertex()),
        selection_(vertex_, program.columns(), settings.feasibility) {}

  Ending run() {
    try {
      if (settings_.memory != nullptr) {
        settings_.memory->tableau.reset();  // which would not follow the basis here
        state_.recall(*settings_.memory);
      }
      const Ending ending = solve();
      if (settings_.memory != nullptr) state_.remember(*settings_.memory);
      return ending;
    } catch (const Stopped& stopped) {
      stop_ = stopped.status;
      forget_interior_point();
      monitor_.grant_grace();
      state_.remove_perturbations();
      return Ending::stopped;
    }
  }

  bool has_interior_point() const { return !interior_[kPrimal].empty(); }

  Answer answer(Ending ending) {
    const Status status = ending == Ending::optimal      ? Status::optimal
                          : ending == Ending::infeasible ? Status::infeasible
                          : ending == Ending::stopped    ? stop_
                                                         : kHandedOver;
    return {status,
            {std::move(has_interior_point() ? interior_ : vertex_.at), std::move(vertex_.roles)},
            std::move(ray_),
            other(settings_.model_primal)};
  }

 private:
  Ending solve() {
    if (settings_.starts_from_interior_point) {
      interior_ = vertex_.at;
      state_.factor_replacing_singular_columns(threshold::kMinCrashPivot);
    }
    state_.set_curves(program_.curves);
    Trend trend;
    for (int round = 1;; ++round) {
      Index violators = price_whole_program();
      if (round == 1) start_ = {violators, state_.factor().order(), monitor_.iterations()};
      if (round == 1 && violators > 0 && can_crash() &&
          crash_on_leja_points(program_, vertex_, settings_.feasibility, monitor_))
        violators = price_whole_program();
      if (violators == 0) {
        forget_interior_point();
        return Ending::optimal;
      }
      if (round == 2 && start_was_no_help(violators)) return Ending::needs_slack_start;
      trend.record(monitor_.work(), violators);
      if (settings_.should_hand_over(trend.work_left())) return Ending::handed_over;

      if (has_interior_point()) selection_.measure_margins_at(interior_);
      selection_.choose();
      const std::optional<Ending> ending = solve_set();
      if (ending == Ending::needs_whole_simplex &&
          settings_.should_hand_over(work_on_whole(violators)))
        return Ending::handed_over;
      if (ending) return *ending;
      forget_interior_point();
    }
  }

  // The LU is dense, so it would take longer than a sparse program's pivots.
  bool can_crash() {
    const auto entries = static_cast<double>(program_.rows() * program_.columns());
    return !has_interior_point() && state_.factor().order() == 0 &&
           static_cast<double>(program_.matrix.unscaled.storage().stored()) >=
               threshold::kMinDenseDensity * entries;
  }

  void forget_interior_point() { interior_ = {}; }

  // The first round took enough pivots to replace its kernel twice, and yet left more violators.
  bool start_was_no_help(Index violators) const {
    return settings_.start_is_given && violators > start_.violators && start_.kernel > 0 &&
           monitor_.iterations() - start_.iterations > 2 * start_.kernel;
  }

  // Returns the number of violators.
  Index price_whole_program() {
    monitor_.check();
    state_.recompute();
    monitor_.spend(work_of_pricing());
    return selection_.measure_margins();
  }

  // None where another round follows. A set with a ray that the whole program lacks is enlarged,
  // and solved again.
  std::optional<Ending> solve_set() {
    for (;;) {
      const Members members = selection_.members();
      if (is_too_large(members)) return Ending::needs_whole_simplex;
      const Subprogram part(program_, state_, members);
      const double set_up = work_of_block(members);
      monitor_.spend(set_up);
      const double before = monitor_.work();
      SimplexSettings inner = taken_to_be_halfway(settings_, monitor_);
      inner.starts_from_interior_point = has_interior_point();
      const Answer answer =
          part.solve(has_interior_point() ? interior_ : vertex_.at, inner, monitor_);
      if (answer.status != kFoundRay)
        return adopt_basis(part, answer, monitor_.work() - before + set_up);

      std::vector<double> ray = part.lift(answer.ray_space, answer.ray);
      const RayQuality quality = measure_ray(program_.curves, answer.ray_space, ray);
      if (quality.is_significant && quality.is_clean())
        return accept_ray(answer.ray_space, std::move(ray));
      if (!selection_.add_blockers(answer.ray_space, ray)) return Ending::needs_whole_simplex;
    }
  }

  std::optional<Ending> adopt_basis(const Subprogram& part, const Answer& answer, double work) {
    const bool is_unfinished = answer.status == Status::numerical_failure;
    const bool handed_over = is_unfinished && settings_.should_hand_over(0);
    if (is_unfinished && !handed_over) return Ending::needs_whole_simplex;
    part.copy_back(answer.point);
    if (was_stopped(answer.status)) throw Stopped{answer.status};
    if (handed_over) {
      forget_interior_point();
      return Ending::handed_over;
    }
    const bool was_cheap = work / (threshold::kPricingsInACheapSet * work_of_pricing()) < 1;
    const bool has_moved = selection_.update_quota(was_cheap);
    if (has_moved || has_interior_point()) return std::nullopt;
    return Ending::needs_whole_simplex;
  }

  // An improving ray proves nothing without a feasible point, which the whole simplex must find.
  Ending accept_ray(Space space, std::vector<double> ray) {
    if (space == settings_.model_primal || !settings_.accepts_ray(space, ray))
      return Ending::needs_whole_simplex;
    ray_ = std::move(ray);
    return Ending::infeasible;
  }

  // The rows and columns of the whole tableau, which leaves out inert variables.
  std::array<double, 2> whole_sides() const {
    std::array<double, 2> sides{};
    for (Index k = 0; k < vertex_.size(); ++k)
      sides[vertex_.roles[k]] += vertex_.is_inert(k) ? 0 : 1;
    return sides;
  }

  bool is_too_large(const Members& members) {
    const auto& [nonbasic, basic] = members;
    const auto [columns, rows] = whole_sides();
    return static_cast<double>(2 * basic.size() * nonbasic.size()) >= rows * columns ||
           !can_afford_tableau(program_.matrix, (state_.factor().order() + std::ssize(basic)) *
                                                    std::ssize(nonbasic));
  }

  double work_of_pricing() {
    const auto core = static_cast<double>(state_.factor().core_order());
    return work::flops(core * core * core) +
           work::reads(static_cast<double>(program_.matrix.unscaled.storage().stored()) / 2) +
           work::scans(kScansInARound * static_cast<double>(vertex_.size()));
  }

  double work_of_block(const Members& members) {
    const auto core = static_cast<double>(state_.factor().core_order());
    const auto columns = static_cast<double>(members[kNonbasic].size());
    const double rows = core + static_cast<double>(members[kBasic].size());
    return work::flops(2 * rows * columns * core) + work::reads(8 * rows * columns);
  }

  // A low estimate: one pivot for each violator, up to the shorter side.
  double work_on_whole(Index violators) const {
    const auto [columns, rows] = whole_sides();
    return std::min({static_cast<double>(violators), rows, columns}) *
           work::tableau_pivot(rows, columns);
  }

  const Program& program_;
  const SimplexSettings& settings_;
  Monitor& monitor_;
  BasisState state_;
  Vertex& vertex_;
  Selection selection_;
  Coordinates interior_;  // a crossover's point, until the first set is solved
  std::vector<double> ray_;
  struct {
    Index violators = 0;
    Index kernel = 0;  // its order
    std::int64_t iterations = 0;
  } start_;
  Status stop_ = Status::interrupted;
};

}  // namespace

bool is_thin(const Program& program) {
  return std::max(program.rows(), program.columns()) >
         threshold::kThinRatio * std::min(program.rows(), program.columns()) +
             threshold::kThinMargin;
}

Answer solve_by_working_set(const Program& program, Point start, const SimplexSettings& settings,
                            Monitor& monitor) {
  using Ending = WorkingSet::Ending;
  std::optional<WorkingSet> method(std::in_place, program, std::move(start), settings, monitor);
  const Ending ending = method->run();
  SimplexSettings next = settings;
  next.start_is_given = false;
  next.starts_from_interior_point = method->has_interior_point();
  Answer answer = method->answer(ending);
  method.reset();  // to free its factor

  if (ending == Ending::needs_slack_start)
    return solve_by_working_set(program, slack_basis(program), next, monitor);
  if (ending != Ending::needs_whole_simplex) return answer;
  return solve_by_simplex(program, std::move(answer.point), taken_to_be_halfway(next, monitor),
                          monitor);
}

}  // namespace denselp
