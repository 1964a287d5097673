// Iterative refinement of an active set, as core/methods/refinement/correction.hpp has it for a
// basis: the program is shifted to its true point and magnified, so that doubles see what is wrong.
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/active_set/kkt_program.hpp"
#include "core/methods/refinement/correction.hpp"

namespace denselp {

// The active set of a point on those curves. Its statuses may name bounds that a variable lacks.
Basis active_set_of(const Curves& curves, const Point& point, Index columns);

// Takes each of the model's variables. A toll is how far rounding excuses a multiplier, and the
// step chases nothing smaller. None where nothing is violated. Throws Stopped.
std::optional<Basis> corrected(const KktProgram& program, const std::vector<Shifted>& variables,
                               Monitor& monitor);

}  // namespace denselp
