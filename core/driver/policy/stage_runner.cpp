#include "core/driver/policy/stage_runner.hpp"

#include <utility>

#include "core/driver/policy/divergence.hpp"
#include "core/methods/crossover/optimal_face.hpp"
#include "core/methods/crossover/weighted_basis.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"
#include "core/methods/simplex/crossover.hpp"
#include "core/methods/simplex/triangular_crash.hpp"
#include "core/methods/working_set/working_set.hpp"
#include "core/transform/dualisation.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

constexpr double kStrictTolerance = kDefaultTolerance / threshold::kInteriorMargin;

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

SolveStage::Form form_of(const EliminationPlan& plan) {
  if (plan.sparse_rows.empty()) return SolveStage::Form::plain;
  return plan.kept_rows == 0 ? SolveStage::Form::sparse_factor : SolveStage::Form::sparse_border;
}

}  // namespace

StageRunner::StageRunner(const Model& model, WorkingForm& form, const StageSettings& settings,
                         Monitor& monitor)
    : model_(model),
      working_form_(form),
      program_(form.program()),
      settings_(settings),
      monitor_(monitor) {
  monitor_.set_objective_factor(working_form_.objective_factor());
}

bool StageRunner::begin_simplex_stage(Start kind) {
  // Near a ray, each working set would only find again that it has no optimum.
  const bool on_working_set = uses_working_set_ && kind != Start::near_ray;
  SolveStage stage;  // whose method, unless it is set here, will be that of its first pivot
  if (settings_.method == Method::dual || settings_.method == Method::primal)
    stage.method = settings_.method;
  if (kind == Start::near_optimum) stage.method = Method::crossover;
  if (on_working_set) stage.form = SolveStage::Form::working_set;
  monitor_.begin_stage(stage);
  return on_working_set;
}

std::optional<Solution> StageRunner::run_simplex(const ShouldHandOver& should_hand_over) {
  const Start kind = std::exchange(start_kind_, Start::basis);
  SimplexSettings simplex = simplex_settings(kind);
  bool handed_over = false;
  simplex.should_hand_over = [&](double work_left) {
    handed_over = handed_over || should_hand_over(work_left);
    return handed_over;
  };

  const bool on_working_set = begin_simplex_stage(kind);
  Answer answer = on_working_set ? solve_by_working_set(program_, take_start(), simplex, monitor_)
                                 : solve_by_simplex(program_, take_start(), simplex, monitor_);
  if (handed_over && answer.status == kHandedOver) {
    monitor_.end_stage(SolveStage::End::too_slow);
    start_ = std::move(answer.point);
    return std::nullopt;
  }
  monitor_.end_stage(stage_end_for(answer.status));
  return working_form_.solution_of(std::move(answer));
}

Solution StageRunner::run_simplex_to_the_end() {
  return run_simplex([](double /*work_left*/) { return false; }).value();
}

SimplexSettings StageRunner::simplex_settings(Start kind) const {
  const auto save_snapshot = [this](const Point& point) {
    Solution solution = working_form_.solution_of({Status::interrupted, point});
    monitor_.keep({.basis = std::move(solution.basis), .values = std::move(solution.values)});
  };
  SimplexSettings simplex{
      .model_primal = working_form_.model_primal(),
      .feasibility = settings_.feasibility,
      .starts_from_interior_point = kind != Start::basis,
      .reports_as_crossover = kind == Start::near_optimum,
      .start_is_given = !start_ && settings_.start != nullptr && !settings_.start_is_rank_revealing,
      .accepts_ray = ray_check(),
      .save_snapshot = save_snapshot,
      .memory = settings_.memory};
  if (settings_.method == Method::dual) simplex.repaired = working_form_.model_primal();
  if (settings_.method == Method::primal) simplex.repaired = other(working_form_.model_primal());
  return simplex;
}

