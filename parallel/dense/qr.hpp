// Householder's A = Q R.
#pragma once

#include "parallel/dense/dense_matrix.hpp"

namespace denselp::parallel {

// Leaves R on and above the diagonal of A.
void triangularise(MatrixView a);

}  // namespace denselp::parallel
