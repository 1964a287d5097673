#include "parallel/dense/single_triangle.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/blas_turn.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kDiagonalBlock = 64;

// Keeps products of two entries normal and finite.
float in_single(double entry) {
  return std::abs(entry) < 1e-17 ? 0 : static_cast<float>(std::clamp(entry, -1e17, 1e17));
}

}  // namespace

SingleTriangle::SingleTriangle(ConstMatrixView lower) : entries_(lower.rows, lower.rows) {
  const auto fill_block = [&](Index first) {
    const ThreadBudget budget(1);
    const Range block{first, std::min(lower.rows, first + kDiagonalBlock)};
    DenseMatrix inverse(block.size(), block.size());
    for (Index i = 0; i < block.size(); ++i) inverse(i, i) = 1;
    solve_triangular(Triangle::lower, Op::plain, lower.block(block, block), inverse.view());
    for (Index j = first; j < block.end; ++j) {
      for (Index i = j; i < lower.rows; ++i)
        entries_(i, j) = in_single(i < block.end ? inverse(i - first, j - first) : lower(i, j));
    }
  };
  const int parts = parts_for(lower.rows * lower.rows);
  for_parts(parts, [&](int part) {
    for (Index first = part * kDiagonalBlock; first < lower.rows; first += parts * kDiagonalBlock)
      fill_block(first);
  });
}

void SingleTriangle::solve(View<float> b) const {
  const ThreadBudget budget(1);
  const BlasTurn turn;
  const int stride = blas_size(entries_.view().stride);
  for (Index first = 0; first < b.rows; first += kDiagonalBlock) {
    const int size = blas_size(std::min(kDiagonalBlock, b.rows - first));
    const Index rest = first + size;
    cblas_strmm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, size,
                blas_size(b.columns), 1, &entries_(first, first), stride, &b(first, 0),
                blas_size(b.stride));
    if (rest == b.rows) return;
    cblas_sgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, blas_size(b.rows - rest),
                blas_size(b.columns), size, -1, &entries_(rest, first), stride, &b(first, 0),
                blas_size(b.stride), 1, &b(rest, 0), blas_size(b.stride));
  }
}

}  // namespace denselp::parallel
