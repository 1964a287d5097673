// An LU modulo a prime that keeps a sparse matrix sparse.
//
// Any nonzero residue is a sound pivot, so only fill counts: each step takes the shortest column
// and the shortest row in it (Markowitz, "The elimination form of the inverse", 1957). Once a step
// would cost more than a dense one, what is left goes to ModularLu.
#pragma once

#include "parallel/modular/modular.hpp"

namespace denselp::parallel {

class SparseModularLu {
 public:
  // Of a square matrix of residues. None where it is singular modulo the prime.
  static std::optional<SparseModularLu> of(Prime prime, DenseMatrix a,
                                           const Checkpoint& checkpoint);

  // b = inverse(op(A)) b, in residues.
  void solve(Op op, std::vector<double>& b) const;
  // That one solve reads.
  Index entries() const;

 private:
  struct Entry {
    std::int32_t line;
    std::int32_t residue;
  };
  struct Step {
    Index row;
    Index column;
    std::int64_t inverse;            // of the pivot
    std::vector<Entry> multipliers;  // by row
    std::vector<Entry> others;       // of the pivot's row, by column
  };
  class Elimination;

  explicit SparseModularLu(Prime prime) : prime_(prime) {}

  Prime prime_;
  std::vector<Step> steps_;
  std::vector<Index> dense_rows_;
  std::vector<Index> dense_columns_;
  std::optional<ModularLu> dense_;
};

// Whether so few entries of a square matrix are nonzero that sparse steps may pay.
inline bool is_worth_sparse_steps(Index order, Index nonzeros) {
  return 16 * nonzeros <= order * order;
}

}  // namespace denselp::parallel
