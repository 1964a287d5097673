// Chooses the method and the form for a presolved program, from the cost model's estimates.
#pragma once

#include <string>

#include "core/driver/cost_model.hpp"
#include "denselp/options.hpp"

namespace denselp {

struct Plan {
  Method method;  // `automatic` is a simplex whose start decides which
  bool dualise;   // so that the program has no more rows than columns
  bool sift;      // the simplex, or the barrier's crossover
  Estimates estimates;
  // Sifting that the estimates chose gives way to the next best method after this many pivots.
  double pivot_budget = kInfinity;
  // If positive, the gradient method has that many passes to guess a basis, and the method above
  // runs only if it fails.
  double guess_passes = 0;
  bool narrow = false;  // a simplex from a good basis works on the doubtful variables alone

  std::string describe() const;
};

// `warm` asks for a simplex from a basis that is likely to be good.
Plan choose_plan(const Program& program, Method wanted, bool warm);

}  // namespace denselp
