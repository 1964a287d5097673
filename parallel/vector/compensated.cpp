// Compiled with -ffp-contract=off: a fused product would not leave the error that is measured.
#include "parallel/vector/compensated.hpp"

#include <array>
#include <cmath>

#include "parallel/runtime/simd.hpp"

namespace denselp::parallel {
namespace {

DENSELP_INLINE void accumulate(double a, double b, double& high, double& low) {
  const double product = a * b;
  const double sum = high + product;
  const double absorbed = sum - high;
  low += std::fma(a, b, -product) + ((high - (sum - absorbed)) + (product - absorbed));
  high = sum;
}

DENSELP_VECTORISED void add_piece(double alpha, Entries entries, double* high, double* low) {
  const double* const x = entries.values;
  const std::int32_t* const at = entries.at;
  const Index size = entries.size;
  if (at != nullptr) {
    for (Index i = 0; i < size; ++i) accumulate(alpha, x[i], high[at[i]], low[at[i]]);
    return;
  }
#pragma omp simd
  for (Index i = 0; i < size; ++i) accumulate(alpha, x[i], high[i], low[i]);
}

DENSELP_VECTORISED void add_dot_of_piece(Entries entries, const double* y, double& sum,
                                         double& error) {
  const double* const x = entries.values;
  const Index size = entries.size;
  constexpr Index kLanes = 16;
  double high = sum;
  double low = error;
  Index i = 0;
  if (entries.at == nullptr && size >= 2 * kLanes) {
    std::array<double, kLanes> highs{};
    std::array<double, kLanes> lows{};
    for (; i + kLanes <= size; i += kLanes) {
#pragma omp simd
      for (Index l = 0; l < kLanes; ++l) accumulate(x[i + l], y[i + l], highs[l], lows[l]);
    }
    for (Index l = 0; l < kLanes; ++l) {
      accumulate(highs[l], 1, high, low);
      low += lows[l];
    }
  }
  for (; i < size; ++i) accumulate(x[i], y[entries.row(i)], high, low);
  sum = high;
  error = low;
}

}  // namespace

void add_scaled_compensated(double alpha, Entries entries, double* high, double* low) {
  entries.for_pieces(
      [&](Entries piece, Index first) { add_piece(alpha, piece, high + first, low + first); });
}

double dot_compensated(Entries entries, const double* y, double minus) {
  double high = -minus;
  double low = 0;
  entries.for_pieces(
      [&](Entries piece, Index first) { add_dot_of_piece(piece, y + first, high, low); });
  return high + low;
}

}  // namespace denselp::parallel
