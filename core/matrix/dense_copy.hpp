// R A C written out in full, by columns and by rows, for many solves that each read a few lines.
// The scales are powers of two, and every entry is checked to be exact.
#pragma once

#include <optional>

#include "core/matrix/scaled_matrix.hpp"

namespace denselp {

// The entries at those places.
template <class T>
std::vector<T> picked(const std::vector<T>& all, const std::vector<Index>& places) {
  std::vector<T> some(places.size());
  for (std::size_t p = 0; p < places.size(); ++p) some[p] = all[places[p]];
  return some;
}

struct DenseCopy {
  // None where the scaling would round an entry.
  static std::optional<DenseCopy> of(const ScaledMatrix& matrix);

  Index rows() const { return by_columns.rows(); }
  Index columns() const { return by_columns.columns(); }
  const double* column(Index j) const { return by_columns.column(j); }
  const double* row(Index i) const { return by_rows.column(i); }

  std::vector<double> row_scale;
  std::vector<double> column_scale;
  parallel::DenseMatrix by_columns;
  parallel::DenseMatrix by_rows;
  // Of the magnitudes of the entries, as rounded.
  std::vector<double> row_sums;
  std::vector<double> column_sums;
};

}  // namespace denselp
