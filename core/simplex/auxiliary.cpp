#include "core/simplex/auxiliary.hpp"

#include <algorithm>
#include <cmath>

namespace denselp {

Curves phase_one_curves(const Vertex& vertex, Space keep) {
  Curves curves;
  std::vector<double> levels;
  for (Index k = 0; k < vertex.size(); ++k) {
    const Curve curve = vertex.curves[k];
    const auto [lower, upper] = curve.domain(keep);
    if (vertex.is_inert(k) && vertex.pinned[k] == keep) {
      curves.append(keep, std::array{lower});
      continue;
    }
    levels.clear();
    if (lower > -kInfinity) levels = {-1, lower};
    if (lower < upper) levels.push_back(0);
    if (lower < upper && upper < kInfinity) levels.push_back(upper);
    if (upper < kInfinity) levels.push_back(1);
    curves.append(other(keep), levels);
  }
  return curves;
}

Evidence weigh_direction(const Curves& curves, Space space, std::span<const double> direction) {
  double amount = 0;
  double magnitude = 0;
  double largest = 0;
  double wrong = 0;
  for (Index k = 0; k < curves.size(); ++k) {
    const double size = std::abs(direction[k]);
    const Interval domain = curves[k].domain(other(space));
    const double end = direction[k] > 0 ? domain.upper : domain.lower;
    largest = std::max(largest, size);
    if (std::isinf(end)) {
      wrong = std::max(wrong, size);
    } else {
      amount -= direction[k] * end;
      magnitude += size * (1 + std::abs(end));
    }
  }
  return {amount > 1e-11 * magnitude, wrong <= 1e-14 * largest};
}

}  // namespace denselp
