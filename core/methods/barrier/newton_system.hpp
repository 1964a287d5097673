// The barrier's linear system. With a weight w > 0 for each variable, it asks for
//
//     dv = h + W dp,     dp = (A'dy + s, -dy),     A dv_columns - dv_rows = r.
//
// Free and fixed variables have proximal weights, so the system is quasi-definite and any order of
// elimination is valid (Friedlander and Orban, "A primal-dual regularized interior-point method for
// convex quadratic programs", 2012). The order here leaves only positive definite matrices, in
// which nothing is subtracted from a Gram matrix. With E the sparse rows and B the kept ones:
//
//     M = inverse(W_columns) + E' inverse(W_E) E = L D L',        a sparse factor;
//     G = W_B + V inverse(D) V',   where V = B inverse(L'),       one syrk and one dense factor.
//
// With no sparse rows, G is the usual normal matrix. With no kept rows, M is that of the dual.
#pragma once

#include <memory>

#include "core/methods/barrier/changed_columns.hpp"
#include "core/methods/barrier/dense_block.hpp"
#include "core/methods/barrier/elimination_plan.hpp"
#include "core/methods/barrier/sparse_ldl.hpp"
#include "core/program/program.hpp"

namespace denselp {

struct NewtonStep {
  Coordinates at;
  // A'dy + s less the columns' dp. It is empty where no row is sparse, and they agree to rounding.
  std::vector<double> price_error;
};

class NewtonSystem {
 public:
  // The plan must be for this matrix as it stands. Both must outlive the system.
  NewtonSystem(const ScaledMatrix& matrix, const EliminationPlan& plan,
               const parallel::Checkpoint& checkpoint);

  // The weights must outlive the solves.
  void factor(std::span<const double> weights);
  // Takes h in step.at[kPrimal], and an empty s for zero. The first equation holds to rounding, and
  // the others may need refining.
  void solve(std::span<const double> r, std::span<const double> s, NewtonStep& step) const;
  // r - (A dv_columns - dv_rows).
  std::vector<double> residual(std::span<const double> r, std::span<const double> values) const;

  // False where the factors are as accurate as they can be.
  bool raise_precision(Need need);
  // How many solves take the time of one factorisation.
  double solves_per_factor() const;

 private:
  Index columns() const { return kept_.columns(); }
  double stiffness(Index variable) const { return 1 / weights_[variable]; }
  void solve_kept_rows(std::span<const double> b, std::span<const double> x,
                       std::span<double> prices, std::span<double> z) const;
  void solve_through_sparse_rows(std::span<const double> b, std::span<const double> s,
                                 NewtonStep& step) const;

  const std::vector<Index>& sparse_rows_;
  std::vector<Index> kept_rows_;
  ScaledMatrix kept_;  // B
  std::unique_ptr<DenseBlock> block_;
  std::optional<SparseLdl> sparse_;  // with E as its lines
  std::optional<ChangedColumns> changed_;
  std::span<const double> weights_;
};

}  // namespace denselp
