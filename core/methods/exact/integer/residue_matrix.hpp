// An integer matrix, ready to be reduced modulo one prime after another. Entries that a double
// holds are kept in doubles, and only the others are borrowed from GMP.
#pragma once

#include <vector>

#include "core/number/grid.hpp"
#include "parallel/modular/modular.hpp"

namespace denselp {

class ResidueMatrix {
 public:
  ResidueMatrix(Index rows, Index columns) : small_(rows, columns) {}  // of zeros
  explicit ResidueMatrix(const IntegerMatrix& a);
  // The value must outlive this.
  void set(Index row, Index column, const Integer& value);

  Index rows() const { return small_.rows(); }
  Index columns() const { return small_.columns(); }
  Index nonzeros() const { return nonzeros_; }
  // No entry has more.
  Index most_bits() const { return most_bits_; }
  parallel::DenseMatrix modulo(parallel::Prime prime) const;

  // Calls visit(row, column, k, digit) for the nonzero digits of each entry in base `prime`, the
  // k-th from the last. Digits are residues.
  template <class Visit>
  void for_digits(parallel::Prime prime, const Visit& visit) const {
    const std::int64_t p = prime.value();
    const auto split = [&](Index i, Index j, Index k, std::int64_t rest) {
      for (; rest != 0; ++k) {
        const std::int64_t digit = 2 * std::abs(rest) < p ? rest : prime.residue(rest);
        if (digit != 0) visit(i, j, k, digit);
        rest = digit == rest ? 0 : (rest - digit) / p;
      }
    };
    for (Index j = 0; j < columns(); ++j) {
      for (Index i = 0; i < rows(); ++i) {
        if (small_(i, j) != 0) split(i, j, 0, static_cast<std::int64_t>(small_(i, j)));
      }
    }
    for (const auto& [i, j, value] : large_) {
      Integer rest = *value;
      for (Index k = 0; rest != 0; ++k) {
        if (const std::int64_t digit = take_digit(rest, prime); digit != 0) visit(i, j, k, digit);
      }
    }
  }

  // Divides x by the prime, to the nearest whole number, and returns the remainder.
  static std::int64_t take_digit(Integer& x, parallel::Prime prime);

 private:
  struct Large {
    Index row;
    Index column;
    const Integer* value;
  };

  parallel::DenseMatrix small_;
  std::vector<Large> large_;
  Index nonzeros_ = 0;
  Index most_bits_ = 1;
};

}  // namespace denselp
