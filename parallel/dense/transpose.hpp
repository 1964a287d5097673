// A threaded, cache-blocked transposition: one read and one write of each entry.
#pragma once

#include <span>

#include "parallel/dense/dense_matrix.hpp"

namespace denselp::parallel {

void transpose(ConstMatrixView from, MatrixView to);
// From columns that lie anywhere. A null column leaves its row alone.
void transpose(std::span<const double* const> columns, MatrixView to);
// Those rows alone, on this thread.
void transpose_rows(std::span<const double* const> columns, std::span<const Index> rows,
                    MatrixView to);

// Gives each page of a new matrix to the thread that will read its columns.
void touch_by_columns(MatrixView zeros);

}  // namespace denselp::parallel