std::optional<Solution> StageRunner::run_pdhg_for_start(PassLimits limits) {
  monitor_.begin_stage({Method::pdhg});
  PdhgAnswer found;
  try {
    const parallel::AmbientCheckpoint interruptible(monitor_.checkpoint());
    const bool is_tall = static_cast<double>(program_.rows()) >
                         threshold::kPdhgDualisesFrom * static_cast<double>(program_.columns());
    if (is_tall) set_dualised(!working_form_.is_dualised());
    const CoarseProgram coarse = CoarseProgram::of(program_, monitor_.checkpoint());
    found = solve_by_pdhg(program_, coarse, limits, monitor_);
  } catch (const Stopped& stopped) {
    found.stop = stopped.status;
  }
  const bool converged = found.point && found.ending != PdhgEnding::undecided;
  monitor_.end_stage(found.stop  ? SolveStage::End::stopped
                     : converged ? SolveStage::End::finished
                                 : SolveStage::End::not_converged);

  // After a stop without a point, the next stage stops at once and answers with its own start.
  if (!found.point) return std::nullopt;
  if (found.stop) return with_identified_basis({*found.stop, std::move(*found.point)});
  if (converged) {
    start_from(std::move(*found.point),
               found.ending == PdhgEnding::settled ? Start::near_optimum : Start::near_ray);
  } else {
    start_from_if_better(std::move(*found.point));
  }
  return std::nullopt;
}

Solution StageRunner::run_barrier(const EliminationPlan& plan) {
  monitor_.begin_stage({Method::barrier,
                        settings_.may_pivot ? form_of(plan) : SolveStage::Form::distributed,
                        plan.on_dual});
  try {
    const auto interruptible = monitor_.ambient_checkpoint();
    set_dualised(plan.on_dual);
  } catch (const Stopped&) {
    monitor_.end_stage(SolveStage::End::stopped);
    if (!start_) throw;
    return run_simplex_to_the_end();  // which stops at once, and answers with its start
  }
  InteriorAnswer interior = follow_central_path(plan);
  if (was_stopped(interior.status)) return with_identified_basis(std::move(interior));
  if (interior.status == Status::unbounded && pivots_after_barrier() &&
      !is_well_inside(interior.point))
    return with_a_vertex(std::move(interior), plan);
  if (!interior.ray.empty()) return working_form_.solution_of(std::move(interior));
  if (!settings_.crossover) {
    const bool passes = passes_checks({Status::optimal, interior.point}, kDefaultTolerance);
    if (passes || !settings_.may_pivot) {
      interior.status = passes ? Status::optimal : Status::numerical_failure;
      return working_form_.solution_of(std::move(interior));
    }
  }
  // The simplex finishes, also after any failure: from the point if that is good enough. Among
  // redundant equalities the point may identify a nearly singular basis.
  const bool is_near = interior.error <= threshold::kNearOptimum;
  if (is_near && !settings_.start_is_rank_revealing)
    return working_form_.solution_of(cross_over(program_, plan, std::move(interior.point)));
  monitor_.end_stage(is_near ? SolveStage::End::finished : SolveStage::End::not_converged);
  if (!settings_.start_is_rank_revealing && interior.error <= threshold::kWorthStartingFrom)
    start_from(std::move(interior.point), Start::rough_point);
  return run_simplex_to_the_end();
}

// The barrier's stage goes on over an optimal face, and the crossover's begins with its basis.
Answer StageRunner::cross_over(const Program& program, const EliminationPlan& plan, Point point) {
  try {
    const auto interruptible = monitor_.ambient_checkpoint();
    move_to_vertex_of_face(program, point, monitor_);
    monitor_.end_stage(SolveStage::End::finished);
    begin_simplex_stage(Start::near_optimum);
    choose_weighted_basis(program, plan, point, monitor_.checkpoint());
  } catch (const Stopped& stopped) {
    identify_basis(program, point);
    return {stopped.status, std::move(point)};
  }
  return (uses_working_set_ ? solve_by_working_set : solve_by_simplex)(
      program, std::move(point), simplex_settings(Start::near_optimum), monitor_);
}

// Where the constraints leave no room, only a vertex can be proved to meet them.
bool StageRunner::is_well_inside(const Point& point) const {
  const Space values = working_form_.model_primal();
  for (Index k = 0; k < program_.variables(); ++k) {
    const auto [lower, upper] = program_.curves[k].domain(values);
    const double value = point.at[values][k];
    if (lower < upper && std::min(value - lower, upper - value) < threshold::kWellInside)
      return false;
  }
  return true;
}

Solution StageRunner::with_a_vertex(Answer unbounded, const EliminationPlan& plan) {
  const Space values = working_form_.model_primal();
  Point point = unbounded.point;
  std::ranges::fill(point.at[other(values)], 0);
  Answer vertex = cross_over(feasibility_program(program_, values), plan, std::move(point));
  if (was_stopped(vertex.status)) return working_form_.solution_of(std::move(vertex));
  if (vertex.status == Status::optimal) unbounded.point = std::move(vertex.point);
  return working_form_.solution_of(std::move(unbounded));
}

