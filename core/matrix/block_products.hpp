// Products of a scaled matrix with a few dozen vectors in one pass. The vectors are the *rows* of
// the blocks, so that one entry of the matrix meets all of them in contiguous memory. Dense columns
// that are stored side by side go through dgemm where they lie.
#pragma once

#include <span>

#include "core/matrix/scaled_matrix.hpp"

namespace denselp {

// y += x A' over those columns, which ascend. x has a column for each of A's, and y for each row.
void add_block_product(const ScaledMatrix& a, std::span<const Index> columns,
                       parallel::ConstMatrixView x, parallel::MatrixView y);

// x = y A in those columns. x must be a whole matrix, and no block of one.
void transposed_block_product(const ScaledMatrix& a, std::span<const Index> columns,
                              parallel::ConstMatrixView y, parallel::MatrixView x);

}  // namespace denselp
