#include "core/verify/conditions.hpp"

#include <cmath>

namespace denselp {
namespace {

// Records it unless sign * x is surely at least sign * limit.
void require(double sign, const Ball& entry, double limit, Index k, std::vector<Violation>& found) {
  const Ball x = sign > 0 ? entry : -entry;
  const double bound = sign * limit;
  if (bound == -kInfinity && std::isfinite(x.high + x.radius)) return;
  if (x.high - bound >= 2 * (std::abs(x.low) + x.radius) && std::isfinite(x.high)) return;
  const Ball excess = x.minus({bound});
  const double least = excess.lower();
  if (least >= 0) return;
  if (std::isnan(least)) return found.push_back({k, limit, kInfinity, kInfinity, false});
  found.push_back({k, limit, -least, std::max(0.0, -excess.high), excess.upper() < 0});
}

}  // namespace

Interval limits_of(const Model& model, const Basis* basis, Witness witness, Index variable) {
  const auto [lower, upper] = bounds_of(model, variable);
  const auto signs = [](bool may_be_negative, bool may_be_positive) {
    return Interval{may_be_negative ? -kInfinity : 0, may_be_positive ? kInfinity : 0};
  };
  switch (witness) {
    case Witness::point: return {lower, upper};
    case Witness::direction: return signs(std::isinf(lower), std::isinf(upper));
    case Witness::farkas: return signs(std::isfinite(upper), std::isfinite(lower));
    case Witness::multipliers: break;
  }
  const BasisStatus status = status_in(*basis, variable);
  if (status == BasisStatus::basic || lower == upper) return signs(true, true);
  return signs(status == BasisStatus::upper, status == BasisStatus::lower);
}

std::vector<Violation> violations_of(const Model& model, const Basis* basis, Witness witness,
                                     const Balls& entries) {
  std::vector<Violation> found;
  for (Index k = 0; k < entries.size(); ++k) {
    const auto [lower, upper] = limits_of(model, basis, witness, k);
    require(1, entries[k], lower, k, found);
    require(-1, entries[k], upper, k, found);
  }
  return found;
}

double likeliest(const Ball& x, std::initializer_list<double> simple) {
  for (const double candidate : simple) {
    if (std::abs(x.high - candidate) <= x.radius) return candidate + 0.0;
  }
  return x.high + 0.0;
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

Interval as_stated(const Model& model, Interval minimised) {
  if (model.sense == Sense::maximize) minimised = {-minimised.upper, -minimised.lower};
  const auto moved = [&](double end) { return Ball{end}.minus({-model.offset}); };
  Interval stated{moved(minimised.lower).lower(), moved(minimised.upper).upper()};
  if (!std::isfinite(stated.lower)) stated.lower = -kInfinity;
  if (!std::isfinite(stated.upper)) stated.upper = kInfinity;
  return stated;
}

Balls multipliers_of(const Model& model, Balls prices, bool with_costs) {
  for (Index j = 0; j < model.columns(); ++j) {
    const double cost = with_costs ? minimising_sign(model) * model.cost[j] : 0;
    prices.set(j, cost == 0 ? -prices[j] : Ball{cost}.minus(prices[j]));
  }
  return prices;
}

}  // namespace denselp
