#include "core/verify/screening/matrix_by_rows.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

MatrixByRows::MatrixByRows(const Matrix& matrix) : transposed_(matrix.columns(), matrix.rows()) {
  parallel::for_ranges(columns(), 2 * rows(), [&](Range range) {
    for (Index j = range.begin; j < range.end; ++j)
      matrix.storage().column(j).for_nonzeros([&](Index i, double a) { transposed_(j, i) = a; });
  });
  for (Index i = 0; i < rows(); ++i)
    largest_.push_back(parallel::largest_magnitude(columns(), row(i)));
}

std::vector<const double*> MatrixByRows::starts_of_rows() const {
  std::vector<const double*> starts(rows());
  for (Index i = 0; i < rows(); ++i) starts[i] = row(i);
  return starts;
}

parallel::DenseMatrix MatrixByRows::block(std::span<const Index> rows,
                                          std::span<const Index> columns) const {
  parallel::DenseMatrix entries(std::ssize(rows), std::ssize(columns));
  for (Index c = 0; c < entries.columns(); ++c) {
    for (Index r = 0; r < entries.rows(); ++r) entries(r, c) = row(rows[r])[columns[c]];
  }
  return entries;
}

std::vector<double> MatrixByRows::times(std::span<const double> x) const {
  std::vector<double> product(rows());
  parallel::dots(columns(), rows(), starts_of_rows().data(), x.data(), product.data());
  return product;
}

void MatrixByRows::reduce(std::span<const double> cost, std::span<const double> y,
                          std::span<double> out) const {
  std::vector<double> weights(y.begin(), y.end());
  for (double& weight : weights) weight = -weight;
  std::ranges::copy(cost, out.begin());
  parallel::add_combination({0, columns()}, rows(), starts_of_rows().data(), weights.data(),
                            out.data());
}

double MatrixByRows::size_of_prices(std::span<const double> y) const {
  double size = 0;
  for (Index i = 0; i < rows(); ++i) size += std::abs(y[i]) * largest_[i];
  return size;
}

}  // namespace denselp
