// A basis of a model, solved exactly. With S the basic columns and R the nonbasic rows, the values
// come from A[R, S] and the duals from its transpose, both by p-adic lifting on one inverse. A
// basic column with a single entry takes its row out of that system.
#pragma once

#include <optional>

#include "core/methods/exact/integer/lifting.hpp"
#include "core/methods/exact/whole_matrix.hpp"

namespace denselp {

Rational nonbasic_value(const ExactModel& model, Index variable, BasisStatus status);

class ExactBasis {
 public:
  // Takes any choice of basic variables. Where they are dependent, too many or too few, columns
  // leave and rows enter until they form a basis.
  ExactBasis(const ExactModel& model, const WholeMatrix& whole, Basis basis,
             const parallel::Checkpoint& checkpoint);
  ExactBasis(const ExactBasis&) = delete;
  ExactBasis& operator=(const ExactBasis&) = delete;

  bool was_repaired() const { return repaired_; }
  Index factor_entries() const { return lifting_.value().factor_entries(); }

  // The columns' values, from those of all variables; only the nonbasic ones are read.
  std::vector<Rational> values_from(std::vector<Rational> values) const;
  // The duals y with which each basic column has A'y equal to its entry, and each basic row has y
  // so.
  std::vector<Rational> duals_from(const std::vector<Rational>& entries) const;

  // The basic solution and its multipliers, as a claim of optimality.
  ExactSolution solution() const;

 private:
  bool factor(parallel::Prime prime, bool repair, const parallel::Checkpoint& checkpoint);

  const ExactModel& model_;
  const WholeMatrix& whole_;
  Basis basis_;
  bool repaired_ = false;
  std::vector<Index> rows_;
  std::vector<Index> columns_;
  std::vector<Index> singletons_;
  ResidueMatrix kernel_{0, 0};
  std::optional<Lifting> lifting_;
};

}  // namespace denselp
