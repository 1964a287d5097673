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
DENSELP_INLINE Logarithms centre(Entries column, double window, const Row& row,
                                 const double* row_log, double* row_sum, double* row_count) {
  constexpr double kWeightOfNegligible = 1e-9;
  double top = -1e300;
  double count = 0;
#pragma omp simd reduction(max : top) reduction(+ : count)
  for (Index i = 0; i < column.size; ++i) {
    const double e =
        column.values[i] != 0 ? rough_log2(column.values[i]) + row_log[row(i)] : -1e300;
    top = e > top ? e : top;
    count += column.values[i] != 0 ? 1.0 : 0.0;
  }
  if (count == 0) return {};
  const double floor = top - window;
  double sum = 0;
  double kept = 0;
#pragma omp simd reduction(+ : sum, kept)
  for (Index i = 0; i < column.size; ++i) {
    const double e = rough_log2(column.values[i]) + row_log[row(i)];
    const double weight = (column.values[i] != 0 ? 1.0 : 0.0) * (e >= floor ? 1.0 : 0.0);
    sum += weight * e;
    kept += weight;
  }
  const double mean = sum / kept;
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (Index i = 0; i < column.size; ++i) {
    const double e = rough_log2(column.values[i]) + row_log[row(i)];
    const double weight =
        (column.values[i] != 0 ? 1.0 : 0.0) * (e >= floor ? 1.0 : kWeightOfNegligible);
    const double deviation = (e >= floor ? e : floor) - mean;
    squares += weight * deviation * deviation;
    row_sum[row(i)] += weight * deviation;
    row_count[row(i)] += weight;
  }
  return {mean, squares, count - kept};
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

DENSELP_VECTORISED Logarithms centre_logarithms(Entries column, double window,
                                                const double* row_log, double* row_sum,
                                                double* row_count) {
  if (column.at == nullptr)
    return centre(column, window, [](Index i) { return i; }, row_log, row_sum, row_count);
  return centre(column, window, [&](Index i) { return column.at[i]; }, row_log, row_sum, row_count);
}

DENSELP_VECTORISED double normalise_squares(Entries column, double factor, const double* row_scale,
                                            double* row_sum) {
  if (column.at == nullptr)
    return normalise(column, [](Index i) { return i; }, row_scale, factor, row_sum);
  return normalise(column, [&](Index i) { return column.at[i]; }, row_scale, factor, row_sum);
}

}  // namespace denselp::parallel
