#include "core/matrix/exact_matrix.hpp"

#include <numeric>

namespace denselp {

ExactStorage::ExactStorage(Index rows, std::vector<Index> nonzeros)
    : rows_(rows), nonzeros_(std::move(nonzeros)), columns_(nonzeros_.size()) {
  constexpr double kBytesPerEntry = 110;
  check_shape(rows, columns());
  parallel::require_memory(kBytesPerEntry * static_cast<double>(this->nonzeros()));
}

ExactStorage::ColumnWriter ExactStorage::write(Index column) {
  columns_[column].rows.reserve(nonzeros_[column]);
  columns_[column].values.reserve(nonzeros_[column]);
  return {&columns_[column]};
}

Index ExactStorage::nonzeros() const { return std::reduce(nonzeros_.begin(), nonzeros_.end()); }

ExactMatrix transposed(const ExactMatrix& a) {
  std::vector<Index> nonzeros(a.rows());
  for (Index j = 0; j < a.columns(); ++j) {
    for (const Index i : a.storage().column(j).rows) ++nonzeros[i];
  }
  const auto storage = std::make_shared<ExactStorage>(a.columns(), nonzeros);
  for (Index j = 0; j < a.columns(); ++j) {
    a.storage().column(j).for_nonzeros(
        [&](Index i, const Rational& entry) { storage->write(i).add(j, entry); });
  }
  return ExactMatrix(storage);
}

}  // namespace denselp
