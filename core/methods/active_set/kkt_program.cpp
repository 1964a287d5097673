#include "core/methods/active_set/kkt_program.hpp"

#include <cmath>

#include "core/matrix/rearranging.hpp"
#include "core/transform/formulation.hpp"
#include "core/transform/scaling.hpp"

namespace denselp {

KktProgram::KktProgram(const Model& model, const Matrix& kkt)
    : columns(model.columns()), matrix(with_columns(kkt, indices_below(kkt.rows()))) {
  // The geometric mean of a row's scale and its column's keeps the symmetry.
  const ScaledMatrix even = equilibrate(matrix.unscaled, Equilibration::logarithms_then_norms);
  ScaledMatrix constraints(model.matrix);
  Program program = formulate(model);
  std::vector<double> curvatures(variables());
  for (Index k = 0; k < variables(); ++k) {
    const double product = even.row_scale[k] * even.column_scale[k];
    (k < columns ? constraints.column_scale[k] : constraints.row_scale[k - columns]) =
        product > 0 ? std::ldexp(1, std::ilogb(product) / 2) : 0;
    curvatures[k] = std::abs(kkt(k, k));
  }
  Point ones{{std::vector(variables(), 1.0), std::vector(variables(), 1.0)}};
  Scaling(program, Equilibration::logarithms_then_norms, &constraints, curvatures).apply(ones);
  factors = std::move(ones.at);
  curves = std::move(program.curves);
  const double sign = minimising_sign(model);
  for (Index k = 0; k < variables(); ++k) {
    matrix.column_scale[k] = (k < columns ? 1 : sign) / factors[own_space(k)][k];
    matrix.row_scale[k] = (k < columns ? -sign : 1) * factors[other(own_space(k))][k];
  }
}

}  // namespace denselp
