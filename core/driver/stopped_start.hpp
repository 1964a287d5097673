// The answer of a solve that is stopped while no method runs, as in presolve or the planning.
#pragma once

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

// The point of an earlier attempt, if `so_far` has one. Otherwise its basis, or the slack basis,
// with no factorisation: the basic columns are as near to zero as their bounds allow, and the duals
// are zero.
Solution stopped_start(const Model& model, const Solution& so_far, Status stop);

}  // namespace denselp
