#include "core/verify/residuals.hpp"

#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"

namespace denselp {
namespace {

// A ray's amount must exceed this share of the terms that were summed to find it.
constexpr double kRoundingNoise = 1e-12;

template <class Number, class BoundsOf>
Worst distance_outside(Numbers<Number> x, const BasicProduct<Number>& activity,
                       const BoundsOf& bounds) {
  Worst worst;
  const Index n = std::ssize(x);
  for (Index j = 0; j < n; ++j)
    worst.take(relative(bounds(j).distance_to(x[j]), rounding_size(x[j])), j);
  for (Index i = 0; i < std::ssize(activity.value); ++i) {
    worst.take(relative(bounds(n + i).distance_to(activity.value[i]), activity.magnitude[i]),
               n + i);
  }
  return worst;
}

template <class Number>
Number bound_pointed_at(const BasicModel<Number>& model, Index variable, const Number& multiplier) {
  return bound_at(model, variable, multiplier > 0 ? BasisStatus::lower : BasisStatus::upper);
}

// An exact ray needs no scale, since its residuals must be zero.
template <class Number>
std::vector<Number> with_largest_entry_one(std::span<const Number> ray) {
  double largest = 0;
  for (const Number& entry : ray) largest = std::max(largest, rounding_size(entry));
  std::vector<Number> scaled(ray.begin(), ray.end());
  for (Number& entry : scaled) entry /= largest > 0 ? largest : 1;
  return scaled;
}

template <class Number>
Worst relative_to_amount(Worst violation, const Number& amount, double magnitude) {
  if (!(amount > kRoundingNoise * magnitude)) return {kInfinity, -1};
  return {violation.residual / (kIsExact<Number> ? 1 : std::min(1.0, to_double(amount))),
          violation.variable};
}

}  // namespace

template <class Number>
Number linear_term(const BasicModel<Number>& model, Numbers<Number> x) {
  using Wide = std::conditional_t<kIsExact<Number>, Number, long double>;
  Wide sum = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    if (x[j] != 0) sum += Wide(model.cost[j]) * x[j];
  }
  return static_cast<Number>(sum);
}

template <class Number>
Number objective_at(const BasicModel<Number>& model, Numbers<Number> x) {
  return linear_term(model, x) + quadratic_term(model, x);
}

template <class Number>
Worst primal_residual(const BasicModel<Number>& model, Numbers<Number> x,
                      const BasicProduct<Number>& activity) {
  return distance_outside(x, activity, [&](Index k) { return bounds_of(model, k); });
}

template <class Number>
DualBound<Number> dual_bound(const BasicModel<Number>& model, Numbers<Number> c, Numbers<Number> y,
                             std::span<const double> terms_of_c) {
  auto [product, magnitude] = transposed_times_with_magnitude(model.matrix, y);
  DualBound<Number> dual;
  dual.multipliers = std::move(product);
  dual.sizes = std::move(magnitude);
  for (Index j = 0; j < model.columns(); ++j) {
    dual.multipliers[j] = c[j] - dual.multipliers[j];
    dual.sizes[j] += terms_of_c.empty() ? rounding_size(c[j]) : terms_of_c[j];
  }
  for (const Number& multiplier : y) {
    dual.multipliers.push_back(multiplier);
    dual.sizes.push_back(rounding_size(multiplier));
  }
  for (Index k = 0; k < std::ssize(dual.multipliers); ++k) {
    const Number& multiplier = dual.multipliers[k];
    const Number bound = bound_pointed_at(model, k, multiplier);
    if (!std::isfinite(dual.sizes[k]) || is_infinite(bound)) {
      dual.wrong_sign.take(relative(multiplier, dual.sizes[k]), k);
    } else if (bound != 0 && multiplier != 0) {
      const Number term = multiplier * bound;
      dual.bound += term;
      dual.magnitude += rounding_size(term);
    }
  }
  return dual;
}

template <class Number>
Worst worst_slackness(const BasicModel<Number>& model, const DualBound<Number>& dual,
                      Numbers<Number> x, Numbers<Number> activity) {
  Worst worst;
  const Index n = model.columns();
  for (Index k = 0; k < std::ssize(dual.multipliers); ++k) {
    const Number bound = bound_pointed_at(model, k, dual.multipliers[k]);
    if (is_infinite(bound) || dual.multipliers[k] == 0) continue;
    worst.take(relative(dual.multipliers[k] * ((k < n ? x[k] : activity[k - n]) - bound), 0), k);
  }
  return worst;
}

template <class Number>
Worst farkas_residual(const BasicModel<Number>& model, Numbers<Number> ray) {
  const std::vector<Number> no_costs(model.columns());
  const DualBound<Number> dual = dual_bound(model, no_costs, with_largest_entry_one(ray));
  return relative_to_amount(dual.wrong_sign, dual.bound, dual.magnitude);
}

template <class Number>
Worst improving_ray_residual(const BasicModel<Number>& model, Numbers<Number> ray) {
  const std::vector<Number> direction = with_largest_entry_one(ray);
  const Number gain = linear_term(model, direction) * -minimising_sign(model);
  double magnitude = 0;
  for (Index j = 0; j < model.columns(); ++j)
    magnitude += rounding_size(model.cost[j]) * rounding_size(direction[j]);
  const auto recession_cone = [&](Index k) {
    const auto [lower, upper] = bounds_of(model, k);
    return BasicInterval<Number>{is_infinite(lower) ? lower : Number(),
                                 is_infinite(upper) ? upper : Number()};
  };
  const BasicProduct<Number> activity = times_with_magnitude(model.matrix, direction);
  Worst worst = distance_outside(direction, activity, recession_cone);
  if (is_quadratic(model)) {
    const BasicProduct<Number> bend = hessian_times(model, direction);
    for (Index j = 0; j < model.columns(); ++j)
      worst.take(relative(bend.value[j], bend.magnitude[j]), j);
  }
  return relative_to_amount(worst, gain, magnitude);
}

template double objective_at(const BasicModel<double>&, Numbers<double>);
template Worst primal_residual(const BasicModel<double>&, Numbers<double>,
                               const BasicProduct<double>&);
template DualBound<double> dual_bound(const BasicModel<double>&, Numbers<double>, Numbers<double>,
                                      std::span<const double>);
template Worst worst_slackness(const BasicModel<double>&, const DualBound<double>&, Numbers<double>,
                               Numbers<double>);
template Worst farkas_residual(const BasicModel<double>&, Numbers<double>);
template Worst improving_ray_residual(const BasicModel<double>&, Numbers<double>);

template Rational objective_at(const BasicModel<Rational>&, Numbers<Rational>);
template Worst primal_residual(const BasicModel<Rational>&, Numbers<Rational>,
                               const BasicProduct<Rational>&);
template DualBound<Rational> dual_bound(const BasicModel<Rational>&, Numbers<Rational>,
                                        Numbers<Rational>, std::span<const double>);
template Worst worst_slackness(const BasicModel<Rational>&, const DualBound<Rational>&,
                               Numbers<Rational>, Numbers<Rational>);
template Worst farkas_residual(const BasicModel<Rational>&, Numbers<Rational>);
template Worst improving_ray_residual(const BasicModel<Rational>&, Numbers<Rational>);

}  // namespace denselp
