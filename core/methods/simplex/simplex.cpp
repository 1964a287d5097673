#include "core/methods/simplex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/methods/simplex/crossover.hpp"
#include "core/methods/simplex/fixed_and_free.hpp"
#include "core/methods/simplex/phase_one.hpp"
#include "core/methods/simplex/triangular_crash.hpp"
#include "core/methods/working_set/leja_crash.hpp"
#include "core/program/ray_quality.hpp"
#include "parallel/runtime/hash.hpp"

namespace denselp {

Simplex::Simplex(const Program& program, Point start, SimplexSettings settings, Monitor& monitor)
    : program_(program),
      settings_(std::move(settings)),
      monitor_(monitor),
      state_(program, std::move(start), monitor),
      vertex_(state_.vertex()),
      violators_(program.variables()),
      rebuilds_left_(threshold::kMaxRebuildsPerThousandLines *
                     (1000 + std::min(program.rows(), program.columns())) / 1000) {
  if (settings_.is_a_bet && program.rows() * program.columns() > threshold::kEntriesWorthSparing)
    state_.keep_revised_form();
  if (settings_.uses_working_set) working_set_.emplace(program, vertex_, settings_.feasibility);
}

Ending Simplex::advance(double work) {
  const double before = monitor_.work();
  const double until = before + work;
  const std::int64_t iterations_before = monitor_.iterations();
  try {
    if (!std::exchange(has_begun_, true)) begin();
    while (ending_ == Ending::paused) {
      if (run_) {
        follow(run_->pivoting->advance(until));
      } else if (working_set_ && !state_.is_restricted()) {
        begin_round();
      } else {
        begin_run();
      }
      if (monitor_.work() >= until) break;
    }
  } catch (const Stopped& stopped) {
    monitor_.grant_grace();
    end_as(Ending::stopped, stopped.status);
  }
  const double slice = monitor_.work() - before;
  const auto pivots = static_cast<double>(monitor_.iterations() - iterations_before);
  spent_ += slice;
  if (pivots > 0)
    work_of_a_pivot_ =
        work_of_a_pivot_ > 0 ? std::sqrt(work_of_a_pivot_ * slice / pivots) : slice / pivots;
  return ending_;
}

double Simplex::work_left() const {
  return std::min(
      threshold::kPivotsPerViolator * static_cast<double>(violators_) * work_of_a_pivot_,
      threshold::kMostWorkLeft * spent_);
}

// The basis stays, and the round or the run begins again from it.
void Simplex::rest() {
  if (state_.entries_held() <= threshold::kEntriesAlwaysAffordable) return;
  if (run_) --runs_;
  run_.reset();
  if (state_.is_restricted()) has_interior_point_ = false;
  state_.restrict_to(std::nullopt);
}

// Under unrelated costs, up to half of a basis's prices are wrong. The primal simplex from there
// takes several times as long as the dual from a start that needs no phase one.
bool Simplex::has_start_for_other_costs() {
  if (settings_.start != SimplexStart::given_basis || settings_.repaired ||
      monitor_.resumed() != nullptr || std::ranges::any_of(state_.members(), [&](VariableIndex k) {
        return program_.curves[k].domain(kDual).distance_to(0) > 0;
      }))
    return false;
  state_.set_curves(program_.curves);
  state_.recompute(Precision::working);
  const Index wrong = std::ranges::count_if(state_.members(), [&](VariableIndex k) {
    return !vertex_.is_basic(k) && vertex_.violation(k) > threshold::kLargestShift;
  });
  return 4 * wrong > program_.columns() && static_cast<double>(wrong) > threshold::kMinQuota;
}

void Simplex::begin() {
  if (has_start_for_other_costs()) {
    settings_.start = SimplexStart::basis;
    static_cast<Point&>(vertex_) =
        working_set_ ? slack_basis(program_) : triangular_crash(program_);
  }
  if (!has_interior_start()) return;
  leave_superbasic_variables(program_, state_);
  has_interior_point_ = true;
  if (!working_set_) return;
  working_set_->measure_margins_at_interior_point();
  working_set_->choose();
  take_members();
}

void Simplex::begin_round() {
  const auto count_violators = [&](Precision precision) {
    monitor_.check();
    state_.recompute(precision);
    return working_set_->measure_margins(monitor_);
  };
  state_.set_curves(program_.curves);
  Index violators = count_violators(Precision::working);
  if (violators == 0) violators = count_violators(Precision::doubled);
  if (violators == 0) return end_as(Ending::claims, Status::optimal);
  if (working_set_->rounds() == 0) {
    first_round_ = {violators, state_.factor().order(), monitor_.iterations()};
    if (first_round_.kernel == 0 &&
        crash_on_leja_points(program_, vertex_, settings_.feasibility, monitor_))
      violators = count_violators(Precision::working);
  } else if (working_set_->rounds() == 1 && restarts_from_slack_basis(violators)) {
    return;
  }
  violators_ = violators;
  working_set_->choose();
  take_members();
}

// Where the first round took enough pivots to replace its kernel twice, and left more violators.
bool Simplex::restarts_from_slack_basis(Index violators) {
  if (settings_.start != SimplexStart::given_basis || violators <= first_round_.violators ||
      first_round_.kernel == 0 ||
      monitor_.iterations() - first_round_.iterations <= 2 * first_round_.kernel)
    return false;
  settings_.start = SimplexStart::basis;
  static_cast<Point&>(vertex_) = slack_basis(program_);
  working_set_.emplace(program_, vertex_, settings_.feasibility);
  return true;
}

void Simplex::take_members() {
  runs_ = 0;
  state_.restrict_to(working_set_->members(state_.factor().order()));
  if (!state_.is_restricted()) outgrow_working_set();
}

// Before its first set is solved, a cold start has gained nothing, and its Leja points suit only
// sets. The whole simplex takes several times the pivots from them.
void Simplex::outgrow_working_set() {
  if (settings_.start == SimplexStart::basis && first_round_.kernel == 0 &&
      working_set_->rounds() == 1)
    static_cast<Point&>(vertex_) = triangular_crash(program_);
  runs_ = 0;
  working_set_.reset();
}

void Simplex::end_round() {
  run_.reset();
  state_.restrict_to(std::nullopt);
  const bool has_moved = working_set_->update_quota();
  if (!std::exchange(has_interior_point_, false) && !has_moved) leave_working_set();
}

void Simplex::leave_working_set() {
  run_.reset();
  runs_ = 0;
  has_interior_point_ = false;
  working_set_.reset();
  state_.restrict_to(std::nullopt);
}

void Simplex::begin_run() {
  const bool follows_pushes = has_interior_point_ && runs_ == 0;
  if (follows_pushes) {
    push_to_vertex(state_, task_for(kPrimal, Phase::two), monitor_);
    if (working_set_) state_.recompute();
  }
  return_to_true_curves();
  const bool has_ray = !answer_.ray.empty();
  // After the last run the basis is claimed as it is, since refinement may still correct it.
  if ((is_feasible(kPrimal) && (has_ray || is_feasible(kDual))) ||
      runs_ == threshold::kMaxSimplexRuns) {
    if (working_set_) return end_round();
    return end_as(Ending::claims, has_ray ? Status::unbounded : Status::optimal);
  }
  // Violations that outlast two runs are most likely the tableau's own errors.
  if (runs_ >= 2 && !working_set_) state_.discard_tableau_if_used();
  const Space kept = choose_kept_space();
  ++runs_;

  // After pushes the violations are magnified rounding, and phase one would lose the optimum.
  if (!follows_pushes) {
    state_.flip_to_feasibility(kept, harris_tolerance());
    if (working_set_) {
      if (needs_phase_one(kept)) shift_to_feasibility(kept, true);
    } else if (needs_phase_one(kept) && !has_ray) {
      pivot_on_fixed_and_free(state_.tableau(), kept, method_of(other(kept)), monitor_);
      state_.recompute();
      state_.flip_to_feasibility(kept, harris_tolerance());
      if (needs_phase_one(kept)) {
        state_.set_curves(phase_one_curves(vertex_, kept), kept);
        state_.recompute();
        state_.flip_to_feasibility(kept, 0);
        return start_pivoting(other(kept), Phase::one);
      }
    }
  }
  shift_to_feasibility(kept);
  start_pivoting(other(kept), Phase::two);
}

Space Simplex::choose_kept_space() const {
  if (!answer_.ray.empty()) return kDual;  // only a feasible point is missing
  if (runs_ == 0 && settings_.repaired) return other(*settings_.repaired);
  if (runs_ > 0 || has_interior_point_)
    return state_.worst_violation(kPrimal) > state_.worst_violation(kDual) ? kDual : kPrimal;
  const std::span<const VariableIndex> members = state_.members();
  const auto count_members = [&](const auto& holds) {
    return std::ranges::count_if(members, holds);
  };
  if (settings_.start == SimplexStart::basis) {
    // A long step passes every breakpoint of a curve that has no bound in its space.
    const auto passable_in = [&](Space space) {
      return count_members([&](VariableIndex k) {
        const Curve curve = vertex_.curves[k];
        const auto [lower, upper] = curve.domain(space);
        return vertex_.dependent_in(k) == space && lower == -kInfinity && upper == kInfinity &&
               !curve.is_fixed_or_free();
      });
    };
    if (passable_in(kPrimal) > std::max(passable_in(kDual), std::ssize(members) / 4))
      return kPrimal;
    // A sparse program's vertices are degenerate, and stall the primal simplex more.
    if (!settings_.uses_working_set) return kDual;
  }
  // Keep a space that needs no phase one. If both qualify, keep the one with more dependent
  // coordinates, where a long step passes more breakpoints. If neither does, run the dual simplex.
  if (!state_.can_flip_to_feasibility(kPrimal, threshold::kLargestShift)) return kDual;
  if (!state_.can_flip_to_feasibility(kDual, threshold::kLargestShift)) return kPrimal;
  const Index basic = count_members([&](VariableIndex k) { return vertex_.is_basic(k); });
  return 2 * basic > std::ssize(members) ? kPrimal : kDual;
}

void Simplex::start_pivoting(Space repaired, Phase phase) {
  run_.emplace(Run{phase, task_for(repaired, phase)});
  run_->pivoting.emplace(state_.tableau(), run_->task, monitor_);
}

void Simplex::follow(PivotingEnd end) {
  using Kind = PivotingEnd::Kind;
  const Space kept = other(run_->task.repaired);
  if (end.kind == Kind::paused) {
    if (!working_set_) violators_ = run_->pivoting->count_violators();
  } else if (end.kind == Kind::feasible) {
    run_->phase == Phase::one ? end_phase_one(kept) : run_.reset();
  } else if (end.kind == Kind::gave_up || (!working_set_ && rebuilds_left_-- == 0)) {
    working_set_ ? leave_working_set() : end_as(Ending::broke_down, Status::numerical_failure);
  } else if (end.kind == Kind::no_blocking) {
    recover_from_no_blocking(end);
  } else {
    working_set_ ? end_round() : rebuild(kept);
  }
}

void Simplex::end_phase_one(Space kept) {
  const Space repaired = other(kept);
  state_.recompute();
  std::vector<double> direction = vertex_.at[repaired];
  return_to_true_curves();
  state_.flip_to_feasibility(kept, harris_tolerance());
  const RayQuality quality = measure_ray(program_.curves, repaired, direction);
  if (!is_feasible(kept) && quality.is_significant && quality.is_clean() &&
      settings_.accepts_ray(repaired, direction))
    return take_ray(repaired, std::move(direction));
  shift_to_feasibility(kept);
  start_pivoting(repaired, Phase::two);
}

// The variables that would stop a working set's ray join it, and its round begins again. False
// where there are none.
bool Simplex::enlarges_working_set(PivotingEnd end) {
  const Space kept = other(run_->task.repaired);
  const std::vector<double> direction = state_.edge(end.variable, end.direction);
  const RayQuality quality = measure_ray(program_.curves, kept, direction);
  if (quality.is_significant && quality.violation <= threshold::kZeroTolerance) return false;
  run_.reset();
  state_.undo_pivots();
  working_set_->add_blockers(kept, direction) ? take_members() : outgrow_working_set();
  return true;
}

// A candidate that nothing blocks may show a ray, or only the tableau's errors. If its ray does not
// hold, the tableau is rebuilt. The second time, smaller entries may block too. The third time, a
// less exact ray is accepted, or else the violation is tolerated and left to the proof.
void Simplex::recover_from_no_blocking(PivotingEnd end) {
  if (working_set_ && enlarges_working_set(end)) return;
  if (working_set_) state_.restrict_to(std::nullopt);
  const Space kept = other(run_->task.repaired);
  const int times = ++run_->times_unblocked[end.variable];
  const bool is_last_chance = times >= 3;
  if (run_->phase == Phase::two) {
    std::vector<double> direction = state_.edge(end.variable, end.direction);
    const RayQuality quality = measure_ray(program_.curves, kept, direction);
    if (quality.is_significant && (quality.is_clean() || is_last_chance) &&
        settings_.accepts_ray(kept, direction))
      return take_ray(kept, std::move(direction));
    if (working_set_) return leave_working_set();
  }
  if (times == 2) run_->task.zero_tolerance = threshold::kCarefulZeroTolerance;
  run_->pivoting.reset();
  state_.discard_tableau_if_used();
  if (is_last_chance) {
    state_.recompute();
    // Later runs compute the violation afresh, so they allow it twice its present size.
    if (run_->phase == Phase::two) tolerated_[end.variable] = 2 * vertex_.violation(end.variable);
    vertex_.shift_to_feasibility(end.variable, 0);
  }
  rebuild(kept);
}

void Simplex::rebuild(Space kept) {
  run_->pivoting.reset();
  state_.discard_tableau_if_used();
  state_.recompute();
  state_.flip_to_feasibility(kept, threshold::kLargestShift);
  shift_to_feasibility(kept);
  run_->task.objective = task_for(other(kept), run_->phase).objective;
  run_->pivoting.emplace(state_.tableau(), run_->task, monitor_);
}

// Each lands a small random distance inside its interval, so that the shifts make no ties. Large
// violations are mirrored, since at the edge they would all block the first step.
void Simplex::shift_to_feasibility(Space space, bool mirrors) {
  const double least = harris_tolerance();
  for (const VariableIndex k : state_.members()) {
    if (vertex_.dependent_in(k) != space || vertex_.violation(k) <= settings_.feasibility) continue;
    vertex_.shift_to_feasibility(
        k, mirrors ? vertex_.violation(k) : least * (1 + parallel::unit_noise(k)));
  }
}

void Simplex::return_to_true_curves() {
  state_.remove_perturbations();
  for (const auto& [k, allowance] : tolerated_) {
    if (vertex_.violation(k) <= allowance) vertex_.shift_to_feasibility(k, 0);
  }
}

// An improving ray proves nothing without a feasible point, which the next runs seek.
void Simplex::take_ray(Space space, std::vector<double> direction) {
  answer_.ray = std::move(direction);
  answer_.ray_space = space;
  run_.reset();
  if (space == kDual || settings_.stops_at_any_ray) return end_as(Ending::claims, kFoundRay);
  if (working_set_) leave_working_set();
}

void Simplex::end_as(Ending ending, Status status) {
  ending_ = ending;
  answer_.status = status;
  if (ending == Ending::claims) return;
  answer_.ray.clear();
  leave_working_set();
  try {
    state_.remove_perturbations();
  } catch (const Stopped&) {
    vertex_.force_basic_count(program_.rows());
  }
}

double Simplex::harris_tolerance() const {
  return settings_.feasibility *
         std::max(threshold::kMinHarrisFactor,
                  threshold::kFirstHarrisFactor *
                      std::pow(threshold::kHarrisShrink, std::max(runs_ - 1, 0)));
}

Method Simplex::method_of(Space repaired) const {
  if (settings_.start == SimplexStart::near_optimum) return Method::crossover;
  return repaired == kPrimal ? Method::dual : Method::primal;
}

PivotingTask Simplex::task_for(Space repaired, Phase phase) const {
  constexpr std::array kNames = {"dual phase 1", "dual", "primal phase 1", "primal"};
  return {.repaired = repaired,
          .method = method_of(repaired),
          .phase = settings_.start == SimplexStart::near_optimum
                       ? "crossover"
                       : kNames.at((repaired == kPrimal ? 0 : 2) + (phase == Phase::two ? 1 : 0)),
          .objective = phase == Phase::two && monitor_.is_observed()
                           ? program_.objective(vertex_.at[kPrimal])
                           : std::numeric_limits<double>::quiet_NaN(),
          .feasibility = settings_.feasibility,
          .harris_tolerance = harris_tolerance(),
          .zero_tolerance = threshold::kZeroTolerance,
          // Each run perturbs a tenth as much, down to the level of rounding.
          .perturbation = settings_.perturbation * std::pow(0.1, std::clamp(runs_ - 1, 0, 5)),
          .max_steps = threshold::kMaxPivotsPerVariable * (std::ssize(state_.members()) + 100),
          .save_snapshot = &settings_.save_snapshot};
}

// Unless it is set here, the method will be that of the first pivot.
SolveStage Simplex::stage() const {
  SolveStage stage;
  if (settings_.repaired || settings_.start == SimplexStart::near_optimum)
    stage.method = method_of(settings_.repaired.value_or(kPrimal));
  if (settings_.uses_working_set) stage.form = SolveStage::Form::working_set;
  return stage;
}

Answer Simplex::take_answer() {
  answer_.point = std::move(static_cast<Point&>(vertex_));
  return std::move(answer_);
}

Answer solve_by_simplex(const Program& program, Point start, SimplexSettings settings,
                        Monitor& monitor) {
  Simplex simplex(program, std::move(start), std::move(settings), monitor);
  simplex.advance(kInfinity);
  return simplex.take_answer();
}

}  // namespace denselp
