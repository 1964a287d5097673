// The counterpart of `solve` for a model in rationals.
#pragma once

#include "core/methods/exact/exact_method.hpp"

namespace denselp {

// As `solve`, with every residual exactly zero. `Method::q_simplex` uses no floating point at all.
ExactResult solve_exactly(const ExactModel& model, const Options& options = {});

// The nearest doubles, with the exact verdict.
Result rounded(const ExactResult& exact);
// The same, with the residuals that the rounding leaves in that model.
Result rounded(const Model& model, const ExactResult& exact);

}  // namespace denselp
