// Two linear programs decide whether a convex quadratic one has no optimum (Frank and Wolfe, "An
// algorithm for quadratic programming", 1956). It is infeasible where its constraints are. Else it
// is unbounded just where the costs improve along a feasible direction d with Q d = 0.
#pragma once

#include <functional>
#include <optional>

#include "core/model/exact_model.hpp"

namespace denselp {

// The proved answer, or none. `solve_linear` returns proved answers, and the model has no factor.
template <class Number>
std::optional<BasicResult<Number>> prove_no_optimum(
    const BasicModel<Number>& model,
    const std::type_identity_t<std::function<BasicResult<Number>(const BasicModel<Number>&)>>&
        solve_linear);

}  // namespace denselp
