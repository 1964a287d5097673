#include "core/matrix/matrix_storage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// From a third full, vector loops over the zeros beat indexed loops around them. Singletons stay
// sparse however short the column, so that the factorisation finds them.
bool worth_storing_dense(Index nonzeros, Index rows) {
  return nonzeros > 1 && 3 * nonzeros >= rows;
}

std::vector<Index> nonzeros_by_column(parallel::ConstMatrixView matrix) {
  std::vector<Index> nonzeros(matrix.columns);
  parallel::for_ranges(matrix.columns, matrix.rows, [&](Range columns) {
    for (Index j = columns.begin; j < columns.end; ++j)
      nonzeros[j] = parallel::count_nonzeros(matrix.rows, matrix.column(j));
  });
  return nonzeros;
}

}  // namespace

void check_shape(Index rows, Index columns) {
  if (std::min(rows, columns) < 0 || std::max(rows, columns) > kLargestDimension) {
    throw std::invalid_argument(
        fmt::format("a matrix of {} rows and {} columns is outside the limit of {} each", rows,
                    columns, kLargestDimension));
  }
}

void MatrixStorage::lay_out(Index rows, const std::vector<Index>& nonzeros) {
  check_shape(rows, std::ssize(nonzeros));
  rows_ = rows;
  start_.assign(1, 0);
  dense_.assign(nonzeros.size(), nullptr);
  for (const Index count : nonzeros) {
    const bool dense = worth_storing_dense(count, rows);
    dense_columns_ += dense ? 1 : 0;
    counts_.push_back(static_cast<std::int32_t>(count));
    start_.push_back(start_.back() + (dense ? 0 : count));
    nonzeros_ += count;
  }
  at_ = parallel::Buffer<std::int32_t>(start_.back() + 1);
  values_ = parallel::Buffer<double>(start_.back() + 1);
}

MatrixStorage::MatrixStorage(Index rows, const std::vector<Index>& nonzeros,
                             std::span<const double* const> borrowed) {
  lay_out(rows, nonzeros);
  std::vector<Index> own;
  for (Index j = 0; j < columns(); ++j) {
    if (!worth_storing_dense(nonzeros[j], rows)) continue;
    if (!borrowed.empty()) dense_[j] = borrowed[j];
    if (dense_[j] == nullptr) own.push_back(j);
  }
  borrows_ = std::ssize(own) < dense_columns_;
  panel_ = std::make_shared<parallel::DenseMatrix>(rows, std::ssize(own));
  for (Index slot = 0; const Index j : own) dense_[j] = panel_->column(slot++);
}

MatrixStorage::MatrixStorage(Index rows, Index columns, Index nonzeros,
                             std::shared_ptr<const MatrixLayout> layout)
    : MatrixStorage(rows, std::vector<Index>(columns)) {
  nonzeros_ = nonzeros;
  distributed_layout_ = std::move(layout);
}

MatrixStorage::MatrixStorage(const MatrixStorage& source, const std::vector<Index>& columns)
    : panel_(source.panel_), borrows_(source.borrows_) {
  std::vector<Index> nonzeros;
  for (const Index j : columns) nonzeros.push_back(source.counts_[j]);
  lay_out(source.rows_, nonzeros);
  for (Index j = 0; j < this->columns(); ++j) {
    dense_[j] = source.dense_[columns[j]];
    if (dense_[j] != nullptr) continue;
    ColumnWriter writer = write(j);
    source.column(columns[j]).for_nonzeros([&](Index row, double value) {
      writer.add(row, value);
    });
  }
}

MatrixStorage::ColumnWriter MatrixStorage::write(Index column) {
  if (dense_[column] != nullptr)
    return {panel_->column(0) + (dense_[column] - panel_->column(0)), nullptr};
  return {&values_[start_[column]], &at_[start_[column]]};
}

Matrix MatrixStorage::adopt(parallel::DenseMatrix matrix) {
  const Index rows = matrix.rows();
  MatrixStorage storage;
  storage.lay_out(rows, nonzeros_by_column(matrix.view()));
  const Index width = storage.dense_columns_;
  const bool in_place = 2 * width >= matrix.columns();
  storage.panel_ = std::make_shared<parallel::DenseMatrix>(rows, in_place ? 0 : width);
  parallel::DenseMatrix& panel = in_place ? matrix : *storage.panel_;
  std::vector<Index> dense;
  for (Index j = 0; j < storage.columns(); ++j) {
    parallel::count_work(rows);
    if (!worth_storing_dense(storage.counts_[j], rows)) {
      ColumnWriter writer = storage.write(j);
      Entries{matrix.column(j), nullptr, rows}.for_nonzeros(
          [&](Index row, double value) { writer.add(row, value); });
      continue;
    }
    double* const place = panel.column(std::ssize(dense));
    if (place != matrix.column(j)) std::copy_n(matrix.column(j), rows, place);
    dense.push_back(j);
  }
  if (in_place) {
    matrix.shrink(rows, width);
    *storage.panel_ = std::move(matrix);
  }
  for (Index slot = 0; const Index j : dense) storage.dense_[j] = storage.panel_->column(slot++);
  return Matrix(std::make_shared<const MatrixStorage>(std::move(storage)));
}

}  // namespace denselp
