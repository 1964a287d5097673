#include "core/verify/enclosure.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/products.hpp"
#include "core/verify/residuals.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kSharp = 1e-12;  // an interval's width over the optimum
// In a ray, a sum that is this much smaller than its terms was meant to be zero.
constexpr double kCancelledSum = 1e-9;

// Any number in a ball is as near the truth as its radius allows, and these are the likeliest.
double likeliest(const Ball& x, std::initializer_list<double> simple = {0}) {
  for (const double candidate : simple) {
    if (std::abs(x.high - candidate) <= x.radius) return candidate + 0.0;
  }
  return x.high + 0.0;
}

bool may_hide_tiny_nonzeros(const Balls& numbers) {
  constexpr double kFaint = 1e-22;
  double largest = 0;
  double least = kInfinity;
  for (Index k = 0; k < numbers.size(); ++k) {
    const double size = std::abs(numbers[k].high);
    largest = std::max(largest, size);
    if (size > numbers[k].radius) least = std::min(least, size);
  }
  return least < kFaint * largest;
}

bool is_finite(const std::vector<double>& numbers, Index length) {
  return std::ssize(numbers) == length && parallel::all_finite(length, numbers.data());
}

std::vector<double> as_a_ray(const Balls& entries, Range part) {
  std::vector<double> ray;
  for (Index k = part.begin; k < part.end; ++k) ray.push_back(likeliest(entries[k]));
  const double largest = parallel::largest_magnitude(part.size(), ray.data());
  for (double& entry : ray) entry = entry / largest + 0.0;
  return ray;
}

// A true zero of a ray is left as a trace of rounding, which may point at an infinite bound.
std::vector<double> without_traces(std::vector<double> ray) {
  constexpr double kTrace = 1e-14;
  const double least = kTrace * parallel::largest_magnitude(std::ssize(ray), ray.data());
  std::ranges::replace_if(ray, [&](double entry) { return std::abs(entry) < least; }, 0.0);
  return ray;
}

// Adds the offset to an interval of the minimised objective, in the model's own sense.
Interval as_stated(const Model& model, Interval minimised) {
  if (model.sense == Sense::maximize) minimised = {-minimised.upper, -minimised.lower};
  const auto moved = [&](double end) { return Ball{end}.minus({-model.offset}); };
  Interval stated{moved(minimised.lower).lower(), moved(minimised.upper).upper()};
  if (!std::isfinite(stated.lower)) stated.lower = -kInfinity;
  if (!std::isfinite(stated.upper)) stated.upper = kInfinity;
  return stated;
}

class Encloser {
 public:
  Encloser(const Model& model, const Solution& claim, const Factoriser& factoriser,
           const Units& units)
      : model_(model),
        claim_(claim),
        factoriser_(factoriser),
        units_(units),
        n_(model.columns()),
        all_(n_ + model.rows()) {
    found_.solution.status = claim.status;
    if (claim.basis) basis_ = at_own_bounds(model, *claim.basis);
  }

  Enclosure run() {
    if (has_crossed_bounds(model_)) {
      found_.solution.row_ray.resize(model_.rows());
      if (claim_.status == Status::infeasible) grant(0);
    } else if (claim_.status == Status::optimal) {
      enclose_optimum();
    } else if (claim_.status == Status::infeasible) {
      enclose_farkas_vector();
    } else if (claim_.status == Status::unbounded) {
      enclose_improving_ray();
    }
    found_.solution.basis = basis_;
    return std::move(found_);
  }

 private:
  void grant(double change) {
    found_.change = change;
    if (change <= kLargestChange) found_.grade = change == 0 ? Grade::enclosed : Grade::nearby;
  }

  // Null unless there is a basis, and it is proved regular.
  const BasisSystem* system() {
    if (basis_ && !std::exchange(has_tried_basis_, true)) {
      Peeling peeling = peel(model_.matrix, *basis_);
      if (auto system = BasisSystem::of(model_.matrix, *basis_, std::move(peeling), factoriser_))
        system_.emplace(std::move(*system));
    }
    return system_ ? &*system_ : nullptr;
  }

