#include "core/driver/stopped_start.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/transform/formulation.hpp"

namespace denselp {

Solution stopped_start(const Model& model, const Solution& so_far, Status stop) {
  const bool has_point = so_far.objective && std::isfinite(*so_far.objective) &&
                         std::ssize(so_far.reduced_costs) == model.columns();
  if (has_point) {
    Solution earlier = so_far;
    earlier.status = stop;
    return earlier;
  }
  const Basis basis = so_far.basis.value_or(slack_basis_of(model));
  Point point = point_of_basis(model, basis);
  std::ranges::fill(point.at[kDual], 0);
  for (Index j = 0; j < model.columns(); ++j) {
    double& value = point.at[kPrimal][j];
    value = std::clamp(point.is_basic(j) ? 0 : value, model.column_lower[j], model.column_upper[j]);
  }
  // A given basis may have too many basic variables, or too few.
  Index excess = std::ranges::count(point.roles, kBasic) - model.rows();
  for (Index k = std::ssize(point.roles) - 1; excess != 0; --k) {
    const Role wanted = excess > 0 ? kNonbasic : kBasic;
    if (std::exchange(point.roles[k], wanted) != wanted) excess += excess > 0 ? -1 : 1;
  }
  return solution_of(model, {stop, std::move(point)});
}

}  // namespace denselp
