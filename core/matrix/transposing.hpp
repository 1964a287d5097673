// The transpose of any kind of matrix, as a copy or as a turned matrix.
#pragma once

#include <vector>

#include "denselp/matrix.hpp"

namespace denselp {

std::vector<Index> nonzeros_by_row(const Matrix& a);

// A matrix that is stored by its own columns. That of a distributed one is distributed.
Matrix transposed(const Matrix& a);
// The transpose of a plain matrix, with no copy.
Matrix turned(const Matrix& a);

// A copy of more entries than this would be felt in the memory, and would not stay in the cache.
// It is not constant, so that the tests can turn small matrices.
inline Index kEntriesWorthTurning = 8'000'000;
// Whichever of the two costs less.
Matrix cheapest_transpose(const Matrix& a);
// The same entries, where a ColumnReader reads them well: a small or sparse turned matrix is
// copied.
Matrix readable(const Matrix& a);

}  // namespace denselp
