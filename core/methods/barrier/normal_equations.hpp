// Solves the Newton system by the normal equations (A W_columns A' + W_rows) dy = r + h_rows -
// A h_columns. Their order is the number of rows, so a tall program is dualised first. Dense
// columns go through syrk, and sparse ones are added entry by entry.
//
// While it is accurate enough, syrk runs in single precision: first on all columns, and then on all
// but the heaviest, which decide the condition. Refinement in doubles tells when it is not.
#pragma once

#include "core/methods/barrier/near_duplicates.hpp"
#include "core/methods/barrier/newton_system.hpp"
#include "parallel/dense/gram.hpp"

namespace denselp {

class NormalEquations : public NewtonSystem {
 public:
  NormalEquations(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint);

  void factor(std::span<const double> weights) override;
  void solve(std::span<const double> r, Coordinates& step) const override;
  bool raise_precision() override;
  double solves_per_factor() const override;

 private:
  void add_product(std::span<const double> x, std::span<double> y) const override {
    duplicates_.add_product(x, y);
  }
  void transposed_product(std::span<const double> y, std::span<double> z) const override {
    duplicates_.transposed_product(y, z);
  }
  bool goes_through_syrk(Index column) const;
  void add_dense_columns();
  void add_sparse_columns();
  void correct_differing_rows();

  parallel::Checkpoint checkpoint_;
  Index dense_columns_ = 0;
  NearDuplicates duplicates_;
  Index heavy_columns_;  // how many are multiplied in double precision
  parallel::Gram<float> single_gram_;
  parallel::Gram<double> double_gram_;
  std::span<const double> weights_;
  parallel::DenseMatrix factor_;
};

}  // namespace denselp
