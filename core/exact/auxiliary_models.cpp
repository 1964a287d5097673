#include "core/exact/auxiliary_models.hpp"

#include <algorithm>

#include "core/model/exact_products.hpp"
#include "core/model/properties.hpp"

namespace denselp {

ExactModel feasibility_model(const ExactModel& model) {
  const Index n = model.columns();
  std::vector<Rational> start;
  for (Index j = 0; j < n; ++j)
    start.push_back(std::clamp(Rational(), model.column_lower[j], model.column_upper[j]));
  const std::vector<Rational> activities = times_with_magnitude(model.matrix, start).value;
  ExactModel relaxed(
      matrix_of_columns<Rational>(model.rows(), n + 1, [&](Index j, const auto& add) {
        if (j < n) return model.matrix.storage().column(j).for_nonzeros(add);
        for (Index i = 0; i < model.rows(); ++i)
          add(i, std::clamp(activities[i], model.row_lower[i], model.row_upper[i]) - activities[i]);
      }));
  std::ranges::copy(model.column_lower, relaxed.column_lower.begin());
  std::ranges::copy(model.column_upper, relaxed.column_upper.begin());
  relaxed.row_lower = model.row_lower;
  relaxed.row_upper = model.row_upper;
  relaxed.cost[n] = 1;
  return relaxed;
}

ExactModel recession_model(const ExactModel& model) {
  ExactModel cone = model;
  cone.offset = 0;
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    const double reach = k < model.columns() ? 1 : kInfinity;
    set_bounds(cone, k, {is_infinite(lower) ? -reach : 0, is_infinite(upper) ? reach : 0});
  }
  return cone;
}

}  // namespace denselp
