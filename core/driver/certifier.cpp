#include "core/driver/certifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/control/inner_solve.hpp"
#include "core/control/thresholds.hpp"
#include "core/driver/core_factor.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/driver/widening.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/methods/exact/basis_audit.hpp"
#include "core/methods/exact/exact_work.hpp"
#include "core/methods/refinement/correction.hpp"
#include "core/methods/refinement/doubled_tableau.hpp"
#include "core/transform/equilibration.hpp"
#include "core/transform/formulation.hpp"
#include "core/verify/nearby.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr double kHarmlessChange = kLargestChange / 8;  // well inside what `nearby` allows

Units even_units(const Model& model) {
  const ScaledMatrix scaled = equilibrate_all(model.matrix);
  Units units;
  for (const double scale : scaled.column_scale) units.factors.push_back(1 / scale);
  units.factors.insert(units.factors.end(), scaled.row_scale.begin(), scaled.row_scale.end());
  return units;
}

double work_worth_confirming(const Enclosure& enclosure) {
  if (enclosure.objective_is_inexact) return threshold::kWorkForAnAnswer;
  return is_suspect(enclosure) ? threshold::kExactWorkOnSuspicion : threshold::kExactWorkToUpgrade;
}

// Whether to go on from an enclosure that has earned a grade. In an ill-conditioned basis a tiny
// violation can hide a great change of the optimum.
bool is_worth_refining(const Model& model, const Enclosure& enclosure) {
  const Basis* const basis = enclosure.solution.basis ? &*enclosure.solution.basis : nullptr;
  if (enclosure.objective_is_inexact) return true;
  if (enclosure.is_violated && enclosure.condition >= threshold::kIllConditioned &&
      basis != nullptr && doubled_tableau_work(model, *basis) <= threshold::kDoubledWorkOnSuspicion)
    return true;
  return !exact_work_exceeds(work_worth_confirming(enclosure), model, enclosure.solution.basis);
}

}  // namespace

bool is_suspect(const Enclosure& enclosure) {
  return enclosure.is_violated || enclosure.may_hide_tiny_nonzeros ||
         enclosure.change > threshold::kNegligibleChange;
}

Verification verdict_of(const Enclosure& enclosure) {
  assert(enclosure.grade >= Grade::nearby && !(enclosure.optimum.lower > enclosure.optimum.upper));
  return {.proved = true,
          .grade = enclosure.grade,
          .optimum_lower = enclosure.optimum.lower,
          .optimum_upper = enclosure.optimum.upper,
          .change = enclosure.change};
}

std::optional<Certified> Certifier::certify(Solution claim) {
  has_refuted_ = false;
  Refined state{std::move(claim)};
  try {
    refine(state);
    if (state.is_final) return state.answer;
    if (!state.answer && state.off_by_rounding) {
      state.answer = certify_widened(*state.off_by_rounding);
      state.work_to_confirm = threshold::kExactWorkOnSuspicion;
    }
    if (!state.answer) return solve_exactly_from(state.claim, work_for_an_answer(state));
    return confirmed(*state.answer, state.work_to_confirm);
  } catch (const Stopped&) {
    if (!state.answer) throw;
    return state.answer;
  }
}

// `estimated_exact_work` underestimates the pivots at a degenerate vertex that rounding has split,
// so such a solve gets the smaller budget. So does the barrier's ray, since a simplex's
// would have a basis.
double Certifier::work_for_an_answer(const Refined& state) const {
  const bool is_split =
      (state.off_by_rounding || state.ray_is_off_by_rounding) && data_may_be_rounded(model_);
  const bool is_interior_ray = has_ray(state.claim.status) && !state.claim.basis;
  return is_split || is_interior_ray ? threshold::kExactWorkOnSuspicion
                                     : threshold::kWorkForAnAnswer;
}

