#include "core/quadratic/kkt_certifier.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/methods/exact/exact_work.hpp"
#include "core/proof/core_factor.hpp"
#include "core/proof/nearest_model.hpp"
#include "core/proof/reach.hpp"
#include "core/quadratic/active_set_correction.hpp"
#include "core/quadratic/exact_active_set.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {

std::optional<Certified> KktCertifier::certify(Basis active) {
  std::optional<Certified> right;
  std::vector<Basis> tried;
  room_.clear();
  while (std::ssize(tried) < threshold::kMaxCorrections) {
    active = at_own_bounds(system_.model(), std::move(active));
    if (std::ranges::any_of(tried, [&](const Basis& old) { return is_same(old, active); })) break;
    tried.push_back(active);
    const Stopwatch stopwatch;
    auto interruptible = monitor_.ambient_checkpoint();
    const Model program = program_with_room(active);
    Examiner examiner(program, simplex_factoriser(monitor_.checkpoint()));
    const EnclosedBasis* const basis = examiner.enclosed(system_.basis_at(active));
    const Finding finding = basis != nullptr ? examiner.examine_optimum(*basis) : Finding();
    if (finding.is_right() && !finding.is_blunt)
      right = answer_of(program, active, *basis, finding.answer.value());
    seconds_examining_ += stopwatch.seconds();
    if (finding.rests_on == NumberKind::computed || (finding.is_right() && !finding.is_suspect) ||
        (right && !room_.empty()))
      return right;
    if (basis == nullptr || finding.rests_on == NumberKind::decimal) break;
    interruptible.reset();
    const bool had_room = !room_.empty();
    room_ = convexity_.room_at(centres_of(basis->point.entries));
    if (!had_room && !room_.empty()) {
      tried.clear();
      continue;
    }
    std::optional<Basis> next = corrected(program_, shifted(active, *basis, finding), monitor_);
    if (!next) break;
    active = std::move(*next);
  }
  if (!convexity_.rounded.empty()) return right;  // an exact answer would be the noise's
  const bool may_be_noise = has_computed_entries(Model(system_.matrix()));
  std::optional<Certified> exact = decide_exactly(
      active, may_be_noise ? threshold::kExactWorkOnComputedEntries : threshold::kWorkForAnAnswer);
  return exact ? exact : right;
}

Model KktCertifier::program_with_room(const Basis& active) const {
  Model program = system_.program_at(active);
  for (Index j = 0; j < std::ssize(room_); ++j) {
    if (active.columns[j] == BasisStatus::basic) continue;
    const auto [lower, upper] = bounds_of(program, system_.multiplier_of(j));
    set_bounds(program, system_.multiplier_of(j), {lower - room_[j], upper + room_[j]});
  }
  return program;
}

// The nearby program's bounds are the costs of its objective too, and a multiplier that is set to
// zero moves the costs. Each move shifts the optimum by its partner's size at most.
Certified KktCertifier::answer_of(const Model& program, const Basis& active,
                                  const EnclosedBasis& basis, const Certified& of_program) const {
  Certified found{system_.solution_from(active, of_program.solution), of_program.verdict};
  double of_room = 0;
  for (Index j = 0; j < std::ssize(room_); ++j)
    of_room += room_[j] * basis.point.entries[j].largest();
  widen(found.verdict, of_room);
  if (found.verdict.change == 0) return found;
  const Units own;
  const Units even = even_units(program);
  const BoundSizes in_own(program, basis.system->basis(), own);
  const BoundSizes in_even(program, basis.system->basis(), even);
  const auto size = [&](Index k) { return std::max(in_own.of(k), in_even.of(k)); };
  double shift = 0;
  for (Index k = 0; k < system_.variables(); ++k) {
    const Index value = system_.value_of(k);
    const Index multiplier = system_.multiplier_of(k);
    const double of_cost = k < system_.model().columns() ? size(program.columns() + k) : 0;
    shift += (size(multiplier) + of_cost) * basis.point.entries[value].largest() +
             size(value) * basis.point.entries[multiplier].largest();
  }
  widen(found.verdict, found.verdict.change * shift);
  return found;
}

