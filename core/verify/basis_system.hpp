// Encloses the values and the multipliers of a basis of the model as given.
//
// Variables 0 ... n - 1 are the columns and the rest the rows' activities. Singletons are solved
// for by substitution in ball arithmetic, so a zero of the structure stays exactly zero. Only the
// core needs an inverse. Each solve reads the matrix once.
#pragma once

#include <variant>

#include "core/verify/core_system.hpp"
#include "core/verify/doubled_core.hpp"
#include "core/verify/peeling.hpp"

namespace denselp {

class BasisSystem {
 public:
  // None unless the basis is proved regular.
  static std::optional<BasisSystem> of(const Matrix& matrix, Basis basis,
                                       const Factoriser& factoriser);

  const Basis& basis() const { return basis_; }
  const Peeling& peeling() const { return peeling_; }

  // (x, A x) with those entries for the nonbasic variables.
  Balls values(std::span<const double> independent) const;
  // (A'y, y) with those entries for the basic variables.
  Balls prices(std::span<const double> independent) const;
  // Roughly, of the scaled core. It is infinite where doubles could not factor that.
  double condition() const;

 private:
  using Core = std::variant<CoreSystem, DoubledCore>;

  BasisSystem(Matrix matrix, Basis basis, Peeling peeling, Core core)
      : matrix_(std::move(matrix)),
        basis_(std::move(basis)),
        peeling_(std::move(peeling)),
        core_(std::move(core)) {}

  Matrix matrix_;
  Basis basis_;
  Peeling peeling_;
  Core core_;
};

// The same two vectors for a given x or y.
Balls values_at(const Matrix& matrix, std::span<const double> x);
Balls prices_at(const Matrix& matrix, std::span<const double> y);

// A x, with each sum rounded only once.
std::vector<double> activities_at(const Matrix& matrix, std::span<const double> x);

}  // namespace denselp