// Encloses and corrects in turn, until the answer is good enough or no correction helps.
void Certifier::refine(Refined& state) {
  Solution& claim = state.claim;
  double least_change = kInfinity;
  int slow_rounds = 0;
  while (is_answer(claim.status) || claim.basis) {
    // The last basis of a simplex that failed is tried as an optimal one.
    const bool simplex_failed = claim.status == Status::numerical_failure;
    if (simplex_failed) claim.status = Status::optimal;
    const Enclosure enclosure = enclosure_of(claim);
    if (keep_answer_and_should_stop(enclosure, state)) return;
    state.ray_is_off_by_rounding = enclosure.ray_is_off_by_rounding;
    // A correction needs the basis of an optimum, and a violation that is certain.
    if (!enclosure.is_violated || claim.status != Status::optimal) return;
    if (!state.off_by_rounding && enclosure.change <= threshold::kChangeFromRounding)
      state.off_by_rounding = claim;

    const bool last_round_was_fast =
        slow_rounds > 0 && enclosure.change < threshold::kFastRefinementRatio * least_change;
    if (last_round_was_fast) --slow_rounds;  // each was counted as slow until its gain was known
    least_change = std::min(least_change, enclosure.change);
    std::optional<Solution> next = next_claim(enclosure, slow_rounds++, simplex_failed);
    if (!next) return;
    claim = std::move(*next);

    if (!has_ray(claim.status)) continue;
    if (!state.off_by_rounding) {
      has_refuted_ = true;
    } else if (prefers_nearby_model_to_ray(state)) {
      return;
    } else {
      state.answer.reset();
    }
  }
}

// Keeps the enclosure's answer, if it has one. True where refinement should end with that.
bool Certifier::keep_answer_and_should_stop(const Enclosure& enclosure, Refined& state) const {
  if (enclosure.grade == Grade::none) return false;
  state.is_final = enclosure.grade == Grade::enclosed && !enclosure.objective_is_inexact;
  if (!state.is_final) {
    state.answer = Certified{enclosure.solution, verdict_of(enclosure)};
    state.work_to_confirm = work_worth_confirming(enclosure);
    return !is_worth_refining(model_, enclosure);
  }
  // An optimum whose basis is singular in doubles may exist only by the rounding of the data.
  const bool earlier_is_better =
      state.answer && std::isinf(enclosure.condition) && data_may_be_rounded(model_) &&
      is_artefact_of_rounding(model_, enclosure.solution, state.answer->solution);
  if (!earlier_is_better) state.answer = Certified{enclosure.solution, verdict_of(enclosure)};
  return true;
}

// None where the corrections are used up, or this one changes nothing.
std::optional<Solution> Certifier::next_claim(const Enclosure& enclosure, int slow_rounds,
                                              bool simplex_failed) {
  if (slow_rounds == threshold::kMaxDoubledCorrections) return std::nullopt;
  const std::optional<RoundedTableau> doubled =
      tableau_in_doubled_precision(enclosure, simplex_failed);
  if (!doubled && slow_rounds >= threshold::kMaxCorrections) return std::nullopt;
  monitor_.begin_stage({.form = SolveStage::Form::refinement},
                       fmt::format("this basis is off by {:.1e} of the data{}", enclosure.change,
                                   doubled ? ", and needs doubled precision" : ""));
  // Violations well under what `nearby` allows are left alone while there is no answer to fall back
  // on, since correcting them can lead to a basis that doubles cannot factor.
  const bool corrects_all = doubled || (enclosure.grade != Grade::none && internal_.may_widen);
  Solution next = corrected(enclosure, doubled ? *doubled : slack_tableau(model_.matrix),
                            corrects_all ? 0 : kHarmlessChange / enclosure.change);
  const bool is_stuck = !has_ray(next.status) && (doubled || next.status == Status::optimal) &&
                        is_same(next.basis.value(), enclosure.solution.basis.value());
  return is_stuck ? std::nullopt : std::optional(std::move(next));
}

// A correction has ended in a ray, from a basis that was optimal but for the rounding of the data.
bool Certifier::prefers_nearby_model_to_ray(const Refined& state) const {
  const bool has_nearby_model = state.answer || state.claim.status == Status::infeasible;
  return has_nearby_model && internal_.may_widen && data_may_be_rounded(model_);
}

