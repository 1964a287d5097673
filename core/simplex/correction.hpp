// One step of iterative refinement, after Gleixner, Steffy and Wolter, "Iterative refinement for
// linear programming" (2016).
//
// A basis that doubles call optimal may be wrong by less than they can see. The model is shifted so
// that its true basic solution is the origin and its true multipliers are the costs, and magnified
// until the violations are near one. That model has the same optimal bases, and the floating-point
// simplex sees what to do in it.
#pragma once

#include <vector>

#include "core/control/monitor.hpp"
#include "core/model/program.hpp"

namespace denselp {

// A variable as the shifted model has it. The long exponent holds any violation.
struct Shifted {
  long double below;  // its bounds less its value
  long double above;
  long double cost;  // its multiplier, for a minimisation
  bool is_basic;
};

struct Correction {
  // `infeasible` stands for a ray in either space.
  Status status;
  std::vector<BasisStatus> statuses;
  std::vector<double> ray;  // in the units of the unscaled matrix
  Space ray_space;
};

// The variables are the columns and then the rows of the unscaled matrix. Violations below that
// share of the worst may stay. Throws Stopped.
Correction correct(const Matrix& matrix, std::vector<Shifted> variables, double harmless_share,
                   Monitor& monitor);

}  // namespace denselp
