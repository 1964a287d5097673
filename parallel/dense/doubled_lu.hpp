// P A = L U with partial pivoting, in pairs of doubles, which carry about 32 digits (Dekker, "A
// floating-point technique for extending the available precision", 1971).
//
// Its solves are useful up to a condition number near 1e28. They are not rigorous.
#pragma once

#include <optional>
#include <vector>

#include "parallel/dense/blas.hpp"
#include "parallel/dense/dense_matrix.hpp"

namespace denselp::parallel {

// Entry i is high[i] + low[i].
struct DoubledVector {
  explicit DoubledVector(Index size) : high(size), low(size) {}
  std::vector<double> high;
  std::vector<double> low;
};

class DoubledLu {
 public:
  // None where a pivot is zero. It polls the ambient checkpoint.
  static std::optional<DoubledLu> of(DenseMatrix square);

  // Powers of two that bring the rows to like sizes, once the columns are.
  const std::vector<double>& row_scales() const { return row_scales_; }
  // b = inverse(op(A)) b. Threads may solve side by side.
  void solve(Op op, DoubledVector& b) const;

 private:
  explicit DoubledLu(DenseMatrix square);
  Range nonzeros_around(Index p) const;  // of the pivot, in its column
  bool eliminate(Index step);
  void solve_transposed(DoubledVector& b) const;

  Index order_;
  DenseMatrix high_;  // U, and L below its diagonal of ones
  DenseMatrix low_;
  std::vector<double> row_scales_;
  std::vector<Index> row_at_;   // of A, at each place of the factors
  std::vector<Range> skyline_;  // by column, so that a band costs only its width
};

}  // namespace denselp::parallel
