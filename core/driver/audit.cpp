#include "core/driver/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "core/driver/solve.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "core/quadratic/convexity.hpp"
#include "core/verify/residuals.hpp"
#include "core/verify/verify_valid.hpp"
#include "parallel/runtime/arithmetic.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Where an objective's terms cancel, this share of them counts towards the optimum's size.
constexpr double kToleranceOfTerms = 1e-4;
constexpr double kRoundingOfADouble = 0x1p-50;

bool has_point(const Model& model, const Solution& claim) {
  return std::ssize(claim.values) == model.columns() &&
         parallel::all_finite(model.columns(), claim.values.data());
}

// The variables that lie farthest from their bounds are basic, and each other at its nearer one.
Basis basis_near(const Model& model, const std::vector<double>& x) {
  const Index n = model.columns();
  const Product activity = times_with_magnitude(model.matrix, x);
  std::vector<BasisStatus> statuses;
  std::vector<double> distances;
  for (Index k = 0; k < n + model.rows(); ++k) {
    const double value = k < n ? x[k] : activity.value[k - n];
    const auto [lower, upper] = bounds_of(model, k);
    const double size = k < n ? std::abs(value) : activity.magnitude[k - n];
    const double distance = std::min(value - lower, upper - value) / (size + 1e-300);
    statuses.push_back(value - lower <= upper - value ? BasisStatus::lower : BasisStatus::upper);
    distances.push_back(distance > 1e-7 ? distance : 0);
  }
  std::vector<Index> order(statuses.size());
  std::iota(order.rbegin(), order.rend(), 0);  // rows win the ties
  std::ranges::stable_sort(order, std::greater(), [&](Index k) { return distances[k]; });
  const Index loose =
      is_quadratic(model) ? std::ssize(order) - std::ranges::count(distances, 0) : model.rows();
  for (Index place = 0; place < loose; ++place) statuses[order[place]] = BasisStatus::basic;
  return {{statuses.begin(), statuses.begin() + n}, {statuses.begin() + n, statuses.end()}};
}

std::optional<Basis> start_for(const Model& model, const Solution& claim) {
  if (claim.basis && std::ssize(claim.basis->columns) == model.columns() &&
      std::ssize(claim.basis->rows) == model.rows())
    return claim.basis;
  return has_point(model, claim) ? std::optional(basis_near(model, claim.values)) : std::nullopt;
}

bool is_rounding_of(const std::vector<double>& given, const std::vector<double>& reference,
                    double rounding) {
  if (given.size() != reference.size()) return false;
  const double largest = parallel::largest_magnitude(std::ssize(reference), reference.data());
  for (std::size_t k = 0; k < given.size(); ++k) {
    if (!(std::abs(given[k] - reference[k]) <=
          rounding * (std::abs(reference[k]) + 1e-16 * largest)))
      return false;
  }
  return true;
}

// Whether its residuals are large only because the true answer does not fit its digits.
bool equals_rounded_reference(const Solution& claim, const Result& reference, double rounding) {
  rounding = std::max(rounding, kRoundingOfADouble);
  return is_rounding_of(claim.values, reference.values, rounding) &&
         is_rounding_of(claim.duals, reference.duals, rounding) &&
         is_rounding_of(claim.row_ray, reference.row_ray, rounding) &&
         is_rounding_of(claim.column_ray, reference.column_ray, rounding);
}

bool has_consistent_sums(const Model& model, const Solution& claim, const Result& reference,
                         double tolerance, double rounding) {
  const double allowed = std::max({tolerance, 10 * rounding, 2 * reference.verification.stated});
  return claim.objective && verify_valid(model, claim, tolerance).stated <= allowed;
}

