// A matrix of rationals. It has the interface of Matrix and MatrixStorage, so that readers, writers
// and `verify` are one template for both.
#pragma once

#include <memory>

#include "core/matrix/matrix_storage.hpp"
#include "core/number/numbers.hpp"
#include "core/number/rational.hpp"
#include "denselp/model.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp {

class ExactStorage {
 public:
  struct Column {
    template <class Visit>
    void for_nonzeros(const Visit& visit) const {
      for (std::size_t e = 0; e < rows.size(); ++e) visit(Index{rows[e]}, values[e]);
    }
    std::vector<std::int32_t> rows;  // ascending
    std::vector<Rational> values;
  };
  struct ColumnWriter {
    void add(Index row, Rational value) const {
      column->rows.push_back(static_cast<std::int32_t>(row));
      column->values.push_back(std::move(value));
    }
    Column* column;
  };

  ExactStorage(Index rows, std::vector<Index> nonzeros);
  ColumnWriter write(Index column);
  const Column& column(Index j) const { return columns_[j]; }
  Index rows() const { return rows_; }
  Index columns() const { return std::ssize(columns_); }
  Index nonzeros() const;

 private:
  Index rows_;
  std::vector<Index> nonzeros_;
  std::vector<Column> columns_;
};

class ExactMatrix {
 public:
  ExactMatrix() : ExactMatrix(std::make_shared<ExactStorage>(0, std::vector<Index>())) {}
  explicit ExactMatrix(std::shared_ptr<const ExactStorage> storage)
      : storage_(std::move(storage)) {}

  Index rows() const { return storage_->rows(); }
  Index columns() const { return storage_->columns(); }
  Index nonzeros() const { return storage_->nonzeros(); }
  const ExactStorage& storage() const { return *storage_; }

 private:
  std::shared_ptr<const ExactStorage> storage_;
};

ExactMatrix transposed(const ExactMatrix& a);

template <>
struct MatrixOf<Rational> {
  using Type = ExactMatrix;
};
template <class Number>
using StorageOf = std::conditional_t<kIsExact<Number>, ExactStorage, MatrixStorage>;

// The matrix whose column j is what fill(j, add) passes to add(row, value), in ascending rows. Each
// column is asked for twice, and zeros are left out.
template <class Number, class Fill>
typename MatrixOf<Number>::Type matrix_of_columns(Index rows, Index columns, const Fill& fill) {
  std::vector<Index> nonzeros(columns);
  for (Index j = 0; j < columns; ++j) {
    fill(j, [&](Index /*row*/, const Number& value) { nonzeros[j] += value != 0 ? 1 : 0; });
    parallel::count_work(nonzeros[j] + 1);
  }
  auto storage = std::make_shared<StorageOf<Number>>(rows, nonzeros);
  for (Index j = 0; j < columns; ++j) {
    auto writer = storage->write(j);
    fill(j, [&](Index row, const Number& value) {
      if (value != 0) writer.add(row, value);
    });
    parallel::count_work(nonzeros[j] + 1);
  }
  return typename MatrixOf<Number>::Type(std::move(storage));
}

}  // namespace denselp
