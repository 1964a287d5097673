// R A C for diagonal R and C of powers of two. The scales are applied as entries are read, so
// scaling costs no copy of A and no rounding.
#pragma once

#include <span>
#include <vector>

#include "core/matrix/matrix_storage.hpp"
#include "core/matrix/products.hpp"

namespace denselp {

// Some of a matrix's rows in a chosen order.
class RowSelection {
 public:
  RowSelection() = default;
  RowSelection(std::vector<Index> rows, Index matrix_rows);

  Index size() const { return std::ssize(rows_); }
  Index operator[](Index place) const { return rows_[place]; }
  Index place_of(Index row) const { return place_[row]; }  // -1 for a row left out
  bool is_everything() const { return everything_; }

 private:
  std::vector<Index> rows_;
  std::vector<Index> place_;
  bool everything_ = false;
};

// How many entries of a dense column are read in the time of one of a sparse column.
inline constexpr Index kWorkOfASparseEntry = 3;

struct ScaledMatrix {
  ScaledMatrix() = default;
  explicit ScaledMatrix(Matrix matrix);  // with scales of one

  Index rows() const { return unscaled.rows(); }
  Index columns() const { return unscaled.columns(); }
  bool is_dense(Index column) const { return unscaled.storage().is_dense(column); }
  // From a quarter full, dense arithmetic on its blocks is the faster.
  bool is_mostly_dense() const { return 4 * unscaled.storage().stored() >= rows() * columns(); }
  // These two read a column that this process holds.
  double dense_entry(Index row, Index column) const {
    return row_scale[row] * unscaled.storage().column(column).values[row] * column_scale[column];
  }

  template <class Visit>
  void for_nonzeros(Index column, const Visit& visit) const {
    unscaled.storage().column(column).for_nonzeros(
        [&](Index i, double value) { visit(i, row_scale[i] * value * column_scale[column]); });
  }

  // y += the weighted sum of a few columns. Returns the work, in dense entries.
  Index add_combination(std::span<const Index> columns, std::span<const double> weights,
                        std::span<double> y) const;

  // As the functions of products.hpp.
  void add_product(std::span<const double> x, std::span<double> y, Precision precision) const;
  void subtract_from_transposed_product(std::span<const Index> chosen, std::span<const double> y,
                                        std::span<double> z, Precision precision) const;

  Matrix unscaled;
  std::vector<double> row_scale;
  std::vector<double> column_scale;
};

}  // namespace denselp
