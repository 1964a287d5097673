#include "core/verify/conditions.hpp"

#include <cmath>

namespace denselp {
namespace {

// Records it unless x is surely at least the bound.
void require_at_least(const Ball& x, double bound, Index k, std::vector<Violation>& found) {
  if (bound == -kInfinity && std::isfinite(x.high + x.radius)) return;
  if (x.high - bound >= 2 * (std::abs(x.low) + x.radius) && std::isfinite(x.high)) return;
  const Ball excess = x.minus({bound});
  const double least = excess.lower();
  if (least >= 0) return;
  found.push_back({k, std::isnan(least) ? kInfinity : -least, excess.upper() < 0});
}

}  // namespace

std::vector<Violation> bound_violations(const Model& model, const Balls& values, bool of_a_ray) {
  std::vector<Violation> found;
  for (Index k = 0; k < values.size(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    require_at_least(values[k], of_a_ray && lower > -kInfinity ? 0 : lower, k, found);
    require_at_least(-values[k], of_a_ray && upper < kInfinity ? 0 : -upper, k, found);
  }
  return found;
}

std::vector<Violation> sign_violations(const Model& model, const Basis& basis,
                                       const Balls& multipliers) {
  std::vector<Violation> found;
  for (Index k = 0; k < multipliers.size(); ++k) {
    const BasisStatus status = status_in(basis, k);
    const auto [lower, upper] = bounds_of(model, k);
    if (status == BasisStatus::basic || lower == upper) continue;
    if (status != BasisStatus::upper) require_at_least(multipliers[k], 0, k, found);
    if (status != BasisStatus::lower) require_at_least(-multipliers[k], 0, k, found);
  }
  return found;
}

Ball objective_of(const Model& model, const Balls& values) {
  return values.dot({model.cost.data(), nullptr, model.columns()});
}

double least_over_bounds(const Model& model, const Balls& multipliers) {
  Ball sum;
  for (Index k = 0; k < multipliers.size(); ++k) {
    const Ball multiplier = multipliers[k];
    if (multiplier.is_zero()) continue;
    const auto [lower, upper] = bounds_of(model, k);
    const double least = multiplier.lower();
    const double most = multiplier.upper();
    if (least >= 0 || most <= 0 || lower == upper) {
      const double bound = least >= 0 ? lower : upper;
      if (std::isinf(bound)) return -kInfinity;
      sum.add_product(bound, multiplier);
    } else {
      const double farthest = std::max(std::abs(lower), std::abs(upper));
      if (std::isinf(farthest)) return -kInfinity;
      sum.add_product(-farthest, {multiplier.largest()});
    }
  }
  const double least = sum.closed().lower();
  return std::isfinite(least) ? least : -kInfinity;
}

Balls multipliers_of(const Model& model, Balls prices, bool with_costs) {
  for (Index j = 0; j < model.columns(); ++j) {
    const double cost = with_costs ? minimising_sign(model) * model.cost[j] : 0;
    prices.set(j, cost == 0 ? -prices[j] : Ball{cost}.minus(prices[j]));
  }
  return prices;
}

}  // namespace denselp
