#include "core/methods/exact/integer/residue_matrix.hpp"

#include <algorithm>

#include "core/methods/exact/integer/integers.hpp"

namespace denselp {

ResidueMatrix::ResidueMatrix(const IntegerMatrix& a) : ResidueMatrix(a.rows(), a.columns()) {
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.columns(); ++j) set(i, j, a(i, j));
  }
}

void ResidueMatrix::set(Index row, Index column, const Integer& value) {
  const Index size = bits(value);
  nonzeros_ += value != 0 ? 1 : 0;
  most_bits_ = std::max(most_bits_, size);
  if (size <= 52) {
    small_(row, column) = static_cast<double>(value.get_si());
  } else {
    large_.push_back({row, column, &value});
  }
}

parallel::DenseMatrix ResidueMatrix::modulo(parallel::Prime prime) const {
  parallel::DenseMatrix residues(rows(), columns());
  for (Index j = 0; j < columns(); ++j) std::copy_n(small_.column(j), rows(), residues.column(j));
  for (const auto& [i, j, value] : large_)
    residues(i, j) = static_cast<double>(mpz_fdiv_ui(value->get_mpz_t(), prime.value()));
  parallel::reduce(prime, residues.view());
  return residues;
}

std::int64_t ResidueMatrix::take_digit(Integer& x, parallel::Prime prime) {
  const auto rest =
      static_cast<std::int64_t>(mpz_fdiv_q_ui(x.get_mpz_t(), x.get_mpz_t(), prime.value()));
  if (2 * rest < prime.value()) return rest;
  ++x;
  return rest - prime.value();
}

}  // namespace denselp
