#include "core/matrix/matrix_storage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "core/matrix/column_pass.hpp"
#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

std::vector<Index> nonzeros_by_column(parallel::ConstMatrixView matrix) {
  std::vector<Index> nonzeros(matrix.columns);
  parallel::for_each_index(matrix.columns, matrix.rows, [&](Index j) {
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

void MatrixStorage::refuse_column() {
  throw std::logic_error("a column was read that this process does not hold");
}

void MatrixStorage::count(Index rows, const std::vector<Index>& nonzeros) {
  check_shape(rows, std::ssize(nonzeros));
  rows_ = rows;
  counts_.assign(nonzeros.begin(), nonzeros.end());
  held_.resize(nonzeros.size());
  for (Index j = 0; j < columns(); ++j) {
    nonzeros_ += counts_[j];
    stored_ += stored(j);
  }
}

MatrixStorage::Arrays& MatrixStorage::lay_out_compressed_columns() {
  const auto needs_room = [&](Index j) { return !is_dense(j) && held_[j].values == nullptr; };
  Index entries = 0;
  for (Index j = 0; j < columns(); ++j) entries += needs_room(j) ? counts_[j] : 0;
  const auto own = std::make_shared<Arrays>();
  own->at = parallel::Buffer<std::int32_t>(entries + 1);
  own->values = parallel::Buffer<double>(entries + 1);
  for (Index j = 0, start = 0; j < columns(); ++j) {
    if (!needs_room(j)) continue;
    held_[j] = {&own->values[start], &own->at[start], counts_[j]};
    start += counts_[j];
  }
  arrays_.push_back(own);
  return *own;
}

MatrixStorage::MatrixStorage(Index rows, const std::vector<Index>& nonzeros, Loans loans)
    : held_(std::move(loans.columns)) {
  count(rows, nonzeros);
  const Index lent = std::ranges::count_if(held_, [](Entries e) { return e.values != nullptr; });
  if (lent > 0) {
    borrows_ = loans.lender == nullptr || loans.lender->borrows_;
    if (loans.lender != nullptr) arrays_ = loans.lender->arrays_;
  }
  if (lent == columns()) return;
  parallel::DenseMatrix& panel = lay_out_compressed_columns().panel;
  panel = parallel::DenseMatrix(
      rows, std::ranges::count_if(held_, [](Entries e) { return e.values == nullptr; }));
  parallel::touch_by_columns(panel.view());
  for (Index slot = 0; Entries& column : held_) {
    if (column.values == nullptr) column = {panel.column(slot++), nullptr, rows};
  }
}

MatrixStorage::ColumnWriter MatrixStorage::write(Index column) {
  return {const_cast<double*>(held_[column].values), const_cast<std::int32_t*>(held_[column].at)};
}

void MatrixStorage::rotate_into_order(Index column) {
  if (is_dense(column)) return;
  const ColumnWriter own = write(column);
  const Index size = counts_[column];
  const Index turn = std::is_sorted_until(own.at_, own.at_ + size) - own.at_;
  std::rotate(own.at_, own.at_ + turn, own.at_ + size);
  std::rotate(own.values_, own.values_ + turn, own.values_ + size);
}

Matrix MatrixStorage::adopt(parallel::DenseMatrix matrix) {
  const Index rows = matrix.rows();
  MatrixStorage storage;
  storage.count(rows, nonzeros_by_column(matrix.view()));
  parallel::DenseMatrix& panel = storage.lay_out_compressed_columns().panel;
  const Index width =
      std::ranges::count_if(storage.held_, [](Entries e) { return e.values == nullptr; });
  const bool in_place = 2 * width >= matrix.columns();
  if (!in_place) panel = parallel::DenseMatrix(rows, width);
  for (Index j = 0, slot = 0; j < storage.columns(); ++j) {
    parallel::count_work(rows);
    if (storage.is_dense(j)) {
      double* const place = (in_place ? matrix : panel).column(slot++);
      if (place != matrix.column(j)) std::copy_n(matrix.column(j), rows, place);
      storage.held_[j] = {place, nullptr, rows};
      continue;
    }
    ColumnWriter writer = storage.write(j);
    Entries{matrix.column(j), nullptr, rows}.for_nonzeros(
        [&](Index row, double value) { writer.add(row, value); });
  }
  if (in_place) panel = std::move(matrix);
  return Matrix(std::make_shared<const MatrixStorage>(std::move(storage)));
}

Matrix MatrixStorage::distributed(const parallel::Processes& processes, Matrix own) {
  MatrixStorage storage;
  storage.processes_ = &processes;
  std::vector<double> widths(processes.size() + 1);
  widths[processes.rank() + 1] = static_cast<double>(own.columns());
  processes.sum(widths);
  std::partial_sum(widths.begin(), widths.end(), widths.begin());
  storage.first_columns_.assign(widths.begin(), widths.end());

  const Index first = storage.own_columns().begin;
  std::vector<Index> nonzeros(storage.first_columns_.back());
  std::ranges::copy(own.storage().counts_, nonzeros.begin() + first);
  share_by_column(storage, std::span(nonzeros));
  storage.count(own.rows(), nonzeros);
  std::ranges::copy(own.storage().held_, storage.held_.begin() + first);
  storage.base_ = std::move(own);
  return Matrix(std::make_shared<const MatrixStorage>(std::move(storage)));
}

Matrix MatrixStorage::turned(Matrix plain, const std::vector<Index>& nonzeros) {
  MatrixStorage storage;
  storage.count(plain.columns(), nonzeros);
  storage.stored_ = plain.storage().stored();
  storage.base_ = std::move(plain);
  return Matrix(std::make_shared<const MatrixStorage>(std::move(storage)));
}

}  // namespace denselp
