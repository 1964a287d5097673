// An irreducible infeasible subset of a model's bounds.
//
// The bounds that a Farkas vector points at are infeasible together. Where the vector is a row of
// the dual simplex's tableau, they are one basic variable's and some nonbasic ones', so any fewer
// of them are linearly independent and can be met: the subset is irreducible. Rounding can blur
// which entries are zero, so a deletion filter then tries the subset without each member: every one
// in a small subset, and the lightest in a large one.
#pragma once

#include "core/records/explanation.hpp"

namespace denselp {

// The solution must prove the model infeasible.
// `smallest` holds the best subset so far, also where a checkpoint ends the search.
void find_conflict(const Model& given, const Solution& infeasible,
                   std::optional<Conflict>& smallest);

}  // namespace denselp