InteriorAnswer StageRunner::follow_central_path(const EliminationPlan& plan) {
  const auto values_at = [this](const Point& point) {
    return working_form_.solution_of({Status::interrupted, point}).values;
  };
  BarrierSettings barrier{.values_at = values_at, .accepts_ray = ray_check()};
  barrier.precedes_crossover = pivots_after_barrier();
  if (!settings_.may_pivot) barrier.tolerance /= threshold::kInteriorMargin;
  if (!settings_.crossover) {
    barrier.suffices = [&](const Point& point) {
      return passes_checks({Status::optimal, point}, kStrictTolerance);
    };
  }
  InteriorAnswer interior = solve_by_barrier(program_, plan, barrier, monitor_);
  const bool has_improving_ray =
      interior.status == kFoundRay && interior.ray_space == working_form_.model_primal();
  return has_improving_ray ? decide_unboundedness(std::move(interior), plan) : interior;
}

// A model with an improving ray is unbounded if it has a feasible point, and else infeasible.
InteriorAnswer StageRunner::decide_unboundedness(InteriorAnswer improving,
                                                 const EliminationPlan& plan) {
  const auto claim_at = [&](const Point& point) {
    return Answer{Status::unbounded, point, improving.ray, improving.ray_space};
  };
  const auto suffices = [&](const Point& point) {
    return passes_checks(claim_at(point), kStrictTolerance);
  };
  InteriorAnswer found =
      solve_by_barrier(feasibility_program(program_, working_form_.model_primal()), plan,
                       {.seeks_feasible = working_form_.model_primal(),
                        .accepts_ray = ray_check(),
                        .suffices = suffices},
                       monitor_);
  if (found.status == kFoundRay || was_stopped(found.status)) return found;
  return suffices(found.point) ? InteriorAnswer{claim_at(found.point)}
                               : InteriorAnswer{{Status::numerical_failure, found.point}};
}

// Of an interior point. A claim of unboundedness rests on its values alone.
bool StageRunner::passes_checks(Answer claim, double tolerance) const {
  const Space values = working_form_.model_primal();
  if (has_diverged(program_, claim.point, values) ||
      (claim.status == Status::optimal && has_diverged(program_, claim.point, other(values))))
    return false;
  return verify_valid(model_, working_form_.solution_of(std::move(claim)), tolerance).proved;
}

// Leaves the working form dual or primal as asked, with the start in its terms.
void StageRunner::set_dualised(bool on_dual) {
  if (on_dual == working_form_.is_dualised()) return;
  const Index columns = program_.columns();
  working_form_.dualise();
  if (start_) mirror(*start_, columns);
  monitor_.set_objective_factor(working_form_.objective_factor());
}

Point StageRunner::take_start() {
  if (start_) return *std::exchange(start_, std::nullopt);
  if (settings_.start != nullptr) return working_form_.start_at(*settings_.start);
  return uses_working_set_ ? slack_basis(program_) : triangular_crash(program_);
}

void StageRunner::start_from(Point point, Start kind) {
  identify_basis(program_, point);
  start_ = std::move(point);
  start_kind_ = kind;
}

// The point's basis replaces the start if it has fewer primal and dual violations.
void StageRunner::start_from_if_better(Point point) {
  identify_basis(program_, point);
  start_ = take_start();
  try {
    if (count_violators(point) < count_violators(*start_)) start_ = std::move(point);
  } catch (const Stopped&) {
    return;  // the next stage stops at once, and answers with the start
  }
}

Index StageRunner::count_violators(const Point& point) const {
  BasisState state(program_, point, monitor_.checkpoint());
  state.set_curves(program_.curves);
  state.recompute();
  Index violators = 0;
  for (Index k = 0; k < program_.variables(); ++k)
    violators += state.vertex().violation(k) > settings_.feasibility ? 1 : 0;
  return violators;
}

RayCheck StageRunner::ray_check() const {
  return [this](Space space, std::span<const double> direction) {
    return working_form_.accepts_ray(space, direction);
  };
}

Solution StageRunner::with_identified_basis(Answer interior) const {
  Solution solution = working_form_.solution_of(interior);
  if (!settings_.may_pivot) return solution;
  identify_basis(program_, interior.point);
  solution.basis = working_form_.solution_of(std::move(interior)).basis;
  return solution;
}

}  // namespace denselp
