#include "core/simplex/sampled_curve.hpp"

#include <algorithm>

#include "parallel/hash.hpp"

namespace denselp {

bool samples_a_curve(const Matrix& matrix) {
  constexpr Index kTrials = 16;
  constexpr double kNearOverFar = 0.1;
  const bool tall = matrix.rows() > matrix.columns();
  const Index length = std::min(matrix.rows(), matrix.columns());
  const Index lines = std::max(matrix.rows(), matrix.columns());
  if (lines < kTrials || 10 * matrix.nonzeros() < length * lines) return false;
  const auto squared_distance = [&](Index a, Index b) {
    double sum = 0;
    for (Index i = 0; i < length; ++i) {
      const double gap = tall ? matrix(a, i) - matrix(b, i) : matrix(i, a) - matrix(i, b);
      sum += gap * gap;
    }
    return sum;
  };
  const auto any_line = [&](Index key) {
    return static_cast<Index>(parallel::unit_noise(key) * static_cast<double>(lines - 3));
  };
  Index smooth = 0;
  for (Index trial = 0; trial < kTrials; ++trial) {
    const Index k = any_line(2 * trial);
    const double near = std::min(squared_distance(k, k + 1), squared_distance(k, k + 2));
    smooth += near < kNearOverFar * squared_distance(k, any_line(2 * trial + 1)) ? 1 : 0;
  }
  return 3 * smooth > 2 * kTrials;
}

}  // namespace denselp
