#include "core/proof/examiner.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/proof/supporting_basis.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kBluntnessWorthRefining = 1.0 / 16;

bool has_all_finite(const std::vector<double>& numbers, Index length) {
  return std::ssize(numbers) == length && parallel::all_finite(length, numbers.data());
}

Verification verdict_for(double change, Interval optimum = {-kInfinity, kInfinity}) {
  return {.proved = true,
          .grade = change == 0 ? Grade::enclosed : Grade::nearby,
          .optimum_lower = optimum.lower,
          .optimum_upper = optimum.upper,
          .change = change};
}

// In an ill-conditioned basis a tiny violation can hide a great change. One that the simplex itself
// could see may be part of a conflict among exact numbers.
bool is_suspect(const Doubts& doubts, const BasisSystem* system) {
  return doubts.largest_excused > threshold::kFeasibility ||
         (doubts.largest_excused > 0 && system != nullptr &&
          system->condition() >= threshold::kIllConditioned);
}

// Where the bounds are wide, a cost's last digit can be worth more than the optimum's ninth.
bool costs_matter(const Model& model, const EnclosedBasis& basis, const Witnesses& vertex) {
  const double least = least_over_bounds(model, basis.multipliers.entries);
  double terms = 0;
  for (Index j = 0; j < model.columns(); ++j) terms += std::abs(model.cost[j] * vertex.values[j]);
  const double width = minimising_sign(model) * vertex.objective - least;
  return std::isfinite(least) && width > threshold::kSharpOptimum * std::abs(vertex.objective) &&
         width > kLargestChange * terms;
}

// Each violation may be within the reach of rounding while all of them together are not. An optimum
// near zero shows that: the nearby model moves it further than rounding could.
bool bounds_matter(const Model& model, const Witnesses& vertex, double change, double sensitivity) {
  const Units own;
  const BoundSizes sizes(model, vertex.basis, own);
  double shift = 0;
  for (Index k = 0; k < std::ssize(vertex.multipliers); ++k) {
    if (vertex.multipliers[k] != 0) shift += change * std::abs(vertex.multipliers[k]) * sizes.of(k);
  }
  return shift > kRoundingsExcused * sensitivity &&
         could_change_first_digit(shift, vertex.objective);
}

}  // namespace

double Certified::bluntness(double constant) const {
  if (solution.status != Status::optimal) return 0;
  const double size = 1 + std::abs(solution.objective.value()) + std::abs(constant);
  return (verdict.optimum_upper - verdict.optimum_lower) / (2 * kDefaultTolerance * size);
}

const EnclosedBasis* Examiner::enclosed(const std::optional<Basis>& basis) {
  if (!basis) return nullptr;
  if (!latest_basis_ || !is_same(*latest_basis_, *basis)) {
    latest_basis_.reset();
    latest_.reset();
    latest_ = enclose_basis(model_, *basis, factoriser_);
    latest_basis_ = basis;
  }
  return latest_ ? &*latest_ : nullptr;
}

Finding Examiner::examine(const Solution& claim) {
  if (claim.status == Status::infeasible) return examine_conflict(claim);
  if (improving_ray_) return examine_start_of(*improving_ray_, claim);
  if (claim.status == Status::unbounded) return examine_unbounded(claim);
  const EnclosedBasis* const basis = enclosed(claim.basis);
  return basis != nullptr ? examine_optimum(*basis) : Finding();
}

