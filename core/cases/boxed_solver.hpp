// One proved solve after another on a wide matrix, for cases whose columns are all boxed.
#pragma once

#include "core/cases/packed_result.hpp"
#include "core/methods/compact/band_simplex.hpp"

namespace denselp {

bool suits_a_band(const Matrix& matrix);
bool is_boxed(const Model& model);

class BoxedSolver {
 public:
  explicit BoxedSolver(const WideMatrix& matrix) : matrix_(matrix), simplex_(matrix) {}

  // The model must be linear, valid and boxed, and `start` may be null. None where it was stopped,
  // or has proved no optimum.
  std::optional<BoxedOptimum> solve(const Model& model, const BasisKernel* start, Monitor& monitor);

  // Of the last solve. The basis is none unless it seemed optimal.
  const BasisKernel& kernel() const { return simplex_.vertex().kernel; }
  std::optional<Basis> basis(const Model& model) const;
  PackedResult packed(const Model& model, const BoxedOptimum& optimum) const;

 private:
  const WideMatrix& matrix_;
  BandSimplex simplex_;
  bool has_claim_ = false;
  double seconds_proving_ = 0;
};

BasisKernel kernel_of(const Basis& basis);

}  // namespace denselp
