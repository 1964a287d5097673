// Apart from its callers, since clang 19 crashes on a template that calls a clone in its own unit.
#include <algorithm>
#include <cmath>

#include "parallel/dense/gram.hpp"
#include "parallel/runtime/simd.hpp"

namespace denselp::parallel {
namespace {

// An entry whose square would be subnormal, and so a hundred times slower, is flushed.
template <class Real>
DENSELP_INLINE void scale_into(Index size, WeightedColumn column, const double* scale, Real* out) {
  constexpr double kLeast = sizeof(Real) == sizeof(float) ? 1e-17 : 1e-150;
  if (!column.entries.dense()) std::fill_n(out, size, Real{0});
  column.entries.for_pieces([&](Entries piece, Index first) __attribute__((always_inline)) {
    const auto scaled = [&](Index e, Index i) {
      const double entry = column.weight * piece.values[e] * scale[i];
      return static_cast<Real>(std::abs(entry) < kLeast ? 0 : entry);
    };
    if (piece.dense()) {
#pragma omp simd
      for (Index e = 0; e < piece.size; ++e) out[first + e] = scaled(e, first + e);
    } else {
      for (Index e = 0; e < piece.size; ++e) out[piece.at[e]] = scaled(e, piece.at[e]);
    }
  });
}

}  // namespace

DENSELP_VECTORISED void scale_column(Index size, WeightedColumn column, const double* scale,
                                     float* out) {
  scale_into(size, column, scale, out);
}
DENSELP_VECTORISED void scale_column(Index size, WeightedColumn column, const double* scale,
                                     double* out) {
  scale_into(size, column, scale, out);
}

}  // namespace denselp::parallel
