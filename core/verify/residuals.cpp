#include "core/verify/residuals.hpp"

#include <algorithm>

#include "core/model/properties.hpp"

namespace denselp {
namespace {

// A ray's amount must exceed this share of the terms that were summed to find it.
constexpr double kRoundingNoise = 1e-12;

template <class BoundsOf>
Worst distance_outside(std::span<const double> x, const Product& activity, const BoundsOf& bounds) {
  Worst worst;
  const auto take = [&](Index k, double value, double size) {
    worst.take(std::isfinite(size) ? bounds(k).distance_to(value) / (1 + size) : kInfinity, k);
  };
  const Index n = std::ssize(x);
  for (Index j = 0; j < n; ++j) take(j, x[j], std::abs(x[j]));
  for (Index i = 0; i < std::ssize(activity.value); ++i) {
    take(n + i, activity.value[i], activity.magnitude[i]);
  }
  return worst;
}

double bound_pointed_at(const Model& model, Index variable, double multiplier) {
  const Interval bounds = bounds_of(model, variable);
  return multiplier > 0 ? bounds.lower : bounds.upper;
}

std::vector<double> with_largest_entry_one(std::span<const double> ray) {
  double largest = 0;
  for (const double entry : ray) largest = std::max(largest, std::abs(entry));
  std::vector<double> scaled(ray.begin(), ray.end());
  for (double& entry : scaled) entry /= largest > 0 ? largest : 1;
  return scaled;
}

Worst relative_to_amount(Worst violation, double amount, double magnitude) {
  if (!(amount > kRoundingNoise * magnitude)) return {kInfinity, -1};
  return {violation.residual / std::min(1.0, amount), violation.variable};
}

}  // namespace

Worst primal_residual(const Model& model, std::span<const double> x, const Product& activity) {
  return distance_outside(x, activity, [&](Index k) { return bounds_of(model, k); });
}

DualBound dual_bound(const Model& model, std::span<const double> c, std::span<const double> y) {
  auto [product, magnitude] = transposed_times_with_magnitude(model.matrix, y);
  DualBound dual;
  dual.multipliers = std::move(product);
  dual.sizes = std::move(magnitude);
  for (Index j = 0; j < model.columns(); ++j) {
    dual.multipliers[j] = c[j] - dual.multipliers[j];
    dual.sizes[j] += std::abs(c[j]);
  }
  for (const double multiplier : y) {
    dual.multipliers.push_back(multiplier);
    dual.sizes.push_back(std::abs(multiplier));
  }
  for (Index k = 0; k < std::ssize(dual.multipliers); ++k) {
    const double multiplier = dual.multipliers[k];
    const double bound = bound_pointed_at(model, k, multiplier);
    if (!std::isfinite(dual.sizes[k])) {
      dual.wrong_sign.take(kInfinity, k);
    } else if (std::isinf(bound)) {
      dual.wrong_sign.take(std::abs(multiplier) / (1 + dual.sizes[k]), k);
    } else {
      dual.bound += multiplier * bound;
      dual.magnitude += std::abs(multiplier * bound);
    }
  }
  return dual;
}

Worst worst_slackness(const Model& model, const DualBound& dual, std::span<const double> x,
                      std::span<const double> activity) {
  Worst worst;
  const Index n = model.columns();
  for (Index k = 0; k < std::ssize(dual.multipliers); ++k) {
    const double bound = bound_pointed_at(model, k, dual.multipliers[k]);
    if (std::isinf(bound)) continue;
    worst.take(std::abs(dual.multipliers[k] * ((k < n ? x[k] : activity[k - n]) - bound)), k);
  }
  return worst;
}

Worst farkas_residual(const Model& model, std::span<const double> ray) {
  const std::vector<double> no_costs(model.columns());
  const DualBound dual = dual_bound(model, no_costs, with_largest_entry_one(ray));
  return relative_to_amount(dual.wrong_sign, dual.bound, dual.magnitude);
}

Worst improving_ray_residual(const Model& model, std::span<const double> ray) {
  const std::vector<double> direction = with_largest_entry_one(ray);
  double gain = 0;
  double magnitude = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    gain -= minimising_sign(model) * model.cost[j] * direction[j];
    magnitude += std::abs(model.cost[j] * direction[j]);
  }
  const auto recession_cone = [&](Index k) {
    const auto [lower, upper] = bounds_of(model, k);
    return Interval{std::isinf(lower) ? lower : 0, std::isinf(upper) ? upper : 0};
  };
  const Product activity = times_with_magnitude(model.matrix, direction);
  return relative_to_amount(distance_outside(direction, activity, recession_cone), gain, magnitude);
}

}  // namespace denselp
