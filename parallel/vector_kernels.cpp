#include "parallel/vector_kernels.hpp"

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
