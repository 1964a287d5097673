// A basis's values and multipliers modulo a prime, for the numbers that the model means.
//
// A ball cannot tell a value that is exactly on its bound from one that misses it by 1e-40. The
// difference is a fraction. If it is zero it is zero modulo the prime, and otherwise it is so for
// one prime in eight million. That takes one elimination of the core, in place of thousands of
// digits. Decimals enter as decimals, so 0.1 + 0.2 ties with 0.3.
#pragma once

#include "core/verify/basis_system.hpp"
#include "parallel/modular/sparse_modular_lu.hpp"

namespace denselp {

class ModularBasis {
 public:
  using Residues = std::vector<std::int64_t>;

  // None where the basis is singular as it is meant. The matrix and the system must outlive it.
  static std::optional<ModularBasis> of(const Matrix& matrix, const BasisSystem& system);

  // As those of BasisSystem, but a nonbasic column's entry of A'y is left to `prices`.
  Residues values(std::span<const double> independent) const;
  Residues duals(std::span<const double> independent) const;
  // By column, of those that are wanted.
  Residues prices(const std::vector<bool>& is_wanted, const Residues& duals) const;

  bool is_congruent(std::int64_t residue, double number) const;
  // Of the sum of those numbers times the first residues.
  std::int64_t dot(Entries numbers, const Residues& residues) const;

 private:
  // The residues of doubles, as they are meant.
  class Converter {
   public:
    explicit Converter(parallel::Prime modulus);
    std::int64_t operator()(double number) const;
    parallel::Prime prime;

   private:
    std::int64_t power(std::int64_t base, std::int64_t inverse, int exponent) const;
    std::int64_t half_;
    std::int64_t tenth_;
    std::vector<std::int64_t> twos_;  // the powers of the usual exponents
    std::vector<std::int64_t> tens_;
  };

  ModularBasis(const Matrix& matrix, const BasisSystem& system, const Converter& converter,
               parallel::SparseModularLu core)
      : matrix_(matrix), system_(system), residue_of_(converter), core_(std::move(core)) {}
  void add_column(Entries column, std::int64_t value, std::int64_t* activities) const;
  std::int64_t quotient(std::int64_t residue, double entry) const;

  const Matrix& matrix_;
  const BasisSystem& system_;
  const Converter& residue_of_;
  parallel::SparseModularLu core_;
};

}  // namespace denselp
