#include "core/methods/simplex/phase_one.hpp"

namespace denselp {

Curves phase_one_curves(const Vertex& vertex, Space kept) {
  Curves curves;
  std::vector<double> breakpoints;
  for (VariableIndex k{0}; k < vertex.size(); ++k) {
    const Curve curve = vertex.curves[k];
    const auto [lower, upper] = curve.domain(kept);
    if (vertex.is_inert(k) && vertex.independent_in(k) == kept) {
      curves.append(kept, std::array{lower});
      continue;
    }
    breakpoints.clear();
    if (lower > -kInfinity) breakpoints = {-1, lower};
    if (lower < upper) breakpoints.push_back(0);
    if (lower < upper && upper < kInfinity) breakpoints.push_back(upper);
    if (upper < kInfinity) breakpoints.push_back(1);
    curves.append(other(kept), breakpoints);
  }
  return curves;
}

}  // namespace denselp
