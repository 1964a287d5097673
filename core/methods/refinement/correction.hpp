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
#include "core/program/program.hpp"

namespace denselp {

// A variable as the shifted model has it. The long exponent holds any violation.
struct Shifted {
  long double below;  // its bounds less its value
  long double above;
  long double cost;  // its multiplier, for a minimisation
  bool is_basic;
  long double toll = 0;  // what a nonbasic one pays besides, for a unit of movement either way
};

// A model's equations in the coordinates of some basis. Fixed nonbasic and free basic variables may
// be left out.
struct RoundedTableau {
  Matrix matrix;                 // basic values = matrix times nonbasic values
  std::vector<Index> variables;  // of its columns, and then of its rows
};

// The matrix itself is the tableau of the slack basis.
RoundedTableau slack_tableau(const Matrix& matrix);

struct Correction {
  Status status;  // kFoundRay for a ray in either space
  Basis basis;
  std::vector<double> ray;  // by variable, and zero at those that were left out
  Space ray_space;
};

// Takes all of the model's variables. Throws Stopped.
Correction correct(const RoundedTableau& tableau, const std::vector<Shifted>& all_variables,
                   Basis basis, Monitor& monitor);

}  // namespace denselp
