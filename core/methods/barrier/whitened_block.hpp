// A dense block in the coordinates of one of its factors, L.
//
// A Gram matrix squares the condition of B, which nearly parallel rows take beyond doubles, and B'y
// then cancels as badly. Q = inverse(L) B is nearly orthonormal under like weights (Fukaya, Kannan,
// Nakatsukasa, Yamamoto and Yanagisawa, "Shifted Cholesky QR", 2020). It is made once, and has the
// columns of inverse(L) beside it, for the diagonal terms.
#pragma once

#include <memory>

#include "core/methods/barrier/local_block.hpp"

namespace denselp {

class WhitenedBlock {
 public:
  // The matrix must outlive it. Q may in turn be whitened, so many times.
  WhitenedBlock(const ScaledMatrix& matrix, parallel::DenseMatrix factor, int further_times,
                parallel::Checkpoint checkpoint);

  // As DenseBlock's.
  void factor(const GramTerms& terms);
  void solve(std::span<const double> x, std::span<double> b, std::span<double> z) const;
  LocalBlock& inner() const { return *inner_; }

 private:
  void whiten(parallel::MatrixView columns) const;

  const ScaledMatrix& matrix_;
  parallel::DenseMatrix factor_;
  parallel::Checkpoint checkpoint_;
  ScaledMatrix whitened_;
  std::unique_ptr<LocalBlock> inner_;
};

}  // namespace denselp
