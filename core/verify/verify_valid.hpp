// `verify` for a model that has passed `validate` already, which saves a pass over the matrix.
#pragma once

#include "denselp/verify.hpp"

namespace denselp {

Verification verify_valid(const Model& model, const Solution& solution, double tolerance);

class Rational;
// The same in rationals, where every residual must be zero.
Verification verify_exactly(const BasicModel<Rational>& model,
                            const BasicSolution<Rational>& solution);

}  // namespace denselp
