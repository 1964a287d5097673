#include "core/methods/interior/divergence.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

bool has_diverged(const Program& program, const Point& point, Space space) {
  std::vector<double> at = point.at[space];
  const double size = parallel::largest_magnitude(std::ssize(at), at.data());
  if (size > threshold::kMaxInteriorMagnitude) return true;
  // The barrier keeps the prices on their equations, and the values inside their domains.
  if (space == kPrimal) {
    const std::span rows = std::span(at).last(program.rows());
    std::ranges::fill(rows, 0);
    program.matrix.add_product(std::span(at).first(program.columns()), rows, Precision::working);
  }
  for (Index k = 0; k < program.variables(); ++k) {
    const auto [lower, upper] = program.curves[k].domain(space);
    const double nearest = std::clamp(at[k], lower, upper);
    if (std::abs(at[k] - nearest) >
        threshold::kLargestMiss * (1 + std::abs(nearest)) + threshold::kRoundingOfAPoint * size)
      return true;
  }
  return false;
}

}  // namespace denselp