std::vector<Shifted> KktCertifier::shifted(const Basis& active, const EnclosedBasis& basis,
                                           const Finding& finding) const {
  // Ties are left on their limits, and so is what rounding excuses while anything else is open.
  std::vector<bool> is_due(basis.point.entries.size());
  for (const Violation& violation : finding.of_point.open) is_due[violation.variable] = true;
  for (const Violation& violation : basis.point.violations) {
    const bool is_excused = violation.is_certain && !finding.of_point.allowance.empty() &&
                            violation.of_centre <= finding.of_point.allowance[violation.variable];
    if (finding.is_confirmed && is_excused) is_due[violation.variable] = true;
  }
  std::vector<Shifted> variables;
  for (Index k = 0; k < system_.variables(); ++k) {
    const Ball value = basis.point.entries[system_.value_of(k)];
    const auto gap_to = [&](double bound) {
      return static_cast<long double>(bound) - value.high - value.low;
    };
    const auto [lower, upper] = bounds_of(system_.model(), k);
    Shifted& own = variables.emplace_back(
        Shifted{gap_to(lower), gap_to(upper),
                system_.sign_of(k) * basis.point.entries[system_.multiplier_of(k)].high,
                status_in(active, k) == BasisStatus::basic});
    if (!finding.is_confirmed && !finding.of_point.allowance.empty())
      own.toll = finding.of_point.allowance[system_.multiplier_of(k)];
    if (k < std::ssize(room_)) own.toll = std::max<long double>(own.toll, room_[k]);
    if (is_due[system_.dependent_of(active, k)]) continue;
    if (own.below > 0 || lower == upper) own.above -= std::exchange(own.below, 0);
    if (own.above < 0) own.below -= std::exchange(own.above, 0);
    if (own.cost > 0 ? own.below < 0 : own.above > 0) own.cost = 0;
  }
  return variables;
}

std::optional<Certified> KktCertifier::decide_exactly(const Basis& active, double budget) {
  if (least_exact_work(Model(system_.matrix()), system_.basis_at(active)) > budget)
    return std::nullopt;
  const WorkBudget limit(monitor_, budget);
  const auto interruptible = monitor_.ambient_checkpoint();
  monitor_.begin_stage({.form = SolveStage::Form::exact}, "doubles do not decide it");
  const MeantModel meant = as_meant(system_.model());
  const KktSystem<Rational> exact(meant.model);
  std::optional<ExactOptimum> optimum;
  try {
    optimum = find_exact_optimum(exact, active, program_, monitor_);
    monitor_.end_stage(optimum ? SolveStage::End::finished : SolveStage::End::not_converged);
  } catch (const OverBudget&) {
    monitor_.end_stage(SolveStage::End::too_slow);
  }
  if (!optimum) return std::nullopt;
  const ExactSolution solution = exact.solution_from(optimum->active, optimum->of_program);
  Certified found{rounded(solution), verify_exactly(meant.model, solution)};
  const Model program = system_.program_at(optimum->active);
  const Reliance reliance = Examiner(program, simplex_factoriser(monitor_.checkpoint()))
                                .reliance_of_answer(rounded(optimum->of_program));
  if (!found.verdict.proved || reliance.rests_on == NumberKind::computed) return std::nullopt;
  if (meant.differs) found.verdict.grade = Grade::nearby, found.verdict.change = kNearADecimal;
  return found;
}

void widen(Verification& verdict, double amount) {
  if (amount == 0) return;
  amount = parallel::rounded_up(amount);
  verdict.optimum_lower = std::nextafter(verdict.optimum_lower - amount, -kInfinity);
  verdict.optimum_upper = std::nextafter(verdict.optimum_upper + amount, kInfinity);
}

}  // namespace denselp
