#include "core/methods/interior/interior_method.hpp"

#include <algorithm>

#include "core/control/work.hpp"
#include "core/matrix/gathering.hpp"
#include "core/methods/barrier/near_duplicates.hpp"
#include "core/methods/crossover/optimal_face.hpp"
#include "core/methods/crossover/weighted_basis.hpp"
#include "core/methods/interior/divergence.hpp"
#include "core/methods/simplex/crossover.hpp"
#include "core/methods/simplex/simplex.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

// An interior point with no vertex to follow aims this much lower, so that it still passes after
// unscaling.
constexpr double kMargin = 10;
constexpr double kStrictTolerance = kDefaultTolerance / kMargin;

// The same bounds in that space, with a cost of zero.
Program feasibility_program(const Program& program, Space space) {
  Program feasibility{program.matrix};
  for (Index k = 0; k < program.variables(); ++k) {
    const auto [lower, upper] = program.curves[k].domain(space);
    std::vector<double> breakpoints;
    if (lower > -kInfinity) breakpoints.push_back(lower);
    if (lower < upper) breakpoints.push_back(0);
    if (lower < upper && upper < kInfinity) breakpoints.push_back(upper);
    feasibility.curves.append(lower > -kInfinity ? space : other(space), breakpoints);
  }
  return feasibility;
}

bool is_well_inside(const Program& program, const Point& point, Space space) {
  for (Index k = 0; k < program.variables(); ++k) {
    const auto [lower, upper] = program.curves[k].domain(space);
    const double value = point.at[space][k];
    if (lower < upper && std::min(value - lower, upper - value) < threshold::kWellInside)
      return false;
  }
  return true;
}

// The slack basis, with each column at its breakpoint nearest to zero. None unless that is
// feasible.
std::optional<Point> point_at_rest(const Program& program) {
  Point point = slack_basis(program);
  const std::span<double> values = point.at[kPrimal];
  for (Index j = 0; j < program.columns(); ++j) {
    const Curve curve = program.curves[j];
    if (!curve.is_fixed_in(kDual)) values[j] = curve[curve.nearest_breakpoint(kPrimal, 0)];
  }
  program.matrix.add_product(values.first(program.columns()), values.last(program.rows()),
                             Precision::working);
  for (Index k = program.columns(); k < program.variables(); ++k) {
    if (program.curves[k].domain(kPrimal).distance_to(values[k]) > 0) return std::nullopt;
  }
  return point;
}

}  // namespace

InteriorMethod::InteriorMethod(const WorkingForm& form, Orientations& orientations, bool crossover,
                               Monitor& monitor)
    : form_(form), orientations_(orientations), monitor_(monitor), crosses_over_(crossover) {}

double InteriorMethod::work_left() const {
  const Program& primal = form_.program();
  const auto entries = static_cast<double>(primal.matrix.unscaled.storage().stored());
  const auto variables = static_cast<double>(primal.variables());
  const auto shorter = static_cast<double>(std::min(primal.rows(), primal.columns()));
  const double iteration = plan_ ? plan_->iteration_work
                           : planner_
                               ? planner_->least_work()
                               : work::reads(3 * entries) + work::barrier_variables(variables);
  // A sparse program is more degenerate, and leaves more to the crossover.
  const double pushes = primal.matrix.is_mostly_dense() ? 0 : shorter * work::scans(variables);
  const double done = barrier_ ? barrier_->iterations() : 0;
  return std::max(threshold::kBarrierIterations - done, done / 4) * iteration /
             monitor_.processes() +
         pushes;
}

bool InteriorMethod::sharpen_estimate() {
  if (plan_) return false;
  const auto interruptible = monitor_.ambient_checkpoint();
  const Program& primal = form_.program();
  if (planner_) {
    plan_ = planner_->plan();
  } else {
    const bool may_pair =
        is_thin(primal) && std::min(primal.rows(), primal.columns()) >= NearDuplicates::kMinRows;
    planner_.emplace(primal.matrix.unscaled,
                     may_pair ? estimate_duplicate_share(primal.matrix.unscaled) : 0);
  }
  return true;
}

SolveStage InteriorMethod::stage() const {
  using Form = SolveStage::Form;
  const Form form = processes_of(form_.program().matrix.unscaled) != nullptr ? Form::distributed
                    : plan().sparse_rows.empty()                             ? Form::plain
                    : plan().kept_rows == 0                                  ? Form::sparse_factor
                                                                             : Form::sparse_border;
  return {Method::barrier, form, plan().on_dual};
}

Answer InteriorMethod::in_primal_terms(Answer answer) const {
  if (plan().on_dual) mirror(answer, form_.program().rows());
  return answer;
}

Answer InteriorMethod::take_answer() { return in_primal_terms(std::move(answer_)); }

RayCheck InteriorMethod::ray_check() const {
  return [this](Space space, std::span<const double> direction) {
    const Answer primal =
        in_primal_terms({.ray = {direction.begin(), direction.end()}, .ray_space = space});
    return form_.accepts_ray(primal.ray_space, primal.ray);
  };
}

