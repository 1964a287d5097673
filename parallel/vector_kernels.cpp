#include "parallel/vector_kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "parallel/simd.hpp"

namespace denselp::parallel {

DENSELP_VECTORISED void add_scaled(Index size, double alpha, const double* x, double* y) {
#pragma omp simd
  for (Index i = 0; i < size; ++i) y[i] += alpha * x[i];
}

DENSELP_VECTORISED void multiply_entries(Index size, double alpha, const double* x,
                                         const double* scale, double* y) {
#pragma omp simd
  for (Index i = 0; i < size; ++i) y[i] = alpha * x[i] * scale[i];
}

DENSELP_VECTORISED double dot(Index size, const double* x, const double* y) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < size; ++i) sum += x[i] * y[i];
  return sum;
}

DENSELP_VECTORISED void add_combination(Range rows, Index count, const double* const* columns,
                                        const double* weights, double* y) {
  Index c = 0;
  for (; c + 4 <= count; c += 4) {
    const std::array x{columns[c], columns[c + 1], columns[c + 2], columns[c + 3]};
    const std::array w{weights[c], weights[c + 1], weights[c + 2], weights[c + 3]};
#pragma omp simd
    for (Index i = rows.begin; i < rows.end; ++i) {
      y[i] += (w[0] * x[0][i] + w[1] * x[1][i]) + (w[2] * x[2][i] + w[3] * x[3][i]);
    }
  }
  for (; c < count; ++c)
    add_scaled(rows.size(), weights[c], columns[c] + rows.begin, y + rows.begin);
}

DENSELP_VECTORISED void dots(Index size, Index count, const double* const* columns, const double* y,
                             double* out) {
  // GCC reduces an `omp simd` sum lane by lane through memory, which a short column cannot repay.
  using Lanes = double __attribute__((vector_size(64), aligned(8), may_alias));
  if (size < 8) {
    for (Index c = 0; c < count; ++c) out[c] = std::inner_product(y, y + size, columns[c], 0.0);
    return;
  }
  // The last eight entries are one vector, in which y is zero where the loop has been.
  const Index last = size - 8;
  Lanes tail = *reinterpret_cast<const Lanes*>(y + last);
  for (Index i = last; i % 8 != 0; ++i) tail[i - last] = 0;
  for (Index c = 0; c < count; c += 4) {
    const auto column = [&](Index k) { return columns[std::min(c + k, count - 1)]; };
    const std::array x{column(0), column(1), column(2), column(3)};
    Lanes s[4] = {};
    for (Index i = 0; i < last; i += 8) {
      for (int k = 0; k < 4; ++k)
        s[k] += *reinterpret_cast<const Lanes*>(x[k] + i) * *reinterpret_cast<const Lanes*>(y + i);
    }
    for (int k = 0; k < 4; ++k) s[k] += *reinterpret_cast<const Lanes*>(x[k] + last) * tail;
    for (const int k : {0, 2}) {
      s[k] = __builtin_shufflevector(s[k], s[k + 1], 0, 8, 2, 10, 4, 12, 6, 14) +
             __builtin_shufflevector(s[k], s[k + 1], 1, 9, 3, 11, 5, 13, 7, 15);
    }
    const Lanes halves = __builtin_shufflevector(s[0], s[2], 0, 1, 8, 9, 4, 5, 12, 13) +
                         __builtin_shufflevector(s[0], s[2], 2, 3, 10, 11, 6, 7, 14, 15);
    const auto sums = __builtin_shufflevector(halves, halves, 0, 1, 2, 3) +
                      __builtin_shufflevector(halves, halves, 4, 5, 6, 7);
    for (Index k = 0; k < 4; ++k) {
      if (c + k < count) out[c + k] = sums[k];
    }
  }
}

DENSELP_VECTORISED double largest_magnitude(Index size, const double* x) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (Index i = 0; i < size; ++i) largest = std::abs(x[i]) > largest ? std::abs(x[i]) : largest;
  return largest;
}

DENSELP_VECTORISED double steepest_fall(Index size, const double* x, const double* step) {
  double steepest = 0;
#pragma omp simd reduction(max : steepest)
  for (Index i = 0; i < size; ++i) {
    const double fall = -step[i] / x[i];
    steepest = fall > steepest ? fall : steepest;
  }
  return steepest;
}

DENSELP_VECTORISED Index count_nonzeros(Index size, const double* x) {
  Index count = 0;
#pragma omp simd reduction(+ : count)
  for (Index i = 0; i < size; ++i) count += x[i] != 0 ? 1 : 0;
  return count;
}

DENSELP_VECTORISED bool all_finite(Index size, const double* x) {
  double zero = 0;  // NaN once any entry is not finite
#pragma omp simd reduction(+ : zero)
  for (Index i = 0; i < size; ++i) zero += 0 * x[i];
  return zero == 0;
}

DENSELP_VECTORISED void add_scaled_with_magnitude(Index size, double alpha, const double* x,
                                                  double* y, double* magnitude) {
#pragma omp simd
  for (Index i = 0; i < size; ++i) {
    y[i] += alpha * x[i];
    magnitude[i] += std::abs(alpha * x[i]);
  }
}

DENSELP_VECTORISED SumWithMagnitude dot_with_magnitude(Index size, const double* x,
                                                       const double* y) {
  double sum = 0;
  double magnitude = 0;
#pragma omp simd reduction(+ : sum, magnitude)
  for (Index i = 0; i < size; ++i) {
    sum += x[i] * y[i];
    magnitude += std::abs(x[i] * y[i]);
  }
  return {sum, magnitude};
}

}  // namespace denselp::parallel
