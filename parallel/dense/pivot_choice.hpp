// Gaussian elimination with partial pivoting that passes over a dependent column, where an LU would
// spend a row on it. So the pivots reveal the rank of a matrix of any shape.
#pragma once

#include <vector>

#include "parallel/dense/dense_matrix.hpp"

namespace denselp::parallel {

struct ChosenPivot {
  Index row;
  Index column;
};

// None is smaller than `least`. It polls the ambient checkpoint.
std::vector<ChosenPivot> choose_pivots(DenseMatrix a, double least);

}  // namespace denselp::parallel
