#include "core/proof/certifier.hpp"

#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/methods/exact/exact_method.hpp"
#include "core/methods/exact/exact_work.hpp"
#include "core/proof/core_factor.hpp"
#include "core/proof/corrector.hpp"
#include "core/verify/verify_valid.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr double kSecondsWorthAReport = 0.1;

void scale_to_one(std::vector<Rational>& ray) {
  Rational largest;
  for (const Rational& entry : ray) largest = std::max(largest, magnitude(entry));
  for (Rational& entry : ray) entry /= largest == 0 ? 1 : largest;
}

}  // namespace

// A short proof says nothing.
parallel::Checkpoint Certifier::checkpoint() {
  return [this, since = Stopwatch()] {
    monitor_.check();
    if (monitor_.report_due() && since.seconds() >= kSecondsWorthAReport)
      monitor_.report("proof", std::nan(""), 0);
  };
}

template <class Examine>
auto Certifier::timed(const Examine& examine) {
  const auto interruptible = monitor_.ambient_checkpoint(checkpoint());
  const Stopwatch stopwatch;
  auto found = examine();
  seconds_examining_ += stopwatch.seconds();
  return found;
}

std::optional<Certified> Certifier::certify(Solution claim) {
  Refined refined = refine(std::move(claim));
  if (refined.answer && refined.answer->bluntness() > 1) {
    refined.answer.reset();
    refined.is_final = false;
  }
  if (refined.is_final) return std::move(refined.answer);
  // A ray without a basis is better left to a simplex.
  if (!refined.claim.basis) return std::nullopt;
  const bool may_be_noise = timed([&] { return has_computed_entries(model_); });
  std::optional<Certified> exact =
      decide_exactly(refined.claim, may_be_noise ? threshold::kExactWorkOnComputedEntries
                                                 : threshold::kWorkForAnAnswer);
  if (exact) return exact;
  return refined.is_right || exact_answer_was_noise_ ? std::move(refined.answer) : std::nullopt;
}

std::optional<Certified> Certifier::certify_as_it_stands(const Solution& claim) {
  Finding finding =
      timed([&] { return Examiner(model_, simplex_factoriser(checkpoint())).examine(claim); });
  const bool is_final =
      finding.rests_on == NumberKind::exact && finding.is_right() && !finding.is_suspect;
  return is_final ? std::move(finding.answer) : std::nullopt;
}

// On the way into noise lie answers that have gained a little by it, and seem right.
void Certifier::Refined::keep(const Finding& finding) {
  if (!finding.is_right() && (is_right || !finding.may_be_noise)) return;
  is_right = finding.is_right();
  is_final = is_right && !finding.is_suspect;
  const auto& [found, verdict] = finding.answer.value();
  const auto is_within_its_rounding = [&](double earlier) {
    return std::abs(found.objective.value() - earlier) <= kRoundingsExcused * finding.sensitivity ||
           (finding.is_blunt && verdict.optimum_lower <= earlier &&
            earlier <= verdict.optimum_upper);
  };
  const bool gains_by_rounding = answer && !is_blunt && finding.is_suspect &&
                                 found.status == Status::optimal &&
                                 answer->solution.status == Status::optimal &&
                                 is_within_its_rounding(answer->solution.objective.value());
  if (gains_by_rounding) return;
  answer = finding.answer;
  is_blunt = finding.is_blunt;
}

Certifier::Refined Certifier::refine(Solution claim) {
  Examiner examiner(model_, simplex_factoriser(checkpoint()));
  Corrector corrector(model_, monitor_);
  Refined state{.claim = std::move(claim)};
  for (;;) {
    Finding finding = timed([&] { return examiner.examine(state.claim); });
    const bool is_noise = finding.rests_on == NumberKind::computed;
    if (is_noise && state.answer) return {.answer = std::move(state.answer), .is_final = true};
    if (finding.answer && finding.rests_on == NumberKind::exact) {
      state.keep(finding);
      if (state.is_final) return state;
    }

    const bool is_singular = state.claim.basis && !finding.answer && !has_ray(state.claim.status) &&
                             examiner.enclosed(state.claim.basis) == nullptr;
    if (is_noise ? state.claim.status != Status::infeasible
                 : is_singular && has_computed_entries(model_)) {
      std::optional<Solution> calm = corrector.restarted(*examiner.enclosed(slack_basis_of(model_)),
                                                         examiner.lacks_only_a_point());
      if (calm) {
        state.claim = std::move(*calm);
        continue;
      }
    }
    // A simplex that failed, or whose ray has, still has a basis to go on from.
    if (state.claim.status != Status::optimal && state.claim.basis) {
      if (finding.rests_on == NumberKind::exact) corrector.distrust_doubles();
      state.claim = {.status = Status::optimal, .basis = std::move(state.claim.basis)};
      continue;
    }
    const EnclosedBasis* const basis = examiner.enclosed(state.claim.basis);
    if (basis == nullptr || finding.rests_on == NumberKind::decimal) return state;
    std::optional<Solution> next =
        corrector.corrected(*basis, finding, examiner.lacks_only_a_point());
    if (!next) return state;
    state.claim = std::move(*next);
  }
}