Finding Examiner::examine_optimum(const EnclosedBasis& basis, Search at_most) {
  const BasisSystem* const system = basis.system.get();
  DoubtWeigher weigher(model_, rounding_, system);
  Finding finding;
  Enclosure enclosure = enclose_optimum(model_, basis);
  if (enclosure.grade != Grade::enclosed) {
    finding.of_point = weigher.weigh(Witness::point, basis.point);
    finding.of_multipliers = weigher.weigh(Witness::multipliers, basis.multipliers);
  }
  finding.is_confirmed = finding.of_point.open.empty() && finding.of_multipliers.open.empty();
  finding.may_be_noise = finding.of_point.may_be_noise() && finding.of_multipliers.may_be_noise();
  if (enclosure.grade == Grade::none && !finding.is_confirmed) {
    enclosure = nearest_optimum(model_, basis, Search::plain);
    if (enclosure.grade == Grade::none) return finding;
  }

  const Witnesses vertex{system->basis(), system, centres_of(basis.point.entries),
                         centres_of(basis.multipliers.entries),
                         objective_of(model_, basis.point.entries).high};
  const Reliance reliance = reliance_of(model_, rounding_, vertex);
  finding.rests_on = reliance.rests_on;
  finding.sensitivity = reliance.sensitivity;
  if (finding.rests_on == NumberKind::exact && finding.is_confirmed &&
      (weigher.hangs_on_decimals(Witness::point, basis.point) ||
       weigher.hangs_on_decimals(Witness::multipliers, basis.multipliers)))
    finding.rests_on = NumberKind::decimal;
  if (finding.rests_on != NumberKind::exact) return finding;
  if (enclosure.grade == Grade::none) enclosure = nearest_optimum(model_, basis, at_most);
  if (enclosure.grade == Grade::none) return finding;
  finding.answer = {std::move(enclosure.solution),
                    verdict_for(enclosure.change, enclosure.optimum)};
  finding.is_blunt = finding.answer->bluntness(model_.offset) > kBluntnessWorthRefining;
  finding.is_suspect =
      finding.is_blunt || is_suspect(finding.of_point, system) ||
      is_suspect(finding.of_multipliers, system) ||
      (finding.of_point.largest_excused > 0 &&
       bounds_matter(model_, vertex, enclosure.change, reliance.sensitivity)) ||
      (finding.of_multipliers.largest_excused > 0 && costs_matter(model_, basis, vertex));
  if (finding.is_right()) settle_objective(basis, vertex, reliance.sensitivity, weigher, finding);
  return finding;
}

// An optimum near zero is one more tie: its ball, or the rounding of decimals, may hide its digits.
void Examiner::settle_objective(const EnclosedBasis& basis, const Witnesses& vertex,
                                double sensitivity, DoubtWeigher& weigher, Finding& finding) const {
  const Ball objective = objective_of(model_, basis.point.entries);
  const bool is_sensitive = could_change_first_digit(sensitivity, objective.high);
  if (!is_sensitive && objective.radius <= threshold::kSharpOptimum * std::abs(objective.high))
    return;
  const double of_computed = sensitivity_to_computed(model_, rounding_, vertex);
  if (of_computed >= objective.radius && kRoundingsExcused * of_computed >= sensitivity) return;
  auto& [solution, verdict] = finding.answer.value();
  if (weigher.objective_is_zero(basis.point)) {
    solution.objective = model_.offset + 0.0;
    if (verdict.optimum_lower <= model_.offset && model_.offset <= verdict.optimum_upper) return;
    verdict = verdict_for(std::max(verdict.change, kNearADecimal),
                          {std::min(verdict.optimum_lower, model_.offset),
                           std::max(verdict.optimum_upper, model_.offset)});
  } else if (of_computed > 0 && !is_sensitive) {
    solution.objective = model_.offset + objective.high;
    finding.is_suspect = true;  // for a sharper interval, where that is cheap
  } else {
    finding.is_confirmed = finding.may_be_noise = false;
  }
}

NumberKind Examiner::reliance_of_ray(Witness witness, const Balls& entries, double amount,
                                     const std::optional<Basis>& basis) {
  return ray_rests_on(model_, rounding_, witness, centres_of(entries), amount, [&] {
    const EnclosedBasis* const found = enclosed(basis);
    if (found == nullptr) return std::vector<double>();
    return centres_of((is_primal(witness) ? found->multipliers : found->point).entries);
  });
}

// A sum of decimals that the ray leaves near zero may have the other sign as they are meant.
bool Examiner::has_cancelled_decimals(Witness witness, const Balls& entries) const {
  const std::vector<Inexactness> lines =
      inexactness_of(model_, rounding_, witness, centres_of(entries));
  for (Index k = 0; k < entries.size(); ++k) {
    if (lines[k].kind == NumberKind::decimal &&
        std::abs(entries[k].high) <= kRoundingsExcused * kUnitRoundoff * lines[k].size)
      return true;
  }
  return false;
}

