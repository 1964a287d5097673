// The conditions of optimality and of rays, on balls that hold the true values and multipliers.
//
// Multipliers are those of a minimisation: z = c - A'y for the columns, and then y. For every
// feasible v = (x, A x), c'x is the sum of each multiplier times its v_k. Nothing here rounds in a
// claim's favour, and a NaN violates everything.
#pragma once

#include "core/model/properties.hpp"
#include "core/verify/ball_products.hpp"

namespace denselp {

// The four vectors of which a proof is made. Each has an entry for every variable.
enum class Witness {
  point,        // (x, A x), within the bounds
  multipliers,  // (c - A'y, y), with the signs that the basis asks for
  direction,    // (d, A d), which no bound stops
  farkas        // (-A'y, y), which points at no infinite bound
};
inline bool is_primal(Witness witness) {
  return witness == Witness::point || witness == Witness::direction;
}

// Where that entry may lie. Only the multipliers' limits read the basis.
Interval limits_of(const Model& model, const Basis* basis, Witness witness, Index variable);

struct Violation {
  Index variable;
  double limit;
  double size;       // at most
  double of_centre;  // zero where the ball's centre keeps the limit
  bool is_certain;   // or else the ball reaches across the limit
};
// In the variables' order.
std::vector<Violation> violations_of(const Model& model, const Basis* basis, Witness witness,
                                     const Balls& entries);

// c'x, in the model's own sense and without its offset.
Ball objective_of(const Model& model, const Balls& values);

// At most the least that the sum of multipliers times values takes within the bounds, after
// Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming" (2004).
double least_over_bounds(const Model& model, const Balls& multipliers);

// Adds the offset to an interval of the minimised objective, in the model's own sense.
Interval as_stated(const Model& model, Interval minimised);

// From (A'y, y), with the model's costs as a minimisation's or with none.
Balls multipliers_of(const Model& model, Balls prices, bool with_costs);

// The number in the ball that is likeliest to be the truth: one of those, or else its centre.
double likeliest(const Ball& x, std::initializer_list<double> simple = {0});

}  // namespace denselp
