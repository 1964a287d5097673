#include "core/verify/ray_enclosure.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/products.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// In a ray, a sum that is this much smaller than its terms was meant to be zero.
constexpr double kCancelledSum = 1e-9;

std::vector<double> without_cancelled(Product product) {
  for (std::size_t k = 0; k < product.value.size(); ++k) {
    if (std::abs(product.value[k]) <= kCancelledSum * product.magnitude[k]) product.value[k] = 0;
  }
  return std::move(product.value);
}

void scale_to_one(std::vector<double>& ray) {
  const double largest = parallel::largest_magnitude(std::ssize(ray), ray.data());
  for (double& entry : ray) entry = largest > 0 ? entry / largest + 0.0 : 0;
}

}  // namespace

double amount_of(const Model& model, Witness witness, const Balls& entries) {
  if (witness == Witness::farkas) return least_over_bounds(model, entries);
  const Ball gain = objective_of(model, entries);
  return (model.sense == Sense::maximize ? gain : -gain).lower();
}

Balls ray_entries(const Model& model, Witness witness, std::span<const double> ray) {
  return is_primal(witness) ? values_at(model.matrix, ray)
                            : multipliers_of(model, prices_at(model.matrix, ray), false);
}

Balls entries_of_proved_ray(const Model& model, Witness witness, std::span<const double> ray) {
  Balls entries = ray_entries(model, witness, ray);
  for (const Violation& violation : violations_of(model, nullptr, witness, entries))
    entries.set(violation.variable, {});
  return entries;
}

Range own_entries(const Model& model, Witness witness) {
  const Index n = model.columns();
  return is_primal(witness) ? Range{0, n} : Range{n, n + model.rows()};
}

std::vector<double> without_traces(std::vector<double> ray) {
  constexpr double kTrace = 1e-14;
  const double least = kTrace * parallel::largest_magnitude(std::ssize(ray), ray.data());
  std::ranges::replace_if(ray, [&](double entry) { return std::abs(entry) < least; }, 0.0);
  return ray;
}

Determined determined_ray(const Model& model, const BasisSystem& system, Witness witness,
                          std::span<const double> ray) {
  const bool primal = is_primal(witness);
  Determined found{without_cancelled(primal ? times_with_magnitude(model.matrix, ray)
                                            : transposed_times_with_magnitude(model.matrix, ray))};
  std::vector<double>& independent = found.independent;
  independent.insert(primal ? independent.begin() : independent.end(), ray.begin(), ray.end());
  for (Index k = 0; k < std::ssize(independent); ++k) {
    const double entry = !primal && k < model.columns() ? -independent[k] : independent[k];
    const bool is_basic = status_in(system.basis(), k) == BasisStatus::basic;
    if (is_basic == primal || limits_of(model, nullptr, witness, k).distance_to(entry) > 0)
      independent[k] = 0;
  }
  found.entries = primal ? system.values(independent)
                         : multipliers_of(model, system.prices(independent), false);
  found.violations = violations_of(model, nullptr, witness, found.entries);
  return found;
}

std::optional<EnclosedRay> enclose_ray(const Model& model, Witness witness, Balls entries) {
  if (!violations_of(model, nullptr, witness, entries).empty()) return std::nullopt;
  const double amount = amount_of(model, witness, entries);
  if (!(amount > 0)) return std::nullopt;
  std::vector<double> ray;
  const Range own = own_entries(model, witness);
  for (Index k = own.begin; k < own.end; ++k) ray.push_back(likeliest(entries[k]));
  scale_to_one(ray);
  return EnclosedRay{std::move(ray), std::move(entries), amount};
}

std::optional<EnclosedRay> enclose_nearby_ray(const Model& model, Witness witness,
                                              std::vector<double> ray, std::vector<double> low) {
  const Range own = own_entries(model, witness);
  for (Index k = own.begin; k < own.end; ++k) {
    const auto [lower, upper] = limits_of(model, nullptr, witness, k);
    ray[k - own.begin] = std::clamp(ray[k - own.begin], lower, upper);
  }
  EnclosedRay found{.entries = ray_entries(model, witness, ray)};
  if (!low.empty()) {
    for (std::size_t k = 0; k < low.size(); ++k) low[k] = ray[k] == 0 ? 0 : low[k];
    const Balls rest = ray_entries(model, witness, low);
    for (Index k = 0; k < rest.size(); ++k) found.entries.set(k, found.entries[k].minus(-rest[k]));
  }
  const std::vector<Violation> violations = violations_of(model, nullptr, witness, found.entries);
  if (!violations.empty()) {
    const std::vector<double> sizes = sizes_of_sums(model, witness, ray);
    found.line_changes.resize(sizes.size());
    for (const Violation& violation : violations) {
      const Index line = violation.variable - (is_primal(witness) ? model.columns() : 0);
      double& change = found.line_changes[line];
      change = std::max(change, relative_change(violation.size, sizes[line]));
      found.change = std::max(found.change, change);
      found.entries.set(violation.variable, {});
    }
  }
  found.amount = amount_of(model, witness, found.entries);
  if (!(found.change <= kLargestChange && found.amount > 0)) return std::nullopt;
  scale_to_one(ray);
  found.ray = std::move(ray);
  return found;
}

}  // namespace denselp
