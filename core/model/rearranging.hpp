// Matrices made of another's entries.
#pragma once

#include <vector>

#include "core/model/scaled_matrix.hpp"

namespace denselp {

// The indices ascend. With every row kept, dense columns are shared and not copied.
Matrix submatrix(const Matrix& a, const std::vector<Index>& rows,
                 const std::vector<Index>& columns);
Matrix with_columns(const Matrix& a, const std::vector<Index>& columns);

Matrix transposed(const Matrix& a);

}  // namespace denselp
