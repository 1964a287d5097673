// A wide matrix written out row by row, so that a product with it is a few long passes.
#pragma once

#include <span>
#include <vector>

#include "denselp/matrix.hpp"
#include "parallel/dense/dense_matrix.hpp"

namespace denselp {

class MatrixByRows {
 public:
  explicit MatrixByRows(const Matrix& matrix);

  Index rows() const { return transposed_.columns(); }
  Index columns() const { return transposed_.rows(); }
  const double* row(Index i) const { return transposed_.column(i); }
  parallel::ConstMatrixView transposed() const { return transposed_.view(); }
  double largest_in(Index i) const { return largest_[i]; }

  parallel::DenseMatrix block(std::span<const Index> rows, std::span<const Index> columns) const;
  std::vector<double> times(std::span<const double> x) const;
  // out = cost - A'y, with each entry a sum of rows() + 1 terms.
  void reduce(std::span<const double> cost, std::span<const double> y, std::span<double> out) const;
  // At least the sum of magnitudes of any entry of A'y, but for its own rounding.
  double size_of_prices(std::span<const double> y) const;

 private:
  std::vector<const double*> starts_of_rows() const;

  parallel::DenseMatrix transposed_;
  std::vector<double> largest_;
};

}  // namespace denselp
