// Checks an answer against the model as given. docs/proofs.md defines each grade and residual.
#pragma once

#include <string>
#include <string_view>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

inline constexpr double kDefaultTolerance = 1e-7;

// What is certain of a proved answer, from the least.
enum class Grade {
  none,      // it is not proved
  residual,  // only that its residuals are within the tolerance
  nearby,    // as `enclosed`, of a model whose numbers differ by at most `change`
  enclosed,  // the status, and that the optimum lies in the interval
  exact      // the same, by rational arithmetic
};

std::string_view to_string(Grade grade);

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

  Grade grade = Grade::none;
  // Rigorous also for a stopped solve and for the grade `residual`, where either may be infinite.
  double optimum_lower = -kInfinity;
  double optimum_upper = kInfinity;
  double change = 0;  // relative to the data's own size
};

// Checks the claim's residuals, and then its status and objective against a rigorous answer, which
// it finds from the claim's basis or point. So an optimum needs no duals.
// A malformed solution is not proved; a malformed model throws, as `validate` does.
Verification verify(const Model& model, const Solution& solution,
                    double tolerance = kDefaultTolerance);

}  // namespace denselp
