// Two models that always have an optimum, and between them decide any model's status.
#pragma once

#include "core/model/exact_model.hpp"

namespace denselp {

// Minimises a last column t >= 0, which at t = 1 makes up what the rows lack at a point inside the
// columns' bounds. At a minimum of zero the other columns are feasible; above it, the duals are a
// Farkas vector.
template <class Number>
BasicModel<Number> feasibility_model(const BasicModel<Number>& model);

// Optimises the costs over the directions that stay feasible, with no entry beyond one. The model
// has an improving ray exactly where this optimum is not zero.
template <class Number>
BasicModel<Number> recession_model(const BasicModel<Number>& model);

}  // namespace denselp
