#include "parallel/vector_kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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
  const Index whole = size / 8 * 8;
  for (Index c = 0; c < count; c += 4) {
    const Index width = std::min<Index>(4, count - c);
    const std::array x{columns[c], columns[c + 1 % width], columns[c + 2 % width],
                       columns[c + 3 % width]};
    Lanes sums[4] = {};
    for (Index i = 0; i < whole; i += 8) {
      for (int k = 0; k < 4; ++k)
        sums[k] +=
            *reinterpret_cast<const Lanes*>(x[k] + i) * *reinterpret_cast<const Lanes*>(y + i);
    }
    for (Index k = 0; k < width; ++k) {
      const Lanes& s = sums[k];
      double sum = ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
      for (Index i = whole; i < size; ++i) sum += x[k][i] * y[i];
      out[c + k] = sum;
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
