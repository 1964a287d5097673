#include "parallel/dense/blas.hpp"

#include <cblas.h>

#include <algorithm>
#include <climits>
#include <stdexcept>

#include "parallel/runtime/blas_turn.hpp"
#include "parallel/runtime/team.hpp"

namespace denselp::parallel {
namespace {

CBLAS_TRANSPOSE flag(Op op) { return op == Op::plain ? CblasNoTrans : CblasTrans; }

double flops_of(Index rows, Index columns, Index depth) {
  return 2 * static_cast<double>(rows) * static_cast<double>(columns) * static_cast<double>(depth);
}

// OpenBLAS's dtrsm runs at about half its dgemm's rate, so larger triangles are halved.
constexpr Index kLargestPlainTriangle = 64;
// Its dtrsv has no threads. Under this order the triangle is in the cache, and needs none.
constexpr Index kLeastSharedTriangle = 512;

// A block of x at a time. The team takes it out of all the entries that are still to be solved for.
void solve_in_team(Triangle triangle, Op op, ConstMatrixView a, MatrixView x) {
  constexpr Index kBlock = 96;
  const bool forward = (triangle == Triangle::upper) == (op == Op::transposed);
  with_team(kBlock * a.rows, [&] {
    for (Index done = 0; done < a.rows; done += kBlock) {
      const Index left = std::max<Index>(0, a.rows - done - kBlock);
      const Range block = forward ? Range{done, a.rows - left} : Range{left, a.rows - done};
      solve_triangular(triangle, op, a.block(block, block), x.row_range(block));
      for_ranges(left, kBlock, [&](Range share) {
        const Index first = forward ? block.end : 0;
        const Range rest{first + share.begin, first + share.end};
        gemm(-1, op, op == Op::plain ? a.block(rest, block) : a.block(block, rest), Op::plain,
             x.row_range(block), 1, x.row_range(rest));
      });
    }
  });
}

constexpr Index kStripsPerThread = 4;
constexpr Index kNarrowestStrip = 144;

// The BLAS's own threads meet after every few columns of A, so each waits for the slowest. Here
// they take strips of C as they fall free, the tallest first. No strip depends on who takes it.
// `for_tasks` would keep no such order.
template <class Real>
void syrk_by_strips(const auto& blas_syrk, const auto& blas_gemm, Real alpha, View<const Real> a,
                    Real beta, View<Real> c) {
  if (c.rows == 0) return;
  const auto update = [&](Range strip) {
    const int depth = blas_size(a.columns);
    const BlasTurn turn(flops_of(strip.size(), c.rows - strip.begin, depth));
    blas_syrk(CblasColMajor, CblasLower, CblasNoTrans, blas_size(strip.size()), depth, alpha,
              a.data + strip.begin, blas_size(a.stride), beta, &c(strip.begin, strip.begin),
              blas_size(c.stride));
    if (strip.end == c.rows) return;
    blas_gemm(CblasColMajor, CblasNoTrans, CblasTrans, blas_size(c.rows - strip.end),
              blas_size(strip.size()), depth, alpha, a.data + strip.end, blas_size(a.stride),
              a.data + strip.begin, blas_size(a.stride), beta, &c(strip.end, strip.begin),
              blas_size(c.stride));
  };
  const Index width = round_up(c.rows / (kStripsPerThread * threads()), 48);
  if (threads() == 1 || width < kNarrowestStrip) return update({0, c.rows});
  for_parts_as_threads_fall_free(static_cast<int>((c.rows + width - 1) / width), [&](int part) {
    update({part * width, std::min(c.rows, (part + 1) * width)});
  });
}

}  // namespace

int blas_size(Index size) {
  if (size > INT_MAX) throw std::length_error("a dimension is too large for the BLAS");
  return static_cast<int>(size);
}

void gemm(double alpha, Op op_a, ConstMatrixView a, Op op_b, ConstMatrixView b, double beta,
          MatrixView c) {
  if (c.rows == 0 || c.columns == 0) return;
  const Index depth = op_a == Op::plain ? a.columns : a.rows;
  const BlasTurn turn(flops_of(c.rows, c.columns, depth));
  if (c.columns == 1 && depth > 0 && op_b == Op::plain) {
    cblas_dgemv(CblasColMajor, flag(op_a), blas_size(a.rows), blas_size(a.columns), alpha, a.data,
                blas_size(a.stride), b.data, 1, beta, c.data, 1);
    return;
  }
  cblas_dgemm(CblasColMajor, flag(op_a), flag(op_b), blas_size(c.rows), blas_size(c.columns),
              blas_size(depth), alpha, a.data, blas_size(a.stride), b.data, blas_size(b.stride),
              beta, c.data, blas_size(c.stride));
}

void ger(double alpha, const double* u, const double* v, MatrixView a) {
  if (a.rows == 0 || a.columns == 0) return;
  const BlasTurn turn(flops_of(a.rows, a.columns, 1));
  cblas_dger(CblasColMajor, blas_size(a.rows), blas_size(a.columns), alpha, u, 1, v, 1, a.data,
             blas_size(a.stride));
}

void solve_triangular(Triangle triangle, Op op, ConstMatrixView a, MatrixView b) {
  if (b.rows == 0 || b.columns == 0) return;
  const bool upper = triangle == Triangle::upper;
  const CBLAS_UPLO side = upper ? CblasUpper : CblasLower;
  const CBLAS_DIAG diagonal = triangle == Triangle::unit_lower ? CblasUnit : CblasNonUnit;
  if (b.columns == 1 && a.rows >= kLeastSharedTriangle && threads() > 1) {
    solve_in_team(triangle, op, a, b);
  } else if (b.columns == 1) {
    const BlasTurn turn;
    cblas_dtrsv(CblasColMajor, side, flag(op), diagonal, blas_size(a.rows), a.data,
                blas_size(a.stride), b.data, 1);
  } else if (a.rows <= kLargestPlainTriangle) {
    const BlasTurn turn(flops_of(a.rows, a.rows / 2, b.columns));
    cblas_dtrsm(CblasColMajor, CblasLeft, side, flag(op), diagonal, blas_size(b.rows),
                blas_size(b.columns), 1, a.data, blas_size(a.stride), b.data, blas_size(b.stride));
  } else {
    const Range top{0, round_up(a.rows / 2, 16)};
    const Range bottom{top.end, a.rows};
    const bool forward = upper == (op == Op::transposed);
    const Range first = forward ? top : bottom;
    const Range second = forward ? bottom : top;
    solve_triangular(triangle, op, a.block(first, first), b.row_range(first));
    gemm(-1, op, upper ? a.block(top, bottom) : a.block(bottom, top), Op::plain, b.row_range(first),
         1, b.row_range(second));
    solve_triangular(triangle, op, a.block(second, second), b.row_range(second));
  }
}

void syrk(double alpha, ConstMatrixView a, double beta, MatrixView c) {
  syrk_by_strips<double>(cblas_dsyrk, cblas_dgemm, alpha, a, beta, c);
}

void syrk(float alpha, View<const float> a, float beta, View<float> c) {
  syrk_by_strips<float>(cblas_ssyrk, cblas_sgemm, alpha, a, beta, c);
}

void divide_by_transposed_lower(ConstMatrixView a, MatrixView b) {
  if (b.rows == 0 || b.columns == 0) return;
  if (a.rows <= kLargestPlainTriangle) {
    const BlasTurn turn(flops_of(a.rows, a.rows / 2, b.rows));
    return cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit,
                       blas_size(b.rows), blas_size(b.columns), 1, a.data, blas_size(a.stride),
                       b.data, blas_size(b.stride));
  }
  const Range left{0, round_up(a.rows / 2, 16)};
  const Range right{left.end, a.rows};
  divide_by_transposed_lower(a.block(left, left), b.column_range(left));
  gemm(-1, Op::plain, b.column_range(left), Op::transposed, a.block(right, left), 1,
       b.column_range(right));
  divide_by_transposed_lower(a.block(right, right), b.column_range(right));
}

}  // namespace denselp::parallel
