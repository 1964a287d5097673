// Estimates the work of solving one basis exactly, in the unit of core/control/work.hpp.
#pragma once

#include <optional>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

// Without a basis, the core is taken to be as large as it can be.
double estimated_exact_work(const Model& model, const std::optional<Basis>& basis);

// The same, but it reads no basis where the model's size alone decides.
bool exact_work_exceeds(double work, const Model& model, const std::optional<Basis>& basis);

}  // namespace denselp
