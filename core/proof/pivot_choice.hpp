// Gaussian elimination with partial pivoting that passes over a dependent column, where an LU would
// spend a row on it. So the pivots reveal the rank of a matrix of any shape.
#pragma once

#include <vector>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/dense/dense_matrix.hpp"

namespace denselp {

struct ChosenPivot {
  Index row;
  Index column;
};

// None is smaller than `least`. It polls the ambient checkpoint.
std::vector<ChosenPivot> choose_pivots(parallel::DenseMatrix a, double least);

}  // namespace denselp
