// Products with the tableau T of a model's basis, basic values = T nonbasic values, in the model's
// own units. Variables 0 ... n - 1 are the columns, and the rest the rows' activities.
#pragma once

#include "core/methods/simplex/basis/basis_factor.hpp"

namespace denselp {

class BasisLines {
 public:
  // The matrix is a model's, with any scales, and must outlive this.
  BasisLines(const ScaledMatrix& matrix, const Basis& basis);
  bool is_nonsingular() const { return is_nonsingular_; }

  // Takes the moves of the nonbasic values, and fills in those of the basic ones.
  std::vector<double> moves_of_values(std::vector<double> moves) const;
  // Takes costs by variable. Returns the reduced costs, which for the rows are their duals.
  std::vector<double> reduced_costs(const std::vector<double>& costs) const;

 private:
  double unit(Index k) const;

  const ScaledMatrix& matrix_;
  std::vector<Role> roles_;
  std::optional<BasisFactor> factor_;
  bool is_nonsingular_;
};

}  // namespace denselp
