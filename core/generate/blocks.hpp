// Builds the matrices of generated models from a dense block.
#pragma once

#include <initializer_list>
#include <memory>

#include "core/model/matrix_storage.hpp"
#include "parallel/vector_kernels.hpp"

namespace denselp {

// Calls entry(row, column) down each column in turn.
template <class Entry>
parallel::DenseMatrix filled(Index rows, Index columns, const Entry& entry) {
  check_shape(rows, columns);
  parallel::DenseMatrix a(rows, columns);
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < rows; ++i) a(i, j) = entry(i, j);
  }
  return a;
}

// The block, then for each factor that multiple of an identity over the first `order` rows.
inline Matrix beside_identities(const parallel::DenseMatrix& block, Index order,
                                std::initializer_list<double> factors) {
  std::vector<Index> nonzeros(block.columns() + order * std::ssize(factors), 1);
  for (Index j = 0; j < block.columns(); ++j)
    nonzeros[j] = parallel::count_nonzeros(block.rows(), block.column(j));
  auto storage = std::make_shared<MatrixStorage>(block.rows(), nonzeros);
  Index column = 0;
  for (; column < block.columns(); ++column) {
    auto writer = storage->write(column);
    Entries{block.column(column), nullptr, block.rows()}.for_nonzeros(
        [&](Index i, double value) { writer.add(i, value); });
  }
  for (const double factor : factors) {
    for (Index i = 0; i < order; ++i) storage->write(column++).add(i, factor);
  }
  return Matrix(std::move(storage));
}

}  // namespace denselp
