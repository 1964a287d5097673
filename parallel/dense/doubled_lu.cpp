// Compiled with -ffp-contract=off: a fused product would not leave the error that is measured.
#include "parallel/dense/doubled_lu.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/simd.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/pair.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kWorkOfAPair = 6;  // in entries read
constexpr double kCancelled = 0x1p-102;

DENSELP_VECTORISED void subtract_multiple(Range range, Pair factor, const double* __restrict x_high,
                                          const double* __restrict x_low, double* __restrict high,
                                          double* __restrict low) {
  if (factor.high == 0) return;
#pragma omp simd
  for (Index i = range.begin; i < range.end; ++i) {
    const Pair y = less_product({high[i], low[i]}, factor, {x_high[i], x_low[i]});
    high[i] = y.high;
    low[i] = y.low;
  }
}

DENSELP_VECTORISED Pair less_dot(Pair sum, Range range, const double* high, const double* low,
                                 const DoubledVector& x) {
  for (Index i = range.begin; i < range.end; ++i)
    sum = less_product(sum, {high[i], low[i]}, {x.high[i], x.low[i]});
  return sum;
}

std::vector<double> scales_of_rows(ConstMatrixView a) {
  std::vector<double> sizes(a.rows);
  for (Index j = 0; j < a.columns; ++j) {
    const double largest = largest_magnitude(a.rows, a.column(j));
    for (Index i = 0; i < a.rows && largest > 0; ++i)
      sizes[i] = std::max(sizes[i], std::abs(a(i, j)) / largest);
  }
  for (double& size : sizes) size = std::ldexp(1, -std::max(std::ilogb(size), -300));
  return sizes;
}

}  // namespace

DoubledLu::DoubledLu(DenseMatrix square)
    : order_(square.rows()),
      high_(std::move(square)),
      low_(order_, order_),
      row_scales_(scales_of_rows(high_.view())),
      row_at_(order_) {
  std::iota(row_at_.begin(), row_at_.end(), 0);
}

std::optional<DoubledLu> DoubledLu::of(DenseMatrix square) {
  DoubledLu lu(std::move(square));
  for (Index step = 0; step < lu.order_; ++step) {
    if (!lu.eliminate(step)) return std::nullopt;
    count_work(lu.order_ * (lu.order_ - step));
  }
  for (Index p = 0; p < lu.order_; ++p) lu.skyline_.push_back(lu.nonzeros_around(p));
  return lu;
}

Range DoubledLu::nonzeros_around(Index p) const {
  Range rows{0, order_};
  while (high_(rows.begin, p) == 0) ++rows.begin;
  while (high_(rows.end - 1, p) == 0) --rows.end;
  return rows;
}

bool DoubledLu::eliminate(Index step) {
  const auto size_at = [&](Index i) { return std::abs(high_(i, step)) * row_scales_[row_at_[i]]; };
  Index best = step;
  for (Index i = step + 1; i < order_; ++i) best = size_at(i) > size_at(best) ? i : best;
  if (!(size_at(best) > 0)) return false;
  std::swap(row_at_[step], row_at_[best]);
  for (Index j = 0; j < order_ && best != step; ++j) {
    std::swap(high_(step, j), high_(best, j));
    std::swap(low_(step, j), low_(best, j));
  }
  const Range below{step + 1, nonzeros_around(step).end};
  for (Index i = below.begin; i < below.end; ++i) {
    const Pair multiplier =
        quotient({high_(i, step), low_(i, step)}, {high_(step, step), low_(step, step)});
    high_(i, step) = multiplier.high;
    low_(i, step) = multiplier.low;
  }
  for_ranges(order_ - below.begin, kWorkOfAPair * below.size(), [&](Range share) {
    for (Index j = below.begin + share.begin; j < below.begin + share.end; ++j) {
      subtract_multiple(below, {high_(step, j), low_(step, j)}, high_.column(step),
                        low_.column(step), high_.column(j), low_.column(j));
    }
  });
  return true;
}

void DoubledLu::solve(Op op, DoubledVector& b) const {
  if (op == Op::transposed) return solve_transposed(b);
  DoubledVector x(order_);
  for (Index p = 0; p < order_; ++p) x.high[p] = b.high[row_at_[p]], x.low[p] = b.low[row_at_[p]];
  const auto subtract_column = [&](Index p, Range rows) {
    subtract_multiple(rows, {x.high[p], x.low[p]}, high_.column(p), low_.column(p), x.high.data(),
                      x.low.data());
  };
  // What has cancelled to its last bits is zero, as all is below a copy of one of A's columns.
  std::vector<double> terms(order_);
  for (Index p = 0; p < order_; ++p) {
    const double size = std::abs(x.high[p]);
    if (size <= kCancelled * terms[p]) {
      x.high[p] = x.low[p] = 0;
      continue;
    }
    subtract_column(p, {p + 1, skyline_[p].end});
    const double* const multipliers = high_.column(p);
    for (Index i = p + 1; i < skyline_[p].end; ++i) terms[i] += size * std::abs(multipliers[i]);
  }
  for (Index p = order_ - 1; p >= 0; --p) {
    const Pair solved = quotient({x.high[p], x.low[p]}, {high_(p, p), low_(p, p)});
    x.high[p] = solved.high, x.low[p] = solved.low;
    subtract_column(p, {skyline_[p].begin, p});
  }
  b = std::move(x);
}

void DoubledLu::solve_transposed(DoubledVector& b) const {
  DoubledVector x = b;
  const auto less_column = [&](Index p, Range rows) {
    return less_dot({x.high[p], x.low[p]}, rows, high_.column(p), low_.column(p), x);
  };
  for (Index p = 0; p < order_; ++p) {
    const Pair solved = quotient(less_column(p, {skyline_[p].begin, p}), {high_(p, p), low_(p, p)});
    x.high[p] = solved.high, x.low[p] = solved.low;
  }
  for (Index p = order_ - 1; p >= 0; --p) {
    const Pair solved = less_column(p, {p + 1, skyline_[p].end});
    b.high[row_at_[p]] = x.high[p] = solved.high;
    b.low[row_at_[p]] = x.low[p] = solved.low;
  }
}

}  // namespace denselp::parallel
