#include "core/methods/simplex/basis/dense_tableau.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/dense/blas.hpp"

namespace denselp {
namespace {

// With up to k pivots pending, a pivot reads (m + n) k / 2 pending numbers and, through the flush,
// m n / k of T; the sum is least where k grows as the root of m n / (m + n). A flush must also end
// soon after an interrupt.
Index best_max_pending(Index rows, Index columns) {
  const auto entries = static_cast<double>(rows * columns) + 1;
  const double balanced = 1.3 * std::sqrt(entries / static_cast<double>(rows + columns + 1));
  const double interruptible =
      std::clamp(2 * parallel::kFlopsBetweenCheckpoints / entries, 40.0, 63.0);
  return parallel::round_up(static_cast<Index>(std::min(balanced, interruptible)) + 1, 8);
}

}  // namespace

DenseTableau::DenseTableau(const BasisFactor& factor, Vertex& vertex,
                           std::span<const VariableIndex> members)
    : Tableau(vertex, members),
      max_pending_(best_max_pending(slots(kPrimal).size(), slots(kDual).size())),
      matrix_(factor.tableau(slots(kPrimal).variable, slots(kDual).variable), max_pending_) {}

void DenseTableau::multiply_add(Space space, parallel::ConstMatrixView independent,
                                parallel::MatrixView dependent) const {
  parallel::gemm(sign_of(space), parallel::Op::plain, independent,
                 space == kPrimal ? parallel::Op::transposed : parallel::Op::plain,
                 matrix_.flushed(), 1, dependent);
}

}  // namespace denselp
