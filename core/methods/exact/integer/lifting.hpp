// The p-adic solution of a square integer system A x = b (Dixon, "Exact solution of linear
// equations using p-adic expansions", 1982).
//
// With C the inverse of A modulo p, each step takes the next digit of x as C r mod p and replaces
// the residual r by (r - A digit) / p: two products of a matrix of floats and a vector. Entries of
// A beyond p are split into their own digits. After t steps A x = b modulo M = p^t. Once x is
// congruent to fractions n / d so small that |A n| + |d b| < M, the congruence A n = d b is an
// equation. So the answer is certain, and steps end as soon as its true size allows. A sparse A
// whose LU stays sparse has that in place of C.
#pragma once

#include "core/matrix/exact_products.hpp"
#include "core/methods/exact/integer/residue_matrix.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/modular/sparse_modular_lu.hpp"

namespace denselp {

class Lifting {
 public:
  // The matrix must outlive this.
  Lifting(const ResidueMatrix& a, parallel::Prime prime, parallel::Checkpoint checkpoint);

  // Modulo the prime. A matrix that is regular there is regular.
  bool is_regular() const { return sparse_ || std::ssize(profile_.rows) == a_.rows(); }
  // Only of a matrix that is not.
  const parallel::ModularProfile& profile() const { return profile_; }
  // That one step reads of the inverse, or of what stands for it.
  Index factor_entries() const { return sparse_ ? sparse_->entries() : a_.rows() * a_.rows(); }

  // x with op(A) x = b, over its least denominator.
  Fractions solve(parallel::Op op, std::vector<Integer> b) const;

 private:
  const ResidueMatrix& a_;
  parallel::Prime prime_;
  parallel::Checkpoint checkpoint_;
  std::optional<parallel::SparseModularLu> sparse_;
  parallel::DenseMatrix inverse_;
  parallel::ModularProfile profile_;
};

}  // namespace denselp