Examiner::ExaminedRay Examiner::examine_ray(Witness witness, const Solution& claim) {
  const std::vector<double>& given = is_primal(witness) ? claim.column_ray : claim.row_ray;
  if (!has_all_finite(given, own_entries(model_, witness).size())) return {};
  std::optional<EnclosedRay> ray =
      enclose_ray(model_, witness, ray_entries(model_, witness, without_traces(given)));
  if (!ray) ray = enclose_ray(model_, witness, ray_entries(model_, witness, given));
  ExaminedRay examined = ray && !has_cancelled_decimals(witness, ray->entries)
                             ? ExaminedRay{std::move(ray), {.is_confirmed = true}}
                             : examine_determined_ray(witness, claim);
  if (examined.ray && examined.finding.rests_on == NumberKind::exact) {
    examined.finding.rests_on =
        reliance_of_ray(witness, examined.ray->entries, examined.ray->amount, claim.basis);
  }
  return examined;
}

Examiner::ExaminedRay Examiner::examine_determined_ray(Witness witness, const Solution& claim) {
  const std::vector<double>& given = is_primal(witness) ? claim.column_ray : claim.row_ray;
  ExaminedRay examined;
  if (const EnclosedBasis* const basis = enclosed(claim.basis)) {
    const BasisSystem& system = *basis->system;
    const Determined determined = determined_ray(model_, system, witness, given);
    examined = examine_ray_of(system, witness, determined);
    // One edge of the basis is what it is. A sum of several has rounded weights.
    const auto edges =
        std::ranges::count_if(determined.independent, [](double x) { return x != 0; });
    if (examined.finding.is_confirmed || edges == 1) return examined;
  }
  for (const double error : kErrorsOfAGivenWitness) {
    const std::optional<Supported> support = supported(model_, witness, given, error, factoriser_);
    if (!support) continue;
    ExaminedRay found = examine_ray_of(*support->system, witness, support->witness);
    if (found.finding.is_confirmed) return found;
  }
  return examined;
}

Examiner::ExaminedRay Examiner::examine_ray_of(const BasisSystem& system, Witness witness,
                                               const Determined& determined) const {
  DoubtWeigher weigher(model_, rounding_, &system);
  const Doubts doubts = weigher.weigh(witness, determined);
  ExaminedRay examined{enclose_ray(model_, witness, determined.entries)};
  auto& [ray, finding] = examined;
  if (!ray) ray = nearest_ray(model_, system, witness, determined.entries, doubts);
  if (!ray) return examined;

  // Rounding the ray to doubles may have made all of its amount.
  Balls settled = determined.entries;
  for (const Violation& violation : determined.violations) settled.set(violation.variable, {});
  const bool has_amount = amount_of(model_, witness, settled) > 0;
  // Its change is of each line's own terms, so lines that computed numbers bring so near are
  // dependent.
  finding.is_confirmed = has_amount && doubts.may_be_noise();
  finding.is_suspect = is_suspect(
      {.largest_excused = std::min(doubts.largest_excused, threshold::kFeasibility)}, &system);
  if (finding.is_confirmed && weigher.hangs_on_decimals(witness, determined, ray->amount))
    finding.rests_on = NumberKind::decimal;
  return examined;
}

Finding Examiner::examine_conflict(const Solution& claim) {
  auto [ray, finding] = examine_ray(Witness::farkas, claim);
  if (!ray) return finding;
  finding.answer = {{.status = Status::infeasible, .row_ray = std::move(ray->ray)},
                    verdict_for(ray->change)};
  if (claim.basis) finding.answer->solution.basis = at_own_bounds(model_, *claim.basis);
  return finding;
}

Finding Examiner::examine_unbounded(const Solution& claim) {
  auto [ray, of_ray] = examine_ray(Witness::direction, claim);
  if (!ray || of_ray.rests_on != NumberKind::exact) return of_ray;
  Finding finding = examine_start_of(*ray, claim);
  if (of_ray.is_confirmed && !finding.is_right()) improving_ray_ = std::move(ray);
  finding.may_be_noise = finding.may_be_noise && of_ray.is_confirmed;
  finding.is_confirmed = finding.is_confirmed && of_ray.is_confirmed;
  finding.is_suspect = finding.is_suspect || of_ray.is_suspect;
  return finding;
}

