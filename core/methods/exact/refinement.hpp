// Iterative refinement of a basis until it is exactly optimal.
//
// Each round solves the basis exactly, and has the floating-point simplex correct it
// (core/methods/refinement/correction.hpp). Where the matrix is too ill-conditioned for that, the
// precision rises: the simplex is given the basis's tableau, computed in long floats, in place of
// the matrix.
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/exact/whole_matrix.hpp"

namespace denselp {

// The exact solution of the last basis reached from that one. Its status is an answer
// where that is proved, and `numerical_failure` where refinement got no further.
// `approximate` is the model's matrix in doubles.
ExactSolution refine(const ExactModel& model, const Matrix& approximate, Basis basis,
                     Monitor& monitor);

}  // namespace denselp
