#include "denselp/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "core/matrix/matrix_storage.hpp"
#include "core/matrix/rearranging.hpp"
#include "parallel/dense/transpose.hpp"

namespace denselp {
namespace {

parallel::DenseMatrix room_for(Index rows, Index columns, std::span<const double> entries) {
  check_shape(rows, columns);
  if (std::ssize(entries) != rows * columns) {
    throw std::invalid_argument(fmt::format("a {} x {} matrix needs {} entries, but {} were given",
                                            rows, columns, rows * columns, entries.size()));
  }
  return {rows, columns};
}

}  // namespace

Matrix::Matrix() {
  static const auto empty = std::make_shared<const MatrixStorage>(0, std::vector<Index>());
  storage_ = empty;  // every linear model has two
}

Matrix::Matrix(std::shared_ptr<const MatrixStorage> storage)
    : storage_(std::move(storage)), rows_(storage_->rows()), columns_(storage_->columns()) {}

Matrix Matrix::from_row_major(Index rows, Index columns, std::span<const double> entries) {
  parallel::DenseMatrix matrix = room_for(rows, columns, entries);
  parallel::transpose({entries.data(), columns, rows, columns}, matrix.view());
  return MatrixStorage::adopt(std::move(matrix));
}

Matrix Matrix::from_column_major(Index rows, Index columns, std::span<const double> entries) {
  parallel::DenseMatrix matrix = room_for(rows, columns, entries);
  for (Index j = 0; j < columns; ++j)
    std::copy_n(entries.data() + j * rows, rows, matrix.column(j));
  return MatrixStorage::adopt(std::move(matrix));
}

Matrix Matrix::from_triplets(Index rows, Index columns, std::span<const Triplet> triplets) {
  check_shape(rows, columns);
  for (const Triplet& t : triplets) {
    if (!Range{0, rows}.contains(t.row) || !Range{0, columns}.contains(t.column)) {
      throw std::invalid_argument(fmt::format("the entry ({}, {}) lies outside a {} x {} matrix",
                                              t.row, t.column, rows, columns));
    }
  }
  std::vector<Triplet> sorted(triplets.begin(), triplets.end());
  merge_triplets(sorted);
  std::vector<Index> nonzeros(columns);
  for (const Triplet& t : sorted) ++nonzeros[t.column];
  auto storage = std::make_shared<MatrixStorage>(rows, nonzeros);
  auto next = sorted.begin();
  for (Index j = 0; j < columns; ++j) {
    auto writer = storage->write(j);
    for (Index k = 0; k < nonzeros[j]; ++k, ++next) writer.add(next->row, next->value);
  }
  return Matrix(std::move(storage));
}

Index Matrix::nonzeros() const { return storage_->nonzeros(); }

double Matrix::operator()(Index row, Index column) const {
  if (!Range{0, rows()}.contains(row) || !Range{0, columns()}.contains(column)) {
    throw std::out_of_range(fmt::format("the matrix has no entry ({}, {})", row, column));
  }
  if (storage_->is_turned()) return storage_->base()(column, row);
  const Entries entry = storage_->column(column).within({row, row + 1});
  return entry.size > 0 ? entry.values[0] : 0;
}

}  // namespace denselp