// The point is tried as it stands, as the claim's basis has it, and on a supporting basis.
Finding Examiner::examine_start_of(const EnclosedRay& ray, const Solution& claim) {
  const Basis statuses = at_own_bounds(model_, claim.basis.value_or(slack_basis_of(model_)));
  const bool has_point = has_all_finite(claim.values, model_.columns());
  Finding finding;
  if (has_point) {
    Balls values = values_at(model_.matrix, claim.values);
    if (violations_of(model_, nullptr, Witness::point, values).empty()) {
      finding.is_confirmed = true;
      answer_unbounded(ray, enclose_point(model_, statuses, values, ray.line_changes),
                       {statuses, nullptr, centres_of(values)}, finding);
    }
  }
  const EnclosedBasis* const basis = finding.answer ? nullptr : enclosed(claim.basis);
  if (basis != nullptr) finding = examine_point_of(*basis, ray);
  for (const double error : kErrorsOfAGivenWitness) {
    if (!has_point || finding.is_right()) break;
    auto support = supported(model_, Witness::point, claim.values, error, factoriser_);
    if (!support) continue;
    Finding found = examine_point_of({support->system, std::move(support->witness)}, ray);
    if (found.is_right()) finding = std::move(found);
  }
  // A nearby ray may change a row, and a point far from zero then misses a side of zero.
  if (const EnclosedBasis* const slacks =
          finding.answer || claim.basis ? nullptr : enclosed(statuses)) {
    if (Finding found = examine_point_of(*slacks, ray); found.is_right())
      finding = std::move(found);
  }
  if (finding.answer && claim.basis) finding.answer->solution.basis = statuses;
  return finding;
}

Finding Examiner::examine_point_of(const EnclosedBasis& basis, const EnclosedRay& ray) const {
  const BasisSystem* const system = basis.system.get();
  Finding finding;
  finding.of_point = DoubtWeigher(model_, rounding_, system).weigh(Witness::point, basis.point);
  finding.is_confirmed = finding.of_point.open.empty();
  finding.may_be_noise = finding.of_point.may_be_noise();
  finding.is_suspect = is_suspect(finding.of_point, system);
  const Search search = finding.is_confirmed ? Search::thorough : Search::plain;
  answer_unbounded(ray, nearest_point(model_, basis, ray, search),
                   {system->basis(), system, centres_of(basis.point.entries)}, finding);
  return finding;
}

void Examiner::answer_unbounded(const EnclosedRay& ray, Enclosure start, Witnesses point,
                                Finding& finding) const {
  if (start.grade == Grade::none) return;
  point.multipliers.resize(point.values.size());
  finding.rests_on = reliance_of(model_, rounding_, point).rests_on;
  start.solution.status = Status::unbounded;
  start.solution.column_ray = ray.ray;
  finding.answer = {std::move(start.solution), verdict_for(std::max(start.change, ray.change))};
}

Reliance Examiner::reliance_of_answer(const Solution& answer) {
  const auto joined = [](std::vector<double> first, const std::vector<double>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  };
  NumberKind of_ray = NumberKind::exact;
  if (has_ray(answer.status)) {
    const Witness witness =
        answer.status == Status::infeasible ? Witness::farkas : Witness::direction;
    const std::vector<double>& ray = is_primal(witness) ? answer.column_ray : answer.row_ray;
    const Balls entries = entries_of_proved_ray(model_, witness, ray);
    of_ray = reliance_of_ray(witness, entries, amount_of(model_, witness, entries), answer.basis);
    if (of_ray == NumberKind::computed || answer.status == Status::infeasible) return {of_ray};
  }
  const Basis statuses = answer.basis.value_or(slack_basis_of(model_));
  const EnclosedBasis* const basis = enclosed(answer.basis);
  Witnesses vertex{statuses, basis != nullptr ? basis->system.get() : nullptr,
                   joined(answer.values, answer.activities),
                   std::vector<double>(model_.columns() + model_.rows()), 0};
  if (answer.status == Status::optimal) {
    vertex.multipliers = joined(answer.reduced_costs, answer.duals);
    vertex.objective = answer.objective.value() - model_.offset;
  }
  const Reliance of_vertex = reliance_of(model_, rounding_, vertex);
  return {std::max(of_ray, of_vertex.rests_on), of_vertex.sensitivity};
}

}  // namespace denselp
