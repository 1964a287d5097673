// The residuals of docs/proofs.md, each with the variable at which it is worst. They read the model
// alone, so a solver's fault cannot hide in them. A NaN anywhere makes its residual infinite. In
// rationals a residual is absolute, and is zero only where it is exactly so.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "core/matrix/exact_products.hpp"

namespace denselp {

struct Worst {
  double residual = 0;
  Index variable = -1;  // columns, then rows; -1 for none in particular

  void take(double candidate, Index where) {
    if (std::isnan(candidate)) candidate = kInfinity;
    if (candidate > residual) *this = {candidate, where};
  }
};

// The size against which a sum's rounding is measured.
inline double rounding_size(double term) { return std::abs(term); }
inline double rounding_size(const Rational& /*term*/) { return 0; }

inline double relative(double error, double size) {
  return std::isfinite(size) ? std::abs(error) / (1 + size) : kInfinity;
}
inline double relative(const Rational& error, double /*size*/) {
  return error == 0 ? 0 : std::max(std::abs(to_double(error)), std::numeric_limits<double>::min());
}

template <class Number>
using Numbers = std::type_identity_t<std::span<const Number>>;

// Without the offset.
template <class Number>
Number objective_at(const BasicModel<Number>& model, Numbers<Number> x);

// How far x is from the feasible set; `activity` is A x.
template <class Number>
Worst primal_residual(const BasicModel<Number>& model, Numbers<Number> x,
                      const BasicProduct<Number>& activity);

// What the multipliers y and z = c - A'y prove about min c'x.
template <class Number>
struct DualBound {
  Number bound = 0;      // the sum of each multiplier times the finite bound that it points at
  double magnitude = 0;  // of that sum's terms
  Worst wrong_sign;      // multipliers that point at an infinite bound
  std::vector<Number> multipliers;  // z, then y
  std::vector<double> sizes;        // the magnitude of the terms behind each
};
// Where c is a gradient, `terms_of_c` has the magnitudes of the terms of each entry.
template <class Number>
DualBound<Number> dual_bound(const BasicModel<Number>& model, Numbers<Number> c, Numbers<Number> y,
                             std::span<const double> terms_of_c = {});

// The largest product of a multiplier and the distance to the finite bound that it points at.
template <class Number>
Worst worst_slackness(const BasicModel<Number>& model, const DualBound<Number>& dual,
                      Numbers<Number> x, Numbers<Number> activity);

// Infinite where the ray proves no amount that stands clear of rounding.
template <class Number>
Worst farkas_residual(const BasicModel<Number>& model, Numbers<Number> ray);
template <class Number>
Worst improving_ray_residual(const BasicModel<Number>& model, Numbers<Number> ray);

}  // namespace denselp
