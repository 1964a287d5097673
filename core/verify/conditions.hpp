// The conditions of optimality, on balls that hold the true values and multipliers.
//
// Multipliers are those of a minimisation: z = c - A'y for the columns, and then y. For every
// feasible v = (x, A x), c'x is the sum of each multiplier times its v_k. Nothing here rounds in a
// claim's favour, and a NaN violates everything.
#pragma once

#include "core/model/properties.hpp"
#include "core/verify/ball_products.hpp"

namespace denselp {

struct Violation {
  Index variable;
  double size;      // at most
  bool is_certain;  // or else the ball reaches across the bound
};

// Of the model's bounds, or with `of_a_ray` of the directions that they allow.
std::vector<Violation> bound_violations(const Model& model, const Balls& values,
                                        bool of_a_ray = false);
// Of the signs that the nonbasic variables' statuses ask for.
std::vector<Violation> sign_violations(const Model& model, const Basis& basis,
                                       const Balls& multipliers);

// c'x, in the model's own sense and without its offset.
Ball objective_of(const Model& model, const Balls& values);

// At most the least that the sum of multipliers times values takes within the bounds, after
// Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming" (2004).
double least_over_bounds(const Model& model, const Balls& multipliers);

// From (A'y, y), with the model's costs as a minimisation's or with none.
Balls multipliers_of(const Model& model, Balls prices, bool with_costs);

}  // namespace denselp
