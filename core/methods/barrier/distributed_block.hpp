// A dense block whose columns are distributed over several processes, which form and factor its
// Gram matrix together.
//
// A shared factorisation cannot skip a dependent row. So the diagonal is raised by a small share of
// itself, and by more whenever a pivot fails; the barrier's refinement makes up for it.
#pragma once

#include "core/matrix/scaled_matrix.hpp"
#include "core/methods/barrier/dense_block.hpp"

namespace denselp {

class DistributedBlock : public DenseBlock {
 public:
  // Where the factor would take much of a process's memory and time.
  static bool suits(const Matrix& matrix);
  DistributedBlock(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint);

  void add_product(std::span<const double> x, std::span<double> y) const override {
    matrix_.add_product(x, y, Precision::working);
  }
  // It takes no further columns.
  void factor(const GramTerms& terms) override;
  void solve(std::span<const double> x, std::span<double> b, std::span<double> z) const override;
  double flops() const override;
  double entries() const override;

 private:
  const ScaledMatrix& matrix_;
  std::vector<Index> columns_;  // all of them
  const parallel::Processes& processes_;
  parallel::Checkpoint checkpoint_;
  std::unique_ptr<parallel::SharedCholesky> cholesky_;
  double raise_ = 0;
};

}  // namespace denselp
