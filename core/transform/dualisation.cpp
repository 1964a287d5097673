#include "core/transform/dualisation.hpp"

#include <algorithm>

#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "core/program/curve_algebra.hpp"

namespace denselp {

Program dual_of(const Program& program) {
  Program dual{ScaledMatrix(cheapest_transpose(program.matrix.unscaled)), {}, -program.offset};
  dual.matrix.column_scale = program.matrix.row_scale;
  std::ranges::transform(program.matrix.column_scale, dual.matrix.row_scale.begin(), std::negate());
  CurveBuffer conjugate;
  for (Index k = 0; k < program.variables(); ++k) {
    const Index own = (k + program.columns()) % program.variables();
    const Curve curve = program.curves[own];
    const double curvature = program.curvature_of(own);
    if (!program.curvature.empty()) dual.curvature.push_back(curvature > 0 ? 1 / curvature : 0);
    if (curvature > 0) {
      dual.curves.append(curve);
      continue;
    }
    conjugate.assign_conjugate(curve);
    dual.curves.append(conjugate.view());
    // On the curve, a cost and its conjugate add up to value times price.
    const auto [value, price] = any_placement(curve).at;
    dual.offset += value * price - curve.cost(value) - conjugate.view().cost(price);
  }
  return dual;
}

void mirror(Answer& answer, Index columns) {
  const auto renumber = [&](auto& by_variable) {
    if (!by_variable.empty()) std::ranges::rotate(by_variable, by_variable.begin() + columns);
  };
  auto& [at, roles] = answer.point;
  std::swap(at[kPrimal], at[kDual]);
  for (auto* coordinates : {&at[kPrimal], &at[kDual], &answer.ray}) renumber(*coordinates);
  renumber(roles);
  for (Role& role : roles) role = other(role);
  answer.ray_space = other(answer.ray_space);
}

}  // namespace denselp