Enclosure Certifier::enclosure_of(const Solution& claim) {
  const Stopwatch stopwatch;
  const parallel::AmbientCheckpoint interruptible(monitor_.checkpoint());
  Enclosure enclosure = enclose(model_, claim, simplex_factoriser(monitor_.checkpoint()));
  // The backward error is relative to typical bounds and costs, which poor units can misjudge.
  if (enclosure.grade == Grade::none && enclosure.change <= threshold::kChangeFromUnits) {
    Enclosure even =
        enclose(model_, claim, simplex_factoriser(monitor_.checkpoint()), even_units(model_));
    if (even.grade != Grade::none) enclosure = std::move(even);
  }
  seconds_enclosing_ += stopwatch.seconds();
  return enclosure;
}

std::optional<Certified> Certifier::certify_widened(Solution claim) {
  if (!internal_.may_widen || !data_may_be_rounded(model_)) return std::nullopt;
  monitor_.note("the rounding of the data may be what is in the way; refining in a nearby model");
  const Model wide = widened(model_, claim.basis);
  const InternalOptions internal{.may_use_exact = false, .may_widen = false};
  Certifier inner(wide, internal, monitor_);
  std::optional<Certified> answer = inner.certify(std::move(claim));
  seconds_enclosing_ += inner.seconds_enclosing_;
  return answer ? as_nearby(model_, std::move(*answer)) : std::nullopt;
}

bool Certifier::is_cheap_to_solve_exactly() const {
  return internal_.may_use_exact &&
         !exact_work_exceeds(threshold::kExactWorkOnAnInteriorPoint, model_, std::nullopt);
}

Solution Certifier::corrected(const Enclosure& enclosure, const RoundedTableau& tableau,
                              double harmless_share) {
  const Basis& basis = enclosure.solution.basis.value();
  std::vector<Shifted> variables;
  for (Index k = 0; k < model_.columns() + model_.rows(); ++k) {
    const Ball value = enclosure.values[k];
    const Ball cost = enclosure.multipliers[k];
    const auto gap_to = [&](double bound) {
      const long double gap = static_cast<long double>(bound) - value.high - value.low;
      return std::abs(gap) <= value.radius ? 0 : gap;
    };
    const auto [lower, upper] = bounds_of(model_, k);
    variables.push_back({gap_to(lower), gap_to(upper),
                         std::abs(cost.high) <= cost.radius ? 0 : cost.high,
                         status_in(basis, k) == BasisStatus::basic});
  }
  Correction correction = correct(tableau, variables, basis, harmless_share, monitor_);
  monitor_.end_stage(stage_end_for(correction.status));
  Solution claim{.status = correction.status,
                 .basis = at_own_bounds(model_, std::move(correction.basis))};
  if (correction.status != kFoundRay) return claim;
  const bool improves = correction.ray_space == kPrimal;
  claim.status = improves ? Status::unbounded : Status::infeasible;
  (improves ? claim.column_ray : claim.row_ray) =
      ray_of(model_, correction.ray_space, correction.ray);
  return claim;
}

// None where the matrix itself will serve, or the tableau is too expensive.
std::optional<RoundedTableau> Certifier::tableau_in_doubled_precision(const Enclosure& enclosure,
                                                                      bool simplex_failed) {
  const Basis& basis = enclosure.solution.basis.value();
  const parallel::AmbientCheckpoint interruptible(monitor_.checkpoint());
  if ((enclosure.condition < threshold::kIllConditioned && !simplex_failed) ||
      doubled_tableau_work(model_, basis) > threshold::kWorkForAnAnswer)
    return std::nullopt;
  return doubled_tableau(model_, basis);
}

Certified Certifier::confirmed(const Certified& nearby, double max_work) {
  if (!internal_.may_use_exact || exact_work_exceeds(max_work, model_, nearby.solution.basis))
    return nearby;
  const bool is_rounded = data_may_be_rounded(model_);
  std::optional<Certified> exact =
      solve_exactly_from(nearby.solution, max_work,
                         is_rounded && optimum_is_well_conditioned(model_, nearby.solution));
  if (!exact || (is_rounded && is_artefact_of_rounding(model_, exact->solution, nearby.solution)))
    return nearby;
  return std::move(*exact);
}

