#include "core/methods/exact/exact_ray.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/properties.hpp"
#include "core/verify/residuals.hpp"

namespace denselp {
namespace {

// The nonbasic variable whose multiplier is the first to change sign as y moves along the ray.
Index first_to_block(const ExactModel& model, const ExactSolution& solution, const Basis& basis,
                     const std::vector<Rational>& rates) {
  const Index n = model.columns();
  Index first = -1;
  Rational least;
  for (Index k = 0; k < n + model.rows(); ++k) {
    const BasisStatus status = status_in(basis, k);
    const auto [lower, upper] = bounds_of(model, k);
    if (status == BasisStatus::basic || lower == upper || rates[k] == 0 ||
        status == (rates[k] > 0 ? BasisStatus::lower : BasisStatus::upper))
      continue;
    Rational step =
        magnitude((k < n ? solution.reduced_costs[k] : solution.duals[k - n]) / rates[k]);
    if (first < 0 || step < least) first = k, least = std::move(step);
  }
  return first;
}

Index first_to_reach_a_bound(const ExactModel& model, const ExactSolution& solution,
                             const std::vector<Rational>& rates) {
  const Index n = model.columns();
  Index first = -1;
  Rational least;
  for (Index k = 0; k < n + model.rows(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    const Rational& bound = rates[k] < 0 ? lower : upper;
    if (rates[k] == 0 || is_infinite(bound)) continue;
    Rational step = (bound - (k < n ? solution.values[k] : solution.activities[k - n])) / rates[k];
    if (first < 0 || step < least) first = k, least = std::move(step);
  }
  return first;
}

}  // namespace

Followed follow_prices(const ExactModel& model, const ExactBasis& basis,
                       const ExactSolution& solution, const std::vector<double>& ray) {
  const Index n = model.columns();
  Basis next = solution.basis.value();
  std::vector<Rational> independent(ray.size());
  std::vector<Index> leaving;
  for (Index k = 0; k < std::ssize(ray); ++k) {
    if (status_in(next, k) != BasisStatus::basic || ray[k] == 0 || !std::isfinite(ray[k])) continue;
    independent[k] = k < n ? ray[k] : -ray[k];
    leaving.push_back(k);
  }
  std::vector<Rational> y = basis.duals_from(independent);
  if (farkas_residual(model, y).residual == 0) return {std::move(y)};
  if (leaving.size() != 1) return {};

  const std::vector<Rational> rates = dual_bound(model, std::vector<Rational>(n), y).multipliers;
  const Index entering = first_to_block(model, solution, next, rates);
  if (entering < 0) return {};
  status_in(next, entering) = BasisStatus::basic;
  status_in(next, leaving[0]) = rates[leaving[0]] > 0 ? BasisStatus::lower : BasisStatus::upper;
  return {{}, std::move(next)};
}

Followed follow_values(const ExactModel& model, const ExactBasis& basis,
                       const ExactSolution& solution, const std::vector<double>& ray) {
  Basis next = solution.basis.value();
  std::vector<Rational> independent(ray.size());
  std::vector<Index> entering;
  for (Index k = 0; k < std::ssize(ray); ++k) {
    if (status_in(next, k) == BasisStatus::basic || ray[k] == 0 || !std::isfinite(ray[k])) continue;
    independent[k] = ray[k];
    entering.push_back(k);
  }
  std::vector<Rational> rates = basis.values_from(independent);
  if (improving_ray_residual(model, rates).residual == 0) return {std::move(rates)};
  if (entering.size() != 1) return {};

  const std::vector<Rational> of_rows =
      times_with_magnitude(model.matrix, std::span<const Rational>(rates)).value;
  rates.insert(rates.end(), of_rows.begin(), of_rows.end());
  const Index leaving = first_to_reach_a_bound(model, solution, rates);
  if (leaving < 0) return {};
  status_in(next, entering[0]) = BasisStatus::basic;
  status_in(next, leaving) = rates[leaving] < 0 ? BasisStatus::lower : BasisStatus::upper;
  return {{}, std::move(next)};
}

}  // namespace denselp
