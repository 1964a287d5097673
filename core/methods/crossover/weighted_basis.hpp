// A basis for an interior point. The heaviest variables alone may be dependent, as neighbouring
// points of a fine grid nearly are. So the columns that look basic are weighted, and Gaussian
// elimination over the tight rows takes the largest of what is left of them at each step. That
// greedily maximises the weighted volume, as Schork and Gondzio's basis does ("Implementation of an
// interior point method with basis preconditioning", 2020), in one factorisation.
//
// Sparse rows get their columns from a sparse factor first, and the rest is a block of its tableau.
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/barrier/elimination_plan.hpp"
#include "core/program/program.hpp"

namespace denselp {

// It moves no coordinate.
void choose_weighted_basis(const Program& program, const EliminationPlan& plan, Point& point,
                           Monitor& monitor);

}  // namespace denselp
