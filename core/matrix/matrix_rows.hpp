// A scaled matrix by rows, for products with a few of them. The sparse columns are transposed at
// once. A row's entries in the dense columns lie far apart, so they are gathered when first needed
// and kept until the row is released.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/matrix/scaled_matrix.hpp"
#include "parallel/sparse/compressed_lines.hpp"

namespace denselp {

class MatrixRows {
 public:
  explicit MatrixRows(const ScaledMatrix& matrix);

  // z = A'y, reading only the rows in which y is not zero. Returns the work, in dense entries.
  Index transposed_product(std::span<const double> y, std::span<double> z);

  // by_place[p] += weight times the row's entry in variable_at[p], where that is a column.
  // `place_of` is the inverse, with -1 for any other column.
  template <class Variables>
  void add_row(Index row, double weight, const Variables& variable_at,
               std::span<const Index> place_of, std::span<double> by_place) const {
    const parallel::Processes* const processes = processes_of(matrix_.unscaled);
    const Range own = matrix_.unscaled.storage().own_columns();
    if (processes != nullptr && processes->rank() > 0) std::ranges::fill(by_place, 0);
    sparse_[row].for_nonzeros([&](Index j, double entry) {
      if (place_of[j] >= 0) by_place[place_of[j]] += weight * entry;
    });
    for (Index p = 0; p < std::ssize(variable_at) && !dense_columns_.empty(); ++p) {
      if (const Index j = variable_at[p]; own.contains(j) && matrix_.is_dense(j))
        by_place[p] += weight * matrix_.dense_entry(row, j);
    }
    if (processes != nullptr) processes->sum(by_place);
  }

  // Forgets the gathered rows that are not among those.
  void release_all_but(const RowSelection& kept);

 private:
  const double* dense_part(Index row);
  Index dense_product(std::span<const Index> rows, std::span<const double> y, std::span<double> z);

  const ScaledMatrix& matrix_;
  parallel::CompressedLines sparse_;
  std::vector<Index> all_dense_columns_;
  std::vector<Index> dense_columns_;           // that this process holds
  std::vector<std::vector<double>> gathered_;  // by row; empty where it is not at hand
  std::vector<double> dense_sums_;
};

}  // namespace denselp