  Balls basic_solution() {
    std::vector<double> independent(all_);
    for (Index k = 0; k < all_; ++k) {
      const BasisStatus status = status_in(*basis_, k);
      if (status == BasisStatus::lower || status == BasisStatus::upper)
        independent[k] = bound_at(model_, k, status);
    }
    return system()->values(independent);
  }

  void note_violations(const std::vector<Violation>& violations) {
    found_.is_violated =
        found_.is_violated || std::ranges::any_of(violations, &Violation::is_certain);
  }

  void round_point(const Balls& values) {
    Solution& solution = found_.solution;
    for (Index k = 0; k < all_; ++k) {
      const auto [lower, upper] = bounds_of(model_, k);
      const double value = likeliest(values[k], {lower, upper, 0});
      k < n_ ? solution.values.push_back(std::clamp(value, lower, upper))
             : solution.activities.push_back(value);
    }
    solution.objective = likeliest(objective_of(model_, values).minus({-model_.offset}));
  }

  void enclose_optimum() {
    if (system() == nullptr) return;
    found_.condition = system()->condition();
    const double sign = minimising_sign(model_);
    std::vector<double> costs(all_);
    for (Index j = 0; j < n_; ++j) costs[j] = sign * model_.cost[j];
    const Balls& values = found_.values = basic_solution();
    const Balls& multipliers = found_.multipliers =
        multipliers_of(model_, system()->prices(costs), true);
    const std::vector<Violation> outside = bound_violations(model_, values);
    const std::vector<Violation> wrong = sign_violations(model_, *basis_, multipliers);
    note_violations(outside);
    note_violations(wrong);

    const Ball objective = sign > 0 ? objective_of(model_, values) : -objective_of(model_, values);
    Interval optimum{objective.lower(), objective.upper()};
    const double sharp = kSharp * std::abs(objective.high);
    // A wrong sign between two finite bounds costs only width.
    const double least = wrong.empty() ? optimum.lower : least_over_bounds(model_, multipliers);
    if (outside.empty() && (wrong.empty() || optimum.upper - least <= sharp)) {
      optimum.lower = least;
      grant(0);
    } else {
      const CostChange of_costs = change_of_costs(model_, wrong, values, units_);
      grant(std::max(change_of_bounds(model_, *basis_, outside, units_), of_costs.change));
      const Ball moved = objective.minus({0, 0, of_costs.of_objective});
      optimum = {moved.lower(), moved.upper()};
    }
    if (!std::isfinite(optimum.upper - optimum.lower)) found_.grade = Grade::none;
    if (found_.grade == Grade::none) return;
    const bool is_about_zero = std::abs(objective.high) <= objective.radius;
    // Where the bounds are wide, a cost's last digit can be worth more than the optimum's ninth.
    const bool costs_matter =
        found_.is_violated && std::isfinite(least) && objective.high - least > sharp;
    found_.objective_is_inexact = (objective.radius > sharp && !is_about_zero) ||
                                  (found_.grade == Grade::nearby && costs_matter);
    found_.may_hide_tiny_nonzeros =
        found_.grade == Grade::nearby &&
        (may_hide_tiny_nonzeros(values) || may_hide_tiny_nonzeros(multipliers));
    found_.optimum = as_stated(model_, optimum);
    round_point(values);
    for (Index k = 0; k < all_; ++k) {
      (k < n_ ? found_.solution.reduced_costs : found_.solution.duals)
          .push_back(sign * likeliest(multipliers[k]) + 0.0);
    }
  }

