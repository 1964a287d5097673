#include "parallel/vector/scaling_kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "parallel/runtime/simd.hpp"

namespace denselp::parallel {
namespace {

DENSELP_INLINE float rough_log2(double value) {
  const auto top = static_cast<std::int32_t>(std::bit_cast<std::uint64_t>(std::abs(value)) >> 32U);
  return static_cast<float>(top - (1023 << 20)) * 0x1p-20F;
}

// `row` is a template argument so that the dense case compiles to contiguous vector code.
template <class Row>
DENSELP_INLINE Logarithms centre(Entries column, double window, const Row& row,
                                 const double* row_log, double* row_sum, double* row_count) {
  constexpr float kWeightOfNegligible = 1e-9F;
  constexpr float kOfZero = -1e30F;
  thread_local std::vector<float> room;
  room.resize(std::max<std::size_t>(room.size(), column.size));
  float* const e = room.data();
  float top = kOfZero;
#pragma omp simd reduction(max : top)
  for (Index i = 0; i < column.size; ++i) {
    const float bits = rough_log2(column.values[i]);
    e[i] = bits + static_cast<float>(row_log[row(i)]) + (bits > -1023 ? 0 : kOfZero);
    top = e[i] > top ? e[i] : top;
  }
  if (top <= kOfZero / 2) return {};
  const float floor = top - static_cast<float>(window);
  float sum = 0;
  float kept = 0;
#pragma omp simd reduction(+ : sum, kept)
  for (Index i = 0; i < column.size; ++i) {
    const float weight = e[i] >= floor ? 1.0F : 0.0F;
    sum += weight * (e[i] - top);
    kept += weight;
  }
  const double mean = top + static_cast<double>(sum) / kept;
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (Index i = 0; i < column.size; ++i) {
    const float weight =
        (e[i] >= floor ? 1.0F : 0.0F) + (e[i] > kOfZero / 2 ? kWeightOfNegligible : 0);
    const double deviation = (e[i] >= floor ? e[i] : floor) - mean;
    squares += weight * deviation * deviation;
    row_sum[row(i)] += weight * deviation;
    row_count[row(i)] += weight;
  }
  return {mean, squares};
}

template <class Row>
DENSELP_INLINE double normalise(Entries column, const Row& row, const double* row_scale,
                                double factor, double weight, double* row_sum) {
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (Index i = 0; i < column.size; ++i) {
    const double entry = factor * column.values[i] * row_scale[row(i)];
    squares += entry * entry;
  }
  if (!(squares > 0)) return 0;
  const double inverse = weight / squares;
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
                                            double weight, double* row_sum) {
  if (column.at == nullptr)
    return normalise(column, [](Index i) { return i; }, row_scale, factor, weight, row_sum);
  return normalise(
      column, [&](Index i) { return column.at[i]; }, row_scale, factor, weight, row_sum);
}

}  // namespace denselp::parallel
