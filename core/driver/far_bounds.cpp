#include "core/driver/far_bounds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/model/products.hpp"
#include "core/model/properties.hpp"
#include "denselp/verify.hpp"
#include "parallel/hash.hpp"
#include "parallel/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kFarOverNear = 1e3;
constexpr double kSpeck = 1e-11;
constexpr double kRounding = 1e-14;

}  // namespace

std::optional<Model> tilted_from_far_bounds(const Model& model, const Solution& optimum,
                                            double share) {
  const std::vector<double> sizes =
      transposed_times_with_magnitude(model.matrix, optimum.duals).magnitude;
  std::optional<Model> tilted;
  for (Index j = 0; j < model.columns(); ++j) {
    // An infinite bound adds nothing to the gap, so it counts as near.
    const auto finite_part = [](double distance) { return std::isinf(distance) ? 0 : distance; };
    const double below = finite_part(optimum.values[j] - model.column_lower[j]);
    const double above = finite_part(model.column_upper[j] - optimum.values[j]);
    if (std::max(below, above) <= kFarOverNear * std::min(below, above)) continue;
    if (!tilted) tilted = model;
    const double tilt =
        share * (1 + parallel::unit_noise(j)) * (std::abs(model.cost[j]) + sizes[j]);
    tilted->cost[j] -= minimising_sign(model) * (below < above ? tilt : -tilt);
  }
  return tilted;
}

void drop_stray_duals(const Model& model, Solution& optimum) {
  const double speck = kSpeck * parallel::largest_magnitude(model.rows(), optimum.duals.data());
  for (Index i = 0; i < model.rows(); ++i) {
    const BasisStatus wanted =
        minimising_sign(model) * optimum.duals[i] > 0 ? BasisStatus::lower : BasisStatus::upper;
    if (optimum.basis->rows[i] != wanted && std::abs(optimum.duals[i]) <= speck)
      optimum.duals[i] = 0;
  }
}

std::string blame_far_bounds(const Model& model, const Solution& optimum) {
  const auto [products, sizes] = transposed_times_with_magnitude(model.matrix, optimum.duals);
  std::vector<double> gaps(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    const double x = optimum.values[j];
    const double nearer = std::min(x - model.column_lower[j], model.column_upper[j] - x);
    const double speck = std::abs(model.cost[j] - products[j]);
    if (std::isfinite(model.column_upper[j] - model.column_lower[j]) &&
        nearer > kFarOverNear * (1 + std::abs(x)) &&
        speck <= kRounding * (std::abs(model.cost[j]) + sizes[j]))
      gaps[j] = speck * nearer;
  }
  if (std::reduce(gaps.begin(), gaps.end()) <=
      kDefaultTolerance * (1 + std::abs(optimum.objective.value_or(0))))
    return {};
  const Index worst = std::ranges::max_element(gaps) - gaps.begin();
  return fmt::format(
      "the point looks optimal, but the bounds {:g} and {:g} of {} turn rounding into a duality "
      "gap; make bounds that stand for none infinite",
      model.column_lower[worst], model.column_upper[worst], describe(model, worst));
}

}  // namespace denselp