// Duals are optional. Rounded ones open a duality gap, so only their feasibility is checked.
// The rounding of a huge point spoils complementarity, for which the rigorous optimum stands in.
bool residuals_fit_its_digits(const Model& model, const Solution& claim, const Verification& found,
                              double tolerance, double rounding) {
  const double coarse = std::max(tolerance, 10 * rounding);
  if (claim.status != Status::optimal) return verify_valid(model, claim, coarse).proved;
  if (!claim.activities.empty() && std::ssize(claim.activities) != model.rows()) return false;
  if (!has_point(model, claim) || !(std::max(found.primal, found.stated) <= coarse)) return false;
  const bool has_duals = std::ssize(claim.duals) == model.rows() &&
                         parallel::all_finite(model.rows(), claim.duals.data());
  const bool lacks_only_complementarity =
      claim.objective && found.complementarity > coarse && found.gap <= coarse;
  return claim.duals.empty() || (has_duals && found.dual <= coarse &&
                                 (rounding > kRoundingOfADouble || lacks_only_complementarity));
}

Verification refused(Verification found, std::string reason) {
  found.proved = false;
  found.grade = Grade::none;
  if (!reason.empty()) found.reason = std::move(reason);
  return found;
}

// Of a claim that has another status than the rigorous answer.
Verification denied(Verification found, Status status, const Verification& proof) {
  found.optimum_lower = proof.optimum_lower;
  found.optimum_upper = proof.optimum_upper;
  found.change = proof.change;
  return refused(
      std::move(found),
      fmt::format("{} is {}", proof.grade == Grade::nearby ? "a nearby model" : "the model",
                  status == Status::optimal ? "feasible and has an optimum" : to_string(status)));
}

// For a claim that lacks its certificate. `check` gives the residuals of the part that it has, once
// the reference has filled in the rest.
template <class Number, class Check>
Verification decided_by(const BasicResult<Number>& reference, BasicSolution<Number> claim,
                        const Check& check) {
  if (reference.verification.grade < Grade::nearby)
    return {.reason = "the claim lacks its proof, and no rigorous answer could be found"};
  if (reference.status != claim.status) return denied({}, reference.status, reference.verification);
  if (claim.status == Status::infeasible || (claim.values.empty() && claim.column_ray.empty()))
    return reference.verification;
  if (claim.values.empty()) claim.values = reference.values;
  if (claim.column_ray.empty()) claim.column_ray = reference.column_ray;
  Verification found = check(claim);
  if (!found.proved) return found;
  found.grade = reference.verification.grade;
  found.change = reference.verification.change;
  return found;
}

}  // namespace

bool agrees_with_optimum(const Model& model, double objective, const Result& reference,
                         double tolerance, double rounding) {
  if (!std::isfinite(objective)) return false;
  double terms = 0;
  const std::vector<double> of_square = hessian_times(model, reference.values).magnitude;
  for (Index j = 0; j < model.columns(); ++j)
    terms += (std::abs(model.cost[j]) + of_square[j]) * std::abs(reference.values[j]);
  // A chain's duals may be 1e30, and no objective has terms of that size.
  double of_duals = 0;
  for (Index i = 0; i < model.rows(); ++i)
    of_duals += std::abs(reference.duals[i] * reference.activities[i]);
  double costs = 0;
  for (const double cost : model.cost) costs += std::abs(cost);
  terms += std::min(of_duals,
                    costs * parallel::largest_magnitude(model.columns(), reference.values.data()));
  const Interval optimum{reference.verification.optimum_lower,
                         reference.verification.optimum_upper};
  const double own_size = std::abs(reference.objective.value() - model.offset);
  if (terms == 0) return optimum.distance_to(objective) <= tolerance;  // it has no size of its own
  return optimum.distance_to(objective) <= tolerance * (own_size + kToleranceOfTerms * terms) +
                                               rounding * terms + 0x1p-52 * std::abs(model.offset);
}

