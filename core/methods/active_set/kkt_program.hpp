// A quadratic program as the active set method sees it. Each of the n + m variables has a value and
// a price, and is optimal where those lie on its curve (core/program/curves.hpp). The equations are
//
//     the columns' prices = -Q x - A' (the rows' prices),        the rows' values = A x.
//
// So the columns' values and the rows' prices, each variable's *own* coordinate, give all the
// others. Any number of variables may be basic, and the matrix is negative semidefinite.
#pragma once

#include "core/control/thresholds.hpp"
#include "core/program/program.hpp"

namespace denselp {

// What the method takes for zero.
struct KktTolerances {
  std::array<double, 2> violation{threshold::kFeasibility, threshold::kFeasibility};  // by space
  double curvature = threshold::kLeastCurvature;
};

struct KktProgram {
  // `kkt` begins with the columns of [Q A'; A 0]. The model has no factor, and no bounds that
  // cross.
  KktProgram(const Model& model, const Matrix& kkt);

  Index variables() const { return matrix.rows(); }
  double objective_factor() const { return factors[kPrimal][0] * factors[kDual][0]; }
  Space own_space(Index k) const { return k < columns ? kPrimal : kDual; }

  Index columns;
  ScaledMatrix matrix;  // with the signs in its scales
  Curves curves;
  KktTolerances tolerances;
  Coordinates factors;  // a coordinate here over that of the model, as a minimisation
};

}  // namespace denselp
