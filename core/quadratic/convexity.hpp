// Proves an objective convex, or throws NotConvex with a direction that shows the opposite.
//
// A definite Q takes one Cholesky factorisation (hessian_factor.hpp). Any other is split into the
// blocks that its entries link. A block with computed entries may be singular but for rounding: it
// passes if it factors after a shift that a nearby model can grant. The other blocks are taken at
// their word. They are eliminated in rationals, or else have a definite part of the rank that they
// have modulo a prime.
#pragma once

#include <span>
#include <vector>

#include "core/model/exact_model.hpp"

namespace denselp {

struct Convexity {
  bool is_of(const Model& model) const {
    return &given.storage() == &model.hessian.storage() && sense == model.sense;
  }
  // At most |x'(P - Q) x|, for a semidefinite P.
  double slack_at(std::span<const double> x) const;
  // By column, or empty: about how far the step to P moves the gradient, where computed numbers
  // cause it. The nearby model's costs may move as far.
  std::vector<double> room_at(std::span<const double> x) const;
  // Q with the slack of those columns on its diagonal.
  Matrix definite_neighbour() const;

  Matrix given;
  Sense sense;
  Matrix symmetric;   // its symmetric part
  double change = 0;  // the norm of P - Q over the trace, once the diagonal is scaled to ones
  std::vector<double> slack;   // by column: a diagonal matrix above both P - Q and Q - P
  std::vector<Index> rounded;  // the columns of the blocks that are singular but for rounding
};

// Of the model's `hessian`, since a factor needs no proof. These poll the ambient checkpoint.
Convexity check_convexity(const Model& model);
// Of the numbers as they are.
void check_convexity(const ExactModel& model);

// An F for which F'F is near that convex model's `hessian`, as a minimisation's.
Matrix square_root_of_hessian(const Model& model);

}  // namespace denselp
