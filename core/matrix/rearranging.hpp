// Matrices made of another's entries.
#pragma once

#include <vector>

#include "core/matrix/scaled_matrix.hpp"

namespace denselp {

std::vector<Index> indices_below(Index count);

// The indices ascend. With every row kept, dense columns are shared and not copied.
Matrix submatrix(const Matrix& a, const std::vector<Index>& rows,
                 const std::vector<Index>& columns);
Matrix with_columns(const Matrix& a, const std::vector<Index>& columns);
ScaledMatrix submatrix(const ScaledMatrix& a, const std::vector<Index>& rows,
                       const std::vector<Index>& columns);

Matrix transposed(const Matrix& a);
parallel::DenseMatrix dense_copy(const Matrix& a);

// Of one block or more, whose shapes must fit.
Matrix one_above_another(std::span<const Matrix> blocks);
Matrix side_by_side(std::span<const Matrix> blocks);
// Column j has the entries from starts[j] to starts[j + 1], in any order; those of one place add
// up.
Matrix from_compressed_columns(Index rows, std::span<const std::int64_t> starts,
                               std::span<const std::int64_t> at, std::span<const double> values);

}  // namespace denselp