// Of an interior point. A claim of unboundedness rests on its values alone.
bool InteriorMethod::passes_checks(Answer claim, double tolerance) {
  if (has_diverged(program(), claim.point, values()) ||
      (claim.status == Status::optimal && has_diverged(program(), claim.point, other(values()))))
    return false;
  const Solution solution = form_.solution_of(in_primal_terms(std::move(claim)));
  return verify_valid(form_.model(), solution, tolerance).proved;
}

void InteriorMethod::begin() {
  settings_.precedes_crossover = crosses_over_;
  settings_.accepts_ray = ray_check();
  settings_.values_at = [this](const Point& point) {
    return form_.solution_of(in_primal_terms({Status::interrupted, point})).values;
  };
  settings_.suffices = [this](const Point& point) {
    return passes_checks({Status::optimal, point}, kStrictTolerance);
  };
  const auto interruptible = monitor_.ambient_checkpoint();
  barrier_.emplace(program(), plan(), settings_, monitor_);
}

Ending InteriorMethod::advance(double work) {
  if (!barrier_) begin();
  if (!barrier_->advance(work)) return Ending::paused;
  answer_ = barrier_->take_answer();
  barrier_.reset();
  try {
    return conclude();
  } catch (const Stopped& stopped) {
    answer_.status = stopped.status;
    answer_.ray.clear();
    identify_basis(program(), answer_.point);
    return Ending::stopped;
  }
}

Ending InteriorMethod::conclude() {
  if (answer_.status == kFoundRay && answer_.ray_space == values()) {
    if (is_unbounded_from_rest()) return Ending::claims;
    decide_unboundedness();
  }
  if (was_stopped(answer_.status)) throw Stopped{answer_.status};
  if (answer_.status == Status::unbounded && crosses_over_) find_feasible_vertex();
  if (!answer_.ray.empty()) return Ending::claims;
  if (!crosses_over_ && passes_checks({Status::optimal, answer_.point}, kDefaultTolerance)) {
    answer_.status = Status::optimal;
    return Ending::claims;
  }
  answer_.status = Status::numerical_failure;
  if (!(answer_.error < 1)) return Ending::broke_down;
  if (answer_.error > threshold::kNearOptimum) {
    identify_basis(program(), answer_.point);
    return Ending::rough_point;
  }
  choose_basis(program(), answer_.point);
  return Ending::near_optimum;
}

void InteriorMethod::choose_basis(const Program& of, Point& point) {
  const auto interruptible = monitor_.ambient_checkpoint();
  move_to_vertex_of_face(of, point, monitor_);
  monitor_.begin_stage(crossover_stage(suits_working_set(of)));
  choose_weighted_basis(of, plan(), point, monitor_);
}

// Doing nothing is often feasible, and one product shows that.
bool InteriorMethod::is_unbounded_from_rest() {
  std::optional<Point> point = point_at_rest(form_.program());
  if (!point) return false;
  Answer rest{.point = std::move(*point)};
  if (plan().on_dual) mirror(rest, form_.program().columns());
  if (!crosses_over_) rest.point.roles.clear();
  answer_.point = std::move(rest.point);
  answer_.status = Status::unbounded;
  return true;
}

// A model with an improving ray is unbounded if it has a feasible point, and else infeasible.
void InteriorMethod::decide_unboundedness() {
  const auto claim_at = [&](const Point& point) {
    return Answer{Status::unbounded, point, answer_.ray, answer_.ray_space};
  };
  const auto suffices = [&](const Point& point) {
    return passes_checks(claim_at(point), kStrictTolerance);
  };
  InteriorAnswer found = solve_by_barrier(
      feasibility_program(program(), values()), plan(),
      {.seeks_feasible = values(), .accepts_ray = ray_check(), .suffices = suffices}, monitor_);
  if (found.status != kFoundRay && !was_stopped(found.status))
    found = {suffices(found.point) ? claim_at(found.point)
                                   : Answer{Status::numerical_failure, found.point}};
  answer_ = std::move(found);
}

// Where the constraints leave no room, only a vertex can be proved to meet them.
void InteriorMethod::find_feasible_vertex() {
  if (is_well_inside(program(), answer_.point, values())) return;
  Program feasibility = feasibility_program(program(), values());
  if (Matrix& a = feasibility.matrix.unscaled; a.storage().is_turned()) a = gathered(a);
  Point point = answer_.point;
  std::ranges::fill(point.at[other(values())], 0);
  choose_basis(feasibility, point);
  Answer vertex = solve_by_simplex(
      feasibility, std::move(point),
      {.start = SimplexStart::near_optimum, .uses_working_set = suits_working_set(feasibility)},
      monitor_);
  if (was_stopped(vertex.status)) throw Stopped{vertex.status};
  if (vertex.status == Status::optimal) answer_.point = std::move(vertex.point);
}

}  // namespace denselp
