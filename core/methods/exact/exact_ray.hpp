// Follows, in exact arithmetic, a ray at which the floating-point simplex stopped.
//
// Either it is a true one, or an entry that was too small for doubles blocks it after all. The
// ratio test on the exact row or column then gives the pivot that the simplex could not see.
#pragma once

#include <optional>

#include "core/methods/exact/exact_basis.hpp"

namespace denselp {

struct Followed {
  std::vector<Rational> ray;  // y or d; empty unless it is a true one
  std::optional<Basis> next;
};

// `solution` is the basis's own. Of the ray (A'y, -y), only the basic variables' entries are read.
Followed follow_prices(const ExactModel& model, const ExactBasis& basis,
                       const ExactSolution& solution, const std::vector<double>& ray);
// Of the ray (d, A d), only the nonbasic variables' entries are read.
Followed follow_values(const ExactModel& model, const ExactBasis& basis,
                       const ExactSolution& solution, const std::vector<double>& ray);

}  // namespace denselp
