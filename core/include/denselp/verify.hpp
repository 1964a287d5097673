// Checks an answer's certificate against the model as given. docs/proofs.md defines each residual.
#pragma once

#include <string>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

inline constexpr double kDefaultTolerance = 1e-7;

// Relative residuals; one that does not apply to the claim is zero.
struct Verification {
  bool proved = false;
  double primal = 0;           // bounds that the point violates
  double dual = 0;             // multipliers that point at an infinite bound
  double gap = 0;              // between the objective and the bound that the duals give
  double complementarity = 0;  // the worst product of a multiplier and its slack
  double ray = 0;              // of a Farkas vector or an improving direction
  double stated = 0;           // the stated objective, activities and reduced costs
  std::string reason;          // why the claim is not proved, naming the worst row or column
};

// A malformed solution is not proved; a malformed model throws, as `validate` does.
Verification verify(const Model& model, const Solution& solution,
                    double tolerance = kDefaultTolerance);

}  // namespace denselp
