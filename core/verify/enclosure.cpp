#include "core/verify/enclosure.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kSharp = 1e-12;  // an interval's width over the optimum

bool is_finite(const std::vector<double>& numbers, Index length) {
  return std::ssize(numbers) == length && parallel::all_finite(length, numbers.data());
}

Enclosure graded(double change) {
  return {.grade = change == 0                ? Grade::enclosed
                   : change <= kLargestChange ? Grade::nearby
                                              : Grade::none,
          .change = change};
}

Solution rounded_point(const Model& model, const Balls& values) {
  Solution solution;
  for (Index k = 0; k < values.size(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    const double value = likeliest(values[k], {lower, upper, 0});
    k < model.columns() ? solution.values.push_back(std::clamp(value, lower, upper))
                        : solution.activities.push_back(value);
  }
  solution.objective = likeliest(objective_of(model, values).minus({-model.offset}));
  return solution;
}

Balls sum_of(Balls first, const Balls& second) {
  for (Index k = 0; k < first.size(); ++k) first.set(k, first[k].minus(-second[k]));
  return first;
}

// A basic column's multiplier stays zero, since its cost has moved.
Balls moved_multipliers(const Model& model, const EnclosedBasis& basis,
                        std::span<const double> cost_moves) {
  Balls shift = multipliers_of(model, basis.system->prices(cost_moves), false);
  for (Index j = 0; j < model.columns(); ++j) {
    if (basis.system->basis().columns[j] == BasisStatus::basic) shift.set(j, {});
  }
  return sum_of(basis.multipliers.entries, shift);
}

Interval narrowed_by_duals(const Model& model, const Basis& basis, const Balls& multipliers,
                           Interval optimum) {
  std::vector<double> bounds(multipliers.size());
  for (Index k = 0; k < multipliers.size(); ++k) {
    const BasisStatus status = status_in(basis, k);
    if (status == BasisStatus::lower || status == BasisStatus::upper)
      bounds[k] = bound_at(model, k, status);
  }
  const Ball sum = multipliers.dot({bounds.data(), nullptr, multipliers.size()});
  return {std::max(optimum.lower, sum.lower()), std::min(optimum.upper, sum.upper())};
}

Enclosure optimum_of(const Model& model, const Basis& basis, const Determined& point,
                     const Determined& multipliers, const NearbyHints& hints) {
  const double sign = minimising_sign(model);
  const Ball stated = objective_of(model, point.entries);
  const Ball objective = sign > 0 ? stated : -stated;
  const std::vector<Violation>& wrong = multipliers.violations;
  // A wrong sign between two finite bounds costs only width.
  Interval optimum{
      wrong.empty() ? objective.lower() : least_over_bounds(model, multipliers.entries),
      objective.upper()};
  // The duals give the same optimum, and with a narrower ball where the point is large.
  if (wrong.empty() && optimum.upper - optimum.lower > kSharp * std::abs(objective.high))
    optimum = narrowed_by_duals(model, basis, multipliers.entries, optimum);
  Enclosure found = graded(0);
  if (!point.violations.empty() || !hints.bound_moves.empty() || !hints.cost_moves.empty() ||
      !(wrong.empty() || optimum.upper - optimum.lower <= kSharp * std::abs(objective.high))) {
    const CostChange of_costs =
        change_of_costs(model, wrong, hints.cost_moves, point.entries, hints.units);
    found = graded(
        std::max(change_of_bounds(model, basis, point.violations, hints.bound_moves, hints.units),
                 of_costs.change));
    const Ball moved = objective.minus({0, 0, of_costs.of_objective});
    optimum = {moved.lower(), moved.upper()};
  }
  if (!std::isfinite(optimum.upper - optimum.lower)) found.grade = Grade::none;
  if (found.grade == Grade::none) return found;
  found.optimum = as_stated(model, optimum);
  found.solution = rounded_point(model, point.entries);
  found.solution.status = Status::optimal;
  found.solution.basis = basis;
  for (Index k = 0; k < multipliers.entries.size(); ++k) {
    (k < model.columns() ? found.solution.reduced_costs : found.solution.duals)
        .push_back(sign * likeliest(multipliers.entries[k]) + 0.0);
  }
  return found;
}

// A moved bound holds its variable as the bound itself did.
std::vector<Violation> without_moved(std::vector<Violation> violations,
                                     std::span<const double> moves) {
  std::erase_if(violations, [&](const Violation& v) { return moves[v.variable] != 0; });
  return violations;
}

}  // namespace

