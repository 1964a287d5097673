// A threaded, cache-blocked transposition: one read and one write of each entry.
#pragma once

#include "parallel/dense_matrix.hpp"

namespace denselp::parallel {

void transpose(ConstMatrixView from, MatrixView to);

}  // namespace denselp::parallel
