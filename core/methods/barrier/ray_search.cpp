#include "core/methods/barrier/ray_search.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/program/ray_quality.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr int kMostProjections = 4;
// Of a direction's largest entry: violations that are worth the embedding, that are worth a
// projection, and that a proof may mend.
constexpr double kLikeARay = 1e-3;
constexpr double kNearARay = 1e-6;
constexpr double kOnARay = 1e-10;

// Entries under `bounded` are taken to be off the ray. Returns the largest that it set out to
// remove.
double project(const Program& program, const NewtonSystem& system, std::span<const double> weights,
               Space space, double bounded, std::vector<double>& direction) {
  NewtonStep step{{std::vector<double>(direction.size())}};
  double largest = 0;
  for (Index k = 0; k < program.variables(); ++k) {
    const Interval domain = program.curves[k].domain(other(space));
    const bool may_be_anything = std::isfinite(domain.lower) && std::isfinite(domain.upper);
    const bool is_off_the_ray = std::isinf(direction[k] > 0 ? domain.upper : domain.lower) ||
                                (!may_be_anything && std::abs(direction[k]) < bounded);
    if (!is_off_the_ray) continue;
    step.at[kPrimal][k] = (space == kPrimal ? -1 : weights[k]) * direction[k];
    largest = std::max(largest, std::abs(direction[k]));
  }
  std::vector<double> residual(program.rows());
  if (space == kPrimal) residual = system.residual(residual, direction);
  system.solve(residual, {}, step);
  parallel::add_scaled(program.variables(), 1, step.at[space].data(), direction.data());
  if (space == kDual)
    parallel::add_scaled(std::ssize(step.price_error), 1, step.price_error.data(),
                         direction.data());
  return largest;
}

}  // namespace

NearRay ray_near(const Program& program, const NewtonSystem& system,
                 std::span<const double> weights, Space space, const std::vector<double>& direction,
                 const RayCheck& accepts) {
  const double size = parallel::largest_magnitude(program.variables(), direction.data());
  if (size < threshold::kMinRayLength) return {};
  const RayQuality given = measure_ray(program.curves, space, direction);
  if (!given.is_significant || given.violation > kNearARay)
    return {.is_suspected = given.is_significant && given.violation <= kLikeARay};

  // Halfway from the violations to the ray's own size.
  const double bounded = size * std::sqrt(given.violation);
  std::vector<double> projected = direction;
  double before = kInfinity;
  for (int pass = 0; pass < kMostProjections; ++pass) {
    const double off_the_ray = project(program, system, weights, space, bounded, projected);
    if (off_the_ray <= NearRay::kClean * size || off_the_ray > before / 10) break;
    before = off_the_ray;
  }
  const RayQuality found = measure_ray(program.curves, space, projected);
  if (found.is_significant &&
      found.violation <= std::clamp(given.violation, NearRay::kClean, kOnARay) &&
      accepts(space, projected))
    return {std::move(projected), true, found.violation};
  if (given.violation <= kOnARay && accepts(space, direction))
    return {direction, true, given.violation};
  return {.is_suspected = true};
}

}  // namespace denselp
