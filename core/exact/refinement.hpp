// Iterative refinement of a basis, after Gleixner, Steffy and Wolter.
//
// A basis that doubles call optimal may be wrong by less than they can see. The model is then
// shifted so that its exact basic solution is the origin and its exact multipliers are the costs,
// and magnified until the worst violation of each kind is one. That model has the same optimal
// bases, and the floating-point simplex sees what to do in it.
#pragma once

#include "core/control/monitor.hpp"
#include "core/exact/whole_matrix.hpp"

namespace denselp {

// The exact solution of the last basis reached from that one. Its status is `optimal` where it is
// so, and `numerical_failure` where refinement got no further, as it cannot without an optimum.
// `approximate` is the model's matrix in doubles.
ExactSolution refine(const ExactModel& model, const Matrix& approximate, Basis basis,
                     Monitor& monitor);

}  // namespace denselp
