#include "parallel/scaling_kernels.hpp"

#include <bit>
#include <cmath>

#include "parallel/simd.hpp"

namespace denselp::parallel {
namespace {

DENSELP_INLINE double rough_log2(double value) {
  const auto top = static_cast<std::int32_t>(std::bit_cast<std::uint64_t>(std::abs(value)) >> 32U);
  return top * 0x1p-20 - 1023;
}

// `row` is a template argument so that the dense case compiles to contiguous vector code.
template <class Row>
DENSELP_INLINE Spread centre(Entries column, const Row& row, const double* row_log, double* row_sum,
                             double* row_count) {
  double sum = 0;
  double count = 0;
#pragma omp simd reduction(+ : sum, count)
  for (Index i = 0; i < column.size; ++i) {
    const double present = column.values[i] != 0 ? 1.0 : 0.0;
    sum += present * (rough_log2(column.values[i]) + row_log[row(i)]);
    count += present;
  }
  const double mean = count > 0 ? sum / count : 0;
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (Index i = 0; i < column.size; ++i) {
    const double present = column.values[i] != 0 ? 1.0 : 0.0;
    const double deviation = present * (rough_log2(column.values[i]) + row_log[row(i)] - mean);
    squares += deviation * deviation;
    row_sum[row(i)] += deviation;
    row_count[row(i)] += present;
  }
  return {mean, squares};
}

template <class Row>
DENSELP_INLINE double normalise(Entries column, const Row& row, const double* row_scale,
                                double factor, double* row_sum) {
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (Index i = 0; i < column.size; ++i) {
    const double entry = factor * column.values[i] * row_scale[row(i)];
    squares += entry * entry;
  }
  if (!(squares > 0)) return 0;
  const double inverse = 1 / squares;
#pragma omp simd
  for (Index i = 0; i < column.size; ++i) {
    const double entry = factor * column.values[i] * row_scale[row(i)];
    row_sum[row(i)] += entry * entry * inverse;
  }
  return std::sqrt(squares);
}

}  // namespace

DENSELP_VECTORISED Spread centre_logarithms(Entries column, const double* row_log, double* row_sum,
                                            double* row_count) {
  if (column.at == nullptr)
    return centre(column, [](Index i) { return i; }, row_log, row_sum, row_count);
  return centre(column, [&](Index i) { return column.at[i]; }, row_log, row_sum, row_count);
}

DENSELP_VECTORISED double normalise_squares(Entries column, double factor, const double* row_scale,
                                            double* row_sum) {
  if (column.at == nullptr)
    return normalise(column, [](Index i) { return i; }, row_scale, factor, row_sum);
  return normalise(column, [&](Index i) { return column.at[i]; }, row_scale, factor, row_sum);
}

}  // namespace denselp::parallel
