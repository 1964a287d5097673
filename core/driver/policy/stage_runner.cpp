#include "core/driver/policy/stage_runner.hpp"

#include <utility>

#include "core/driver/policy/divergence.hpp"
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

SolveStage::Form form_of(NewtonForm newton) {
  switch (newton) {
    case NewtonForm::dense: break;
    case NewtonForm::sparse: return SolveStage::Form::sparse_factor;
    case NewtonForm::bordered: return SolveStage::Form::sparse_border;
    case NewtonForm::distributed: return SolveStage::Form::distributed;
  }
  return SolveStage::Form::plain;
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

std::optional<Solution> StageRunner::run_simplex(const ShouldHandOver& should_hand_over) {
  const Start kind = std::exchange(start_kind_, Start::basis);
  // Near a ray, each working set would only find again that it has no optimum.
  const bool on_working_set = uses_working_set_ && kind != Start::near_ray;
  SimplexSettings simplex = simplex_settings(kind);
  bool handed_over = false;
  simplex.should_hand_over = [&](double work_left) {
    handed_over = handed_over || should_hand_over(work_left);
    return handed_over;
  };

  SolveStage stage;  // whose method, unless it is set here, will be that of its first pivot
  if (simplex.repaired) stage.method = settings_.method;
  if (kind == Start::near_optimum) stage.method = Method::crossover;
  if (on_working_set) stage.form = SolveStage::Form::working_set;
  monitor_.begin_stage(stage);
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

Solution StageRunner::run_barrier(BarrierPlan plan) {
  monitor_.begin_stage({Method::barrier, form_of(plan.newton), plan.on_dual});
  try {
    const auto interruptible = monitor_.ambient_checkpoint();
    set_dualised(plan.on_dual);
  } catch (const Stopped&) {
    monitor_.end_stage(SolveStage::End::stopped);
    if (!start_) throw;
    return run_simplex_to_the_end();  // which stops at once, and answers with its start
  }
  InteriorAnswer interior = follow_central_path(plan.newton);
  if (was_stopped(interior.status)) return with_identified_basis(std::move(interior));
  if (!interior.ray.empty()) return working_form_.solution_of(std::move(interior));
  if (!settings_.crossover) {
    const bool passes = passes_checks({Status::optimal, interior.point}, kDefaultTolerance);
    if (passes || !settings_.may_pivot) {
      interior.status = passes ? Status::optimal : Status::numerical_failure;
      return working_form_.solution_of(std::move(interior));
    }
  }
  // The simplex finishes, also after any failure: from the point if that is good enough.
  const bool is_near = interior.error <= threshold::kNearOptimum;
  monitor_.end_stage(is_near ? SolveStage::End::finished : SolveStage::End::not_converged);
  // Among redundant equalities the point may identify a nearly singular basis.
  if (!settings_.start_is_rank_revealing && interior.error <= threshold::kWorthStartingFrom)
    start_from(std::move(interior.point), is_near ? Start::near_optimum : Start::rough_point);
  return run_simplex_to_the_end();
}

InteriorAnswer StageRunner::follow_central_path(NewtonForm newton) {
  const auto values_at = [this](const Point& point) {
    return working_form_.solution_of({Status::interrupted, point}).values;
  };
  BarrierSettings barrier{.form = newton, .values_at = values_at, .accepts_ray = ray_check()};
  if (settings_.crossover && settings_.may_pivot && uses_working_set_)
    barrier.tolerance = threshold::kBarrierToleranceBeforeAWorkingSet;
  if (!settings_.may_pivot) barrier.tolerance /= threshold::kInteriorMargin;
  if (!settings_.crossover) {
    barrier.suffices = [&](const Point& point) {
      return passes_checks({Status::optimal, point}, kStrictTolerance);
    };
  }
  InteriorAnswer interior = solve_by_barrier(program_, barrier, monitor_);
  const bool has_improving_ray =
      interior.status == kFoundRay && interior.ray_space == working_form_.model_primal();
  return has_improving_ray ? decide_unboundedness(std::move(interior), newton) : interior;
}

// A model with an improving ray is unbounded if it has a feasible point, and else infeasible.
InteriorAnswer StageRunner::decide_unboundedness(InteriorAnswer improving, NewtonForm newton) {
  const auto claim_at = [&](const Point& point) {
    return Answer{Status::unbounded, point, improving.ray, improving.ray_space};
  };
  const auto suffices = [&](const Point& point) {
    return passes_checks(claim_at(point), kStrictTolerance);
  };
  InteriorAnswer found = solve_by_barrier(
      feasibility_program(program_, working_form_.model_primal()),
      {.form = newton, .accepts_ray = ray_check(), .suffices = suffices}, monitor_);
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
