// The residuals of docs/proofs.md, each with the variable at which it is worst. They read the model
// alone, so a solver's fault cannot hide in them. A NaN anywhere makes its residual infinite.
#pragma once

#include <cmath>
#include <span>

#include "core/model/products.hpp"
#include "denselp/model.hpp"

namespace denselp {

struct Worst {
  double residual = 0;
  Index variable = -1;  // columns, then rows; -1 for none in particular

  void take(double candidate, Index where) {
    if (std::isnan(candidate)) candidate = kInfinity;
    if (candidate > residual) *this = {candidate, where};
  }
};

// How far x is from the feasible set; `activity` is A x.
Worst primal_residual(const Model& model, std::span<const double> x, const Product& activity);

// What the multipliers y and z = c - A'y prove about min c'x.
struct DualBound {
  double bound = 0;      // the sum of each multiplier times the finite bound that it points at
  double magnitude = 0;  // of that sum's terms
  Worst wrong_sign;      // multipliers that point at an infinite bound
  std::vector<double> multipliers;  // z, then y
  std::vector<double> sizes;        // the magnitude of the terms behind each
};
DualBound dual_bound(const Model& model, std::span<const double> c, std::span<const double> y);

// The largest product of a multiplier and the distance to the finite bound that it points at.
Worst worst_slackness(const Model& model, const DualBound& dual, std::span<const double> x,
                      std::span<const double> activity);

// Infinite where the ray proves no amount that stands clear of rounding.
Worst farkas_residual(const Model& model, std::span<const double> ray);
Worst improving_ray_residual(const Model& model, std::span<const double> ray);

}  // namespace denselp
