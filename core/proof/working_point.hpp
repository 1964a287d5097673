// Rounds a vertex to doubles that meet its rows.
//
// Where columns are nearly dependent, a vertex has huge values whose terms cancel. Rounding each by
// itself then moves the rows by far more than need be. The doubles near the vertex form a lattice,
// and Babai's nearest plane finds a good point of it ("On Lovasz' lattice reduction and the nearest
// lattice point problem", 1986): the coarsest value is rounded first, and the finer ones make up
// for it. Of each rounding, only the part outside the span of the finer columns is left.
#pragma once

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

// Takes a solution whose values and activities are each the true ones, rounded. It gives it the
// activities of its values, after choosing other values where those miss the rows.
void make_point_work(const Model& model, Solution& solution);

}  // namespace denselp
