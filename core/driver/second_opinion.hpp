// A proof within the tolerance can be false: a model that misses feasibility by 1e-9 has an
// "optimum". So a model whose proof leans on the tolerance is solved again: a small one exactly,
// and a large one, if it has a basis, by further pivots under a tighter tolerance.
//
// The second answer is that of the doubles, which are themselves rounded: 0.1 + 0.2 = 0.3 is false
// in them. It overrules the claim only where it differs by more than errors in the matrix's last
// digits could explain. Those are measured by |y|'|A||x|, for one answer's multipliers and the
// other's point. An optimum that misses its rows by more than rounding has no such excuse.
#pragma once

#include "denselp/solve.hpp"

namespace denselp {

double worst_infeasibility(const Verification& verification);

// Whether a residual is larger than rounding alone would leave it.
bool leans_on_tolerance(const Verification& verification);

bool overrules(const Model& model, const Solution& second, const Result& claim);

}  // namespace denselp
