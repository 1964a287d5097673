// A start for a model with more equalities than columns, whose equalities alone fix the point.
//
// An equality that has left the basis never returns. A simplex takes them as they come, and so may
// keep a nearly dependent set, from which the others look violated and no pivot can mend them.
// Elimination with row pivoting over all of them picks a well-conditioned set.
#pragma once

#include <optional>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"
#include "parallel/checkpoint.hpp"

namespace denselp {

// None where the equalities are too few, or fix under half of the columns, or on a stop.
std::optional<Basis> determined_basis(const Model& model, const parallel::Checkpoint& checkpoint);

}  // namespace denselp