std::optional<EnclosedBasis> enclose_basis(const Model& model, const Basis& given,
                                           const Factoriser& factoriser) {
  std::optional<BasisSystem> system =
      BasisSystem::of(model.matrix, at_own_bounds(model, given), factoriser);
  if (!system) return std::nullopt;
  EnclosedBasis found{std::make_shared<const BasisSystem>(std::move(*system))};
  const Basis& basis = found.system->basis();
  auto& [bounds, values, outside] = found.point;
  auto& [costs, multipliers, wrong] = found.multipliers;
  bounds = costs = std::vector<double>(model.columns() + model.rows());
  for (Index k = 0; k < std::ssize(bounds); ++k) {
    const BasisStatus status = status_in(basis, k);
    if (status == BasisStatus::lower || status == BasisStatus::upper)
      bounds[k] = bound_at(model, k, status);
    if (k < model.columns()) costs[k] = minimising_sign(model) * model.cost[k];
  }
  values = found.system->values(bounds);
  multipliers = multipliers_of(model, found.system->prices(costs), true);
  outside = violations_of(model, &basis, Witness::point, values);
  wrong = violations_of(model, &basis, Witness::multipliers, multipliers);
  return found;
}

Balls moved_point(const EnclosedBasis& basis, std::span<const double> bound_moves) {
  return sum_of(basis.point.entries, basis.system->values(bound_moves));
}

Enclosure enclose_optimum(const Model& model, const EnclosedBasis& enclosed,
                          const NearbyHints& hints) {
  const Basis& basis = enclosed.system->basis();
  Determined point;
  if (!hints.bound_moves.empty()) {
    point.entries = moved_point(enclosed, hints.bound_moves);
    point.violations = without_moved(violations_of(model, &basis, Witness::point, point.entries),
                                     hints.bound_moves);
  }
  Determined multipliers;
  if (!hints.cost_moves.empty()) {
    multipliers.entries = moved_multipliers(model, enclosed, hints.cost_moves);
    multipliers.violations =
        violations_of(model, &basis, Witness::multipliers, multipliers.entries);
  }
  return optimum_of(model, basis, hints.bound_moves.empty() ? enclosed.point : point,
                    hints.cost_moves.empty() ? enclosed.multipliers : multipliers, hints);
}

Enclosure enclose_point(const Model& model, const Basis& basis, Balls values,
                        std::span<const double> row_changes, const NearbyHints& hints) {
  const Index n = model.columns();
  Solution solution = rounded_point(model, values);
  if (!row_changes.empty()) {
    std::vector<double> sizes(n);
    for (Index j = 0; j < n; ++j) sizes[j] = values[j].largest();
    sizes = sizes_of_sums(model, Witness::point, sizes);
    for (Index i = 0; i < model.rows(); ++i)
      values.set(n + i,
                 values[n + i].minus({0, 0, parallel::rounded_up(row_changes[i] * sizes[i])}));
  }
  Enclosure found = graded(change_of_bounds(
      model, basis, violations_of(model, &basis, Witness::point, values), {}, hints.units));
  found.solution = std::move(solution);
  return found;
}

Interval bound_optimum(const Model& model, const Solution& solution) {
  const double sign = minimising_sign(model);
  Interval minimised{-kInfinity, kInfinity};
  if (is_finite(solution.duals, model.rows())) {
    std::vector<double> y = solution.duals;
    for (double& dual : y) dual *= sign;
    minimised.lower =
        least_over_bounds(model, multipliers_of(model, prices_at(model.matrix, y), true));
  }
  if (is_finite(solution.values, model.columns())) {
    const Balls values = values_at(model.matrix, solution.values);
    const Ball objective = objective_of(model, values);
    if (violations_of(model, nullptr, Witness::point, values).empty())
      minimised.upper = (sign > 0 ? objective : -objective).upper();
  }
  return as_stated(model, minimised);
}

}  // namespace denselp
