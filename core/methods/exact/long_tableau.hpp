// The tableau of a basis of a rational model, by elimination in long floats, rounded
// to doubles. core/methods/refinement/doubled_tableau.hpp says why that helps.
#pragma once

#include "core/methods/refinement/correction.hpp"
#include "core/model/exact_model.hpp"

namespace denselp {

// The basis must be regular.
RoundedTableau long_tableau(const ExactModel& model, const Basis& basis, int bits,
                            const parallel::Checkpoint& checkpoint);

// In long floats, roughly.
double operations_for_tableau(const ExactModel& model, const Basis& basis);

}  // namespace denselp