// Checks the claim's Farkas vector exactly, on the rows that it uses, which are mostly few.
std::optional<Certified> Certifier::prove_farkas_exactly(const Solution& claim, double max_work) {
  std::vector<Index> rows;
  for (Index i = 0; i < std::ssize(claim.row_ray); ++i) {
    if (claim.row_ray[i] != 0) rows.push_back(i);
  }
  Model part(submatrix(model_.matrix, rows, indices_below(model_.columns())));
  part.column_lower = model_.column_lower;
  part.column_upper = model_.column_upper;
  const Basis& whole = claim.basis.value();
  Basis basis{whole.columns, {}};
  Solution part_claim{.status = Status::infeasible};
  for (Index r = 0; const Index i : rows) {
    set_bounds(part, part.columns() + r++, bounds_of(model_, model_.columns() + i));
    basis.rows.push_back(whole.rows[i]);
    part_claim.row_ray.push_back(claim.row_ray[i]);
  }
  for (Index j = 0; j < part.columns(); ++j) {
    if (part.matrix.storage().column(j).size == 0) basis.columns[j] = BasisStatus::lower;
  }
  part_claim.basis = std::move(basis);
  if (rows.empty() || exact_work_exceeds(max_work, part, part_claim.basis)) return std::nullopt;
  const parallel::AmbientCheckpoint interruptible(monitor_.checkpoint());
  const BasisAudit audit = audit_basis(exactly(part), part_claim);
  if (!audit.verification.proved) return std::nullopt;
  Solution found{
      .status = Status::infeasible, .basis = whole, .row_ray = std::vector<double>(model_.rows())};
  const std::vector<double> ray = rounded(audit.solution).row_ray;
  for (std::size_t r = 0; r < rows.size(); ++r) found.row_ray[rows[r]] = ray[r];
  return Certified{std::move(found), audit.verification};
}

std::optional<Certified> Certifier::solve_exactly_from(const Solution& claim, double max_work,
                                                       bool only_refines) {
  if (!internal_.may_use_exact) return std::nullopt;
  if (claim.status == Status::infeasible && claim.basis) {
    if (auto certified = prove_farkas_exactly(claim, max_work)) return certified;
  }
  const double work = estimated_exact_work(model_, claim.basis);
  if (work > max_work) return std::nullopt;
  const parallel::ThreadBudget budget(work > threshold::kExactWorkWorthThreads ? parallel::threads()
                                                                               : 1);
  const parallel::AmbientCheckpoint interruptible(monitor_.checkpoint());
  const ExactModel model = exactly(model_);
  if (claim.basis && claim.status == Status::unbounded) {
    const BasisAudit audit = audit_basis(model, claim);
    if (audit.verification.proved) return Certified{rounded(audit.solution), audit.verification};
  }
  const Options left = monitor_.remaining();
  InterruptRelay relay(left.observer);
  const ExactResult exact = solve_exactly(
      model, {.time_limit = left.time_limit, .basis = claim.basis, .observer = &relay},
      claim.status != Status::optimal ? GivenBasis::any
      : only_refines                  ? GivenBasis::only_to_refine
                                      : GivenBasis::optimal_in_doubles);
  if (was_stopped(exact.status)) throw Stopped{exact.status};
  if (!exact.verification.proved) return std::nullopt;
  Certified found{rounded(static_cast<const ExactSolution&>(exact)), exact.verification};
  // The iterations that find a better answer count. Those that only prove the claim's ray do not.
  if (exact.status != claim.status || exact.status == Status::optimal) {
    found.exact_stages = StageLog(exact);
  } else {
    found.exact_stages.append({.method = Method::dual,
                               .form = SolveStage::Form::exact,
                               .seconds = exact.solve_seconds + exact.verify_seconds},
                              0);
  }
  return found;
}

}  // namespace denselp
