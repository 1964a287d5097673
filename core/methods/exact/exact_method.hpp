// Solves a model in rationals. The floating-point solver finds a basis, which is solved exactly and
// refined until it is optimal. Where the model has no optimum, two auxiliary models that do have
// one are solved in that way and give the rays. Where refinement is stuck, Q-pivots finish.
#pragma once

#include "core/control/inner_solve.hpp"
#include "core/control/monitor.hpp"
#include "core/model/exact_model.hpp"

namespace denselp {

enum class GivenBasis { any, optimal_in_doubles };

// No bounds may be crossed. The inner solve works in doubles, and need not check its claims.
// Throws OverBudget.
ExactSolution solve_by_exact_refinement(const ExactModel& model, const std::optional<Basis>& start,
                                        GivenBasis given, const InnerSolve& inner_solve,
                                        Monitor& monitor);

}  // namespace denselp
