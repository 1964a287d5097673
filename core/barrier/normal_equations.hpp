// Solves the barrier's linear system. With a weight w_k >= 0 for each variable, it finds
//
//     dv = h + W dp,     dp = (A'dy, -dy),     A dv_columns - dv_rows = r,
//
// from the normal equations (A W_columns A' + W_rows) dy = r + h_rows - A h_columns. Their order is
// the number of rows, so a tall program is dualised first. Dense columns go through syrk, and
// sparse ones are added entry by entry.
//
// While it is accurate enough, syrk runs in single precision: first on all columns, and then on all
// but the heaviest, which decide the condition. Refinement in doubles tells when it is not.
#pragma once

#include "core/barrier/near_twins.hpp"
#include "core/model/program.hpp"
#include "parallel/gram.hpp"

namespace denselp {

class NormalEquations {
 public:
  NormalEquations(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint);

  // False where all is in double precision already.
  bool raise_precision();

  // The weights must outlive the solves.
  void factor(std::span<const double> weights);
  // Takes h in step[kPrimal].
  void solve(std::span<const double> r, Coordinates& step) const;
  // r - (A dv_columns - dv_rows).
  std::vector<double> residual(std::span<const double> r, std::span<const double> values) const;

  // How many solves take the time of one factorisation.
  double solves_per_factor() const;

 private:
  void add_dense_columns();
  void add_sparse_columns();
  void correct_differing_rows();

  const ScaledMatrix& matrix_;
  parallel::Checkpoint checkpoint_;
  std::vector<Index> all_columns_;
  Index dense_columns_ = 0;
  NearTwins twins_;
  Index heavy_columns_;  // how many are multiplied in double precision
  parallel::Gram<float> single_gram_;
  parallel::Gram<double> double_gram_;
  std::span<const double> weights_;
  parallel::DenseMatrix factor_;
};

}  // namespace denselp
