// Another model with the same optimum, for `denselp convert`, and the way back from its solution.
#pragma once

#include <functional>

#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

struct Conversion {
  Model model;
  // From a proved solution of `model` to a claim about the original, which must outlive this. Only
  // the values, the duals and the rays are set. The dual's Farkas vector gives an improving ray
  // with no point.
  std::function<Solution(const Solution&)> recover;
};

// The dual has a column for each row and a row for each column, in the same order and under the
// same names, and its optimal values are the model's duals. After those comes a column for the
// second bound of each ranged row, and for each bound of a column that is neither zero nor
// infinite.
Conversion dual_conversion(const Model& model);

// Equalities over non-negative variables, in the same sense. Columns are shifted, reflected or
// split, inequalities get slacks, and each variable with two bounds gets a row for its width.
Conversion standard_conversion(const Model& model);

}  // namespace denselp
