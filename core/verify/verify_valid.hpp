// The check of the residuals alone, for a model that has passed `validate`.
#pragma once

#include "denselp/verify.hpp"

namespace denselp {

Verification verify_valid(const Model& model, const Solution& solution, double tolerance);

// A rigorous verdict with the residuals of its rounded solution, which may be over any tolerance.
Verification with_residuals(const Verification& verdict, const Model& model,
                            const Solution& solution);

class Rational;
// The same in rationals, where every residual must be zero.
Verification verify_exactly(const BasicModel<Rational>& model,
                            const BasicSolution<Rational>& solution);

}  // namespace denselp
