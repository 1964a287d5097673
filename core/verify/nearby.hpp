// How far the bounds and the costs must move for a basis to be optimal after all.
//
// A basic value outside its bound moves that bound. A reduced cost of the wrong sign moves its own
// cost. A row's dual of the wrong sign is set to zero, which moves each cost by its entry in that
// row times the dual, and leaves every reduced cost as it was.
//
// A change is measured against the datum itself or, where that is smaller, against a typical one:
// the median of the nonzero costs, or of the nonzero bounds at which the basis sits. So a bound
// written for "none" never counts. A row or a column holds one typical datum for each of its
// entries, and less for an entry below one, so a line in small units has a small size.
#pragma once

#include "core/verify/conditions.hpp"

namespace denselp {

// The most that the grade `nearby` allows.
inline constexpr double kLargestChange = 1e-14;

// The units in which sizes are compared: variable k's value is multiplied by its factor, and its
// cost divided. Any positive ones define a measure. Without any, the model's own serve.
struct Units {
  double of(Index k) const { return factors.empty() ? 1 : factors[k]; }
  std::vector<double> factors;
};

// What each variable's bounds are measured against, unless they are larger.
std::vector<double> typical_bounds(const Model& model, const Basis& basis);

double change_of_bounds(const Model& model, const Basis& basis,
                        std::span<const Violation> violations, const Units& units);

struct CostChange {
  double change = 0;
  double of_objective = 0;  // at those values, at most
};
CostChange change_of_costs(const Model& model, std::span<const Violation> violations,
                           const Balls& values, const Units& units);

}  // namespace denselp
