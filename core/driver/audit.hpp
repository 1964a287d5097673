// Judges any solver's claim by a rigorous answer, which is found from the claim's basis or from one
// that its point suggests. Small residuals are necessary, but they bound no error.
#pragma once

#include "core/model/exact_model.hpp"
#include "denselp/solve.hpp"

namespace denselp {

// Whether it says infeasible or unbounded and lacks the ray, or the point that the ray begins at.
// An audit then finds the proof itself, and checks the part that is there.
template <class Number>
bool lacks_certificate(const BasicSolution<Number>& claim) {
  if (claim.status == Status::infeasible) return claim.row_ray.empty();
  return claim.status == Status::unbounded && (claim.column_ray.empty() || claim.values.empty());
}

// `verify`, for a claim that may lack its certificate, and whose numbers were rounded by that
// relative amount.
Verification audit_claim(const Model& model, const Solution& claim, double tolerance,
                         double rounding);

// The same in rationals, where every residual must be zero.
Verification audit_exactly(const ExactModel& model, const ExactSolution& claim);

// Whether an objective is the proved optimum's, to within the tolerance of the optimum's own size.
bool agrees_with_optimum(const Model& model, double objective, const Result& reference,
                         double tolerance, double rounding = 0);

}  // namespace denselp
