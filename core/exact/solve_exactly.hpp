// Solves a model in rationals. The floating-point solver finds a basis, which is solved exactly and
// refined until it is optimal. Where the model has no optimum, two auxiliary models that do have
// one are solved in that way and give the rays. Where refinement is stuck, Q-pivots finish.
#pragma once

#include "core/model/exact_model.hpp"

namespace denselp {

// As `solve`, with every residual exactly zero. `Method::q_simplex` uses no floating point at all.
ExactResult solve_exactly(const ExactModel& model, const Options& options = {});

// The reason for an exact answer whose certificate fails once it is rounded.
std::string beyond_doubles(Status exact, const std::string& fault);

// The nearest doubles, with the exact verdict.
Result rounded(const ExactResult& exact);
// The same, verified afresh against the model in doubles.
Result rounded(const Model& model, const ExactResult& exact);

}  // namespace denselp