namespace {

// Several answers may be right: rays, or nearby optima where the stored one rests on rounding. A
// solve from the claim's basis need not come to the claim's own, so two more ways are tried.
Result reference_for(const Model& model, const Solution& claim, bool has_small_residuals,
                     double tolerance, double rounding) {
  const auto fits = [&](const Result& found) {
    if (found.status != claim.status) return false;
    if (!has_small_residuals) return equals_rounded_reference(claim, found, rounding);
    return !claim.objective || found.status != Status::optimal ||
           agrees_with_optimum(model, *claim.objective, found, tolerance, rounding);
  };
  const std::optional<Basis> start = start_for(model, claim);
  Result warm = solve(model, {.basis = start});
  const bool is_unique = warm.status == Status::optimal && warm.verification.grade != Grade::nearby;
  if (warm.status != claim.status || is_unique || fits(warm)) return warm;
  Solution own = claim;
  own.basis = claim.basis ? start : std::nullopt;
  if (Result found = solve_with(model, {.basis = start}, {.claim = &own}); fits(found))
    return found;
  Result cold = solve(model);
  return fits(cold) ? cold : warm;
}

Verification audit_certificate(const Model& model, const Solution& claim, double tolerance,
                               double rounding) {
  const parallel::StandardArithmetic arithmetic;
  Verification found = verify_valid(model, claim, tolerance);
  const bool has_small_residuals =
      found.proved || residuals_fit_its_digits(model, claim, found, tolerance, rounding);
  // Other residuals are forgiven only where the claim is its own basis's solution.
  if (!is_answer(claim.status) || !(has_small_residuals || claim.basis)) return found;

  const Result reference = reference_for(model, claim, has_small_residuals, tolerance, rounding);
  if (reference.verification.grade < Grade::nearby) {
    return refused(found, has_small_residuals
                              ? "its residuals are small, but no rigorous answer could be found"
                              : "");
  }
  found.optimum_lower = reference.verification.optimum_lower;
  found.optimum_upper = reference.verification.optimum_upper;
  found.change = reference.verification.change;
  const bool equals_reference = equals_rounded_reference(claim, reference, rounding);
  if (!has_small_residuals && !equals_reference) return found;
  if (reference.status != claim.status)
    return denied(found, reference.status, reference.verification);
  if (claim.status == Status::optimal) {
    const double optimum = reference.objective.value();
    const double at_point =
        equals_reference ? optimum : model.offset + objective_at(model, claim.values);
    for (const double objective : {claim.objective.value_or(at_point), at_point}) {
      if (agrees_with_optimum(model, objective, reference, tolerance, rounding)) continue;
      return refused(
          found, !has_small_residuals
                     ? ""
                     : fmt::format("the optimum is {:.12g}, and not {:.12g}", optimum, objective));
    }
    if (!has_small_residuals && !has_consistent_sums(model, claim, reference, tolerance, rounding))
      return found;
  }
  found.proved = true;
  found.reason.clear();
  found.grade = reference.verification.grade;
  return found;
}

void check_arguments(const Model& model, double tolerance) {
  if (!(tolerance >= 0 && tolerance < kInfinity))
    throw std::invalid_argument("the tolerance must be a finite number, zero or more");
  validate(model);
}

}  // namespace

Verification audit_claim(const Model& model, const Solution& claim, double tolerance,
                         double rounding) {
  check_arguments(model, tolerance);
  if (!lacks_certificate(claim)) return audit_certificate(model, claim, tolerance, rounding);
  const parallel::StandardArithmetic arithmetic;
  const double coarse = std::max(tolerance, 10 * rounding);
  return decided_by(solve(model), claim,
                    [&](const Solution& whole) { return verify_valid(model, whole, coarse); });
}

Verification audit_exactly(const ExactModel& model, const ExactSolution& claim) {
  if (is_quadratic(model)) check_convexity(model);
  const auto check = [&](const ExactSolution& whole) { return verify_exactly(model, whole); };
  return lacks_certificate(claim) ? decided_by(solve_exactly(model), claim, check) : check(claim);
}

Verification verify(const Model& model, const Solution& solution, double tolerance) {
  check_arguments(model, tolerance);
  return audit_certificate(model, solution, tolerance, 0);
}

}  // namespace denselp
