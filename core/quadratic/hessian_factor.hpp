// L L' = S Q S + shift I in floating point, for a symmetric Q and a diagonal S of powers of two. A
// sparse Q is ordered first, and only its core is dense.
//
// If the factorisation ends, L L' is within `error_bound` of that matrix in the 2-norm, in any
// order of summation. So a negative shift of that size proves Q definite (Rump, "Verification of
// positive definiteness", 2006).
#pragma once

#include <vector>

#include "core/methods/barrier/elimination_order.hpp"
#include "denselp/matrix.hpp"
#include "parallel/dense/dense_matrix.hpp"

namespace denselp {

// A line of two nodes for each pair of entries off the diagonal.
parallel::CompressedLines pairs_of(const Matrix& q);

// It polls the ambient checkpoint.
class HessianFactor {
 public:
  // Q is `sign` times that matrix. S brings each of those sizes, which must be positive, near one.
  HessianFactor(Matrix q, double sign, const std::vector<double>& sizes);

  const std::vector<double>& scales() const { return scales_; }
  double trace() const { return trace_; }  // of the scaled sizes
  Index entries() const { return std::ssize(order_.below) + core_.rows() * core_.rows() / 2; }
  double error_bound() const;

  // False at the first pivot that is not positive.
  bool factor(double shift);

  // After a failure: a direction along which Q curves downward, but for the shift.
  std::vector<double> direction() const;
  // After a success: the Frobenius norm of the error, from one product with random signs.
  double probe_error() const;
  // After a success: an F with F'F near Q, without the rows that are only the shift's.
  Matrix rows() const;

 private:
  template <class Visit>
  void for_scaled(Index place, const Visit& visit) const;
  template <class Visit>
  void for_column(Index place, const Visit& visit) const;
  bool eliminate(Index place);
  void load_core();
  bool factor_core();

  Matrix q_;
  double sign_;
  std::vector<double> scales_;
  double trace_ = 0;
  EliminationOrder order_;
  double shift_ = 0;
  std::vector<double> diagonal_;  // of the sparse columns
  std::vector<double> below_;     // as the order's entries stand
  parallel::DenseMatrix core_;
  Index failed_ = -1;  // a place
};

}  // namespace denselp