  void enclose_farkas_vector() {
    const std::vector<double>& y = claim_.row_ray;
    if (!is_finite(y, model_.rows())) return;
    const auto proves = [&](Balls prices) {
      const Balls multipliers = multipliers_of(model_, std::move(prices), false);
      if (!(least_over_bounds(model_, multipliers) > 0)) return false;
      found_.solution.row_ray = as_a_ray(multipliers, {n_, all_});
      grant(0);
      return true;
    };
    if (proves(prices_at(model_.matrix, y)) ||
        proves(prices_at(model_.matrix, without_traces(y))) || system() == nullptr)
      return;
    std::vector<double> independent =
        without_cancelled(transposed_times_with_magnitude(model_.matrix, y));
    independent.insert(independent.end(), y.begin(), y.end());
    for (Index k = 0; k < all_; ++k) {
      const bool points_down = (k < n_ ? -independent[k] : independent[k]) > 0;
      if (std::isinf(points_down ? bounds_of(model_, k).lower : bounds_of(model_, k).upper))
        independent[k] = 0;
    }
    proves(system()->prices(independent));
  }

  void enclose_improving_ray() {
    const std::vector<double>& ray = claim_.column_ray;
    if (!is_finite(ray, n_)) return;
    const auto improves = [&](const Balls& direction) {
      const Ball gain = objective_of(model_, direction);
      found_.solution.column_ray = as_a_ray(direction, {0, n_});
      return (model_.sense == Sense::maximize ? gain : -gain).lower() > 0 &&
             bound_violations(model_, direction, true).empty();
    };
    if (!improves(values_at(model_.matrix, ray)) &&
        !improves(values_at(model_.matrix, without_traces(ray)))) {
      if (system() == nullptr) return;
      std::vector<double> independent = ray;
      const std::vector<double> rows = without_cancelled(times_with_magnitude(model_.matrix, ray));
      independent.insert(independent.end(), rows.begin(), rows.end());
      for (Index k = 0; k < all_; ++k) {
        if (std::isfinite(independent[k] < 0 ? bounds_of(model_, k).lower
                                             : bounds_of(model_, k).upper))
          independent[k] = 0;
      }
      const Balls direction = system()->values(independent);
      if (!improves(direction)) return note_rounding_of_ray(direction);
    }
    enclose_feasible_point();
  }

  void note_rounding_of_ray(const Balls& direction) {
    const std::vector<Violation> outside = bound_violations(model_, direction, true);
    found_.ray_is_off_by_rounding =
        std::ranges::any_of(outside, &Violation::is_certain) &&
        improving_ray_residual(model_, found_.solution.column_ray).residual <= kLargestChange;
  }

  void enclose_feasible_point() {
    if (is_finite(claim_.values, n_)) {
      const Balls values = values_at(model_.matrix, claim_.values);
      if (bound_violations(model_, values).empty()) return grant(0), round_point(values);
    }
    if (system() == nullptr) return;
    const Balls values = basic_solution();
    const std::vector<Violation> outside = bound_violations(model_, values);
    note_violations(outside);
    grant(change_of_bounds(model_, *basis_, outside, units_));
    round_point(values);
  }

  static std::vector<double> without_cancelled(Product product) {
    for (std::size_t k = 0; k < product.value.size(); ++k) {
      if (std::abs(product.value[k]) <= kCancelledSum * product.magnitude[k]) product.value[k] = 0;
    }
    return std::move(product.value);
  }

  const Model& model_;
  const Solution& claim_;
  const Factoriser& factoriser_;
  const Units& units_;
  Index n_;
  Index all_;
  std::optional<Basis> basis_;
  bool has_tried_basis_ = false;
  std::optional<BasisSystem> system_;
  Enclosure found_;
};

}  // namespace

Enclosure enclose(const Model& model, const Solution& claim, const Factoriser& factoriser,
                  const Units& units) {
  return Encloser(model, claim, factoriser, units).run();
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
    if (bound_violations(model, values).empty())
      minimised.upper = (sign > 0 ? objective : -objective).upper();
  }
  return as_stated(model, minimised);
}

}  // namespace denselp
