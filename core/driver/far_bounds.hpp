// People write 1e9 for "no bound". A basic column's reduced cost is zero but for rounding, and
// where that speck points at such a bound, their product is a gap that no proof can bear. The duals
// of slightly tilted costs make every speck point at the nearer bound.
#pragma once

#include <string>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

// Each tilt is that share of the terms in the column's reduced cost. None where no bound is far.
std::optional<Model> tilted_from_far_bounds(const Model& model, const Solution& optimum,
                                            double share);

// A row's dual can simply be zero, where it is a speck that points at a bound which the row is not
// at.
void drop_stray_duals(const Model& model, Solution& optimum);

// No tilt helps a column that is far from both of its bounds. Where the specks of such columns
// alone make too large a gap, this names the worst and says what to change. Otherwise it is empty.
std::string blame_far_bounds(const Model& model, const Solution& optimum);

}  // namespace denselp