std::optional<Certified> Certifier::decide_exactly(const Solution& claim, double budget) {
  exact_answer_was_noise_ = false;
  const double least_work = least_exact_work(model_, claim.basis);
  if (!find_claim_ || least_work > budget) return std::nullopt;
  const parallel::ThreadBudget threads(
      least_work > threshold::kExactWorkWorthThreads ? parallel::threads() : 1);
  const auto interruptible = monitor_.ambient_checkpoint(checkpoint());
  const WorkBudget limit(monitor_, budget);
  monitor_.begin_stage({.form = SolveStage::Form::exact}, "doubles do not decide it");
  const MeantModel meant = as_meant(model_);
  std::optional<Certified> found = solve_in_rationals(meant.model, claim);
  if (!found) return std::nullopt;
  const Reliance reliance = reliance_of(*found);
  if (reliance.rests_on == NumberKind::computed) {
    exact_answer_was_noise_ = true;
    monitor_.note("the exact answer hangs on the rounding of computed numbers");
    return found->solution.status == Status::infeasible ? decide_with_room(meant.model, claim)
                                                        : std::nullopt;
  }
  if (!meant.differs) return found;
  found->verdict.grade = Grade::nearby;
  found->verdict.change = kNearADecimal;

  // The stored doubles' optimum is the right one wherever it rests on no rounding.
  const double objective = found->solution.objective.value_or(0) - model_.offset;
  if (reliance.rests_on == NumberKind::decimal ||
      could_change_first_digit(reliance.sensitivity, objective) ||
      reliance.sensitivity <= threshold::kSharpOptimum * std::abs(objective))
    return found;
  std::optional<Certified> stored = solve_in_rationals(exactly(model_), found->solution);
  const bool is_sound = stored && stored->solution.status == found->solution.status &&
                        reliance_of(*stored).rests_on == NumberKind::exact;
  return is_sound ? stored : found;
}

// A conflict of rounding in one part of a model hides what the exact numbers of another decide.
std::optional<Certified> Certifier::decide_with_room(ExactModel meant, const Solution& claim) {
  const std::vector<double> room = timed([&] {
    Examiner examiner(model_, simplex_factoriser(checkpoint()));
    const EnclosedBasis* const basis = examiner.enclosed(claim.basis);
    return basis != nullptr ? room_for_rounding(model_, *basis) : std::vector<double>();
  });
  if (room.empty()) return std::nullopt;
  for (Index k = 0; k < std::ssize(room); ++k) {
    const auto [lower, upper] = bounds_of(meant, k);
    set_bounds(meant, k, {lower - room[k], upper + room[k]});
  }
  std::optional<Certified> found = solve_in_rationals(meant, claim);
  if (!found || reliance_of(*found).rests_on == NumberKind::computed) return std::nullopt;
  found->verdict.grade = Grade::nearby;
  found->verdict.change = kNearADecimal + kChangeForRoom;
  return found;
}

std::optional<Certified> Certifier::solve_in_rationals(const ExactModel& model,
                                                       const Solution& claim) {
  try {
    ExactSolution solution = solve_by_exact_refinement(
        model, claim.basis, GivenBasis::optimal_in_doubles, find_claim_, monitor_);
    if (was_stopped(solution.status)) throw Stopped{solution.status};
    const Verification verdict = verify_exactly(model, solution);
    monitor_.end_stage(stage_end_for(solution.status));
    scale_to_one(solution.row_ray);
    scale_to_one(solution.column_ray);
    if (verdict.proved) return Certified{rounded(solution), verdict};
  } catch (const OverBudget&) {
    monitor_.end_stage(SolveStage::End::too_slow);
  }
  return std::nullopt;
}

Reliance Certifier::reliance_of(const Certified& exact) {
  return timed([&] {
    return Examiner(model_, simplex_factoriser(checkpoint())).reliance_of_answer(exact.solution);
  });
}

}  // namespace denselp
