// Matrices made of another's entries, of any kind unless a function says otherwise.
#pragma once

#include <vector>

#include "core/matrix/scaled_matrix.hpp"

namespace denselp {

std::vector<Index> indices_below(Index count);

template <class Condition>
std::vector<Index> indices_where(Index count, const Condition& holds) {
  std::vector<Index> indices;
  for (Index k = 0; k < count; ++k) {
    if (holds(k)) indices.push_back(k);
  }
  return indices;
}

// Of the same kind. The indices ascend. Where the rows are consecutive, dense columns are shared
// and not copied.
Matrix submatrix(const Matrix& a, const std::vector<Index>& rows,
                 const std::vector<Index>& columns);
Matrix with_columns(const Matrix& a, const std::vector<Index>& columns);
ScaledMatrix submatrix(const ScaledMatrix& a, const std::vector<Index>& rows,
                       const std::vector<Index>& columns);
parallel::DenseMatrix dense_copy(const Matrix& a);

// Of one plain block or more, whose shapes must fit.
Matrix one_above_another(std::span<const Matrix> blocks);
Matrix side_by_side(std::span<const Matrix> blocks);
// Leaves them sorted by column and row, with one nonzero triplet a place.
void merge_triplets(std::vector<Triplet>& triplets);
// Column j has the entries from starts[j] to starts[j + 1], in any order; those of one place add
// up.
Matrix from_compressed_columns(Index rows, std::span<const std::int64_t> starts,
                               std::span<const std::int64_t> at, std::span<const double> values);

}  // namespace denselp
