// A = L L' in place, for a positive semidefinite A given by its lower triangle: order^3 / 3 flops.
//
// A pivot that has cancelled to rounding marks a dependent row. It is replaced by a huge one, which
// makes that unknown zero in every solve and leaves the others as if the row were not there.
#pragma once

#include "parallel/dense/dense_matrix.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::parallel {

// A pivot counts as cancelled at `tolerance` times its diagonal entry. Returns how many did.
Index factor_cholesky(MatrixView a, double tolerance, const Checkpoint& checkpoint);
// The same for what is left of a larger matrix: a pivot must exceed its entry of `least`.
Index factor_cholesky(MatrixView a, const std::vector<double>& least, const Checkpoint& checkpoint);

void solve_cholesky(ConstMatrixView factor, double* b);

// The pivots above `least` of a factorisation that takes the largest first, and so reveals the
// rank. It overwrites the lower triangle.
std::vector<double> pivots_by_size(MatrixView a, double least);

}  // namespace denselp::parallel
