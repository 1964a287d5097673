// How the dependent coordinates of some variables follow their independent ones. A *slot* is a row
// and a column of this square matrix T, which is a principal pivot transform of the KKT matrix
// (Tucker, "Principal pivotal transforms of square matrices", 1963).
//
// T stays negative semidefinite. T[j, k] is T[k, j] where both variables have one role, and its
// negative otherwise. So a zero on the diagonal leaves only entries of the other role in its
// column.
#pragma once

#include <span>
#include <vector>

#include "core/program/indices.hpp"
#include "parallel/storage/deferred_matrix.hpp"

namespace denselp {

class PrincipalTableau {
 public:
  PrincipalTableau(parallel::DenseMatrix entries, std::vector<VariableIndex> variables);

  Index size() const { return std::ssize(variables_); }
  VariableIndex variable(Index slot) const { return variables_[slot]; }
  double rough_diagonal(Index slot) const { return diagonal_[slot]; }  // as updated
  double diagonal(Index slot);

  // The weighted sum of those columns.
  void combine(std::span<const parallel::WeightedLine> columns, std::vector<double>& sum) const;

  // One variable's coordinates change places.
  void pivot(Index slot) { exchange(slot, slot); }
  // Those of two variables do, by the entries off the diagonal. Their slots are swapped too.
  void pivot_crosswise(Index first, Index second);

 private:
  void exchange(Index row, Index column);

  std::vector<VariableIndex> variables_;
  std::vector<double> diagonal_;
  parallel::DeferredMatrix entries_;
};

}  // namespace denselp
