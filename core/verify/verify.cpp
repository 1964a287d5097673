#include "denselp/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/model/exact_model.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "core/verify/residuals.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

template <class Number>
class Checker {
 public:
  using Model = BasicModel<Number>;
  using Solution = BasicSolution<Number>;
  using Product = BasicProduct<Number>;

  Checker(const Model& model, const Solution& solution, double tolerance)
      : model_(model), solution_(solution), tolerance_(tolerance) {}

  Verification run() {
    switch (solution_.status) {
      case Status::optimal: check_optimal(); break;
      case Status::infeasible: check_infeasible(); break;
      case Status::unbounded: check_unbounded(); break;
      default:
        reject(fmt::format("the status {} claims no answer", to_string(solution_.status)));
        check_optimal();  // its residuals still say how far the point is from one
    }
    found_.proved = found_.reason.empty();
    if (found_.proved) found_.grade = kIsExact<Number> ? Grade::exact : Grade::residual;
    return found_;
  }

 private:
  void reject(std::string reason) {
    if (found_.reason.empty()) found_.reason = std::move(reason);
  }

  void record(double& field, const char* name, Worst worst) {
    field = std::max(field, std::isnan(worst.residual) ? kInfinity : worst.residual);
    if (worst.residual <= tolerance_) return;
    reject(fmt::format("{} is {:.2g}{}, above the tolerance {:g}", name, worst.residual,
                       worst.variable < 0 ? "" : " at " + describe(model_, worst.variable),
                       tolerance_));
  }

  bool usable(const char* name, const std::vector<Number>& vector, Index length) {
    if (std::ssize(vector) != length) {
      reject(fmt::format("the solution has {} {} where the model needs {}", vector.size(), name,
                         length));
      return false;
    }
    const auto bad = std::ranges::find_if(
        vector, [](const Number& v) { return is_infinite(v) || std::isnan(rounding_size(v)); });
    if (bad == vector.end()) return true;
    reject(fmt::format("entry {} of the {} is not a finite number", bad - vector.begin(), name));
    return false;
  }

  // A stated vector is optional, but must agree with the one that was computed here.
  void check_stated(const char* name, const std::vector<Number>& stated, double sign,
                    Numbers<Number> computed, std::span<const double> sizes, Index first) {
    if (stated.empty() || !usable(name, stated, std::ssize(computed))) return;
    Worst worst;
    for (Index k = 0; k < std::ssize(stated); ++k) {
      worst.take(relative((sign > 0 ? stated[k] : -stated[k]) - computed[k], sizes[k]), first + k);
    }
    record(found_.stated, fmt::format("the error in the stated {}", name).c_str(), worst);
  }

  Product check_point() {
    Product activity = times_with_magnitude(model_.matrix, solution_.values);
    record(found_.primal, "the primal residual",
           primal_residual(model_, solution_.values, activity));
    return activity;
  }

  void check_objective(const Number& value) {
    if (!solution_.objective) return reject("the solution states no objective");
    // Adding a large offset rounds the sum, which is no fault of the solution.
    const double rounding = 0x1p-52 * rounding_size(model_.offset);
    const Number error = *solution_.objective - model_.offset - value;
    record(found_.stated, "the error in the stated objective",
           {magnitude(error) <= rounding ? 0 : relative(error, rounding_size(value))});
  }

  void check_optimal() {
    const Index n = model_.columns();
    if (!usable("values", solution_.values, n)) return;
    const Product activity = check_point();
    if (!usable("duals", solution_.duals, model_.rows()))
      return check_stated("activities", solution_.activities, 1, activity.value, activity.magnitude,
                          n);

    const double sign = minimising_sign(model_);
    // A convex objective lies above its tangent, so it is optimal where the tangent is.
    auto [c, terms] = hessian_times(model_, solution_.values);
    Number square = 0;
    for (Index j = 0; j < n; ++j) {
      square += c[j] * solution_.values[j] / 2;
      c[j] += model_.cost[j];
      terms[j] += rounding_size(model_.cost[j]);
    }
    std::vector<Number> y = solution_.duals;
    for (auto* vector : {&c, &y}) {
      if (sign < 0) std::ranges::transform(*vector, vector->begin(), std::negate());
    }
    const Number value = objective_at(model_, solution_.values);

    const DualBound<Number> dual = dual_bound(model_, c, y, terms);
    Worst slackness = worst_slackness(model_, dual, solution_.values, activity.value);
    slackness.residual /= 1 + rounding_size(value);
    record(found_.dual, "the dual residual", dual.wrong_sign);
    record(found_.complementarity, "the complementary slackness", slackness);
    record(found_.gap, "the duality gap",
           {relative((value + square) * sign - dual.bound, rounding_size(value))});
    check_objective(value);
    check_stated("activities", solution_.activities, 1, activity.value, activity.magnitude, n);
    check_stated("reduced costs", solution_.reduced_costs, sign,
                 std::span(dual.multipliers).first(n), dual.sizes, 0);
  }

  void check_ray(Worst residual) {
    if (std::isinf(residual.residual)) reject("the ray proves no positive amount");
    record(found_.ray, "the ray's residual", residual);
  }

  void check_infeasible() {
    if (has_crossed_bounds(model_)) return;
    if (!usable("Farkas multipliers", solution_.row_ray, model_.rows())) return;
    check_ray(farkas_residual(model_, solution_.row_ray));
  }

  void check_unbounded() {
    if (!usable("values", solution_.values, model_.columns())) return;
    check_point();
    if (!usable("ray entries", solution_.column_ray, model_.columns())) return;
    check_ray(improving_ray_residual(model_, solution_.column_ray));
  }

  const Model& model_;
  const Solution& solution_;
  double tolerance_;
  Verification found_;
};

}  // namespace

Verification verify_valid(const Model& model, const Solution& solution, double tolerance) {
  return Checker<double>(model, solution, tolerance).run();
}

Verification with_residuals(const Verification& verdict, const Model& model,
                            const Solution& solution) {
  Verification found = verify_valid(model, solution, kDefaultTolerance);
  found.proved = verdict.proved;
  found.reason = verdict.reason;
  found.grade = verdict.grade;
  found.optimum_lower = verdict.optimum_lower;
  found.optimum_upper = verdict.optimum_upper;
  found.change = verdict.change;
  return found;
}

Verification verify_exactly(const ExactModel& model, const ExactSolution& solution) {
  Verification found = Checker<Rational>(model, solution, 0).run();
  if (found.proved && solution.status == Status::optimal) {
    const Rational& optimum = solution.objective.value();
    const double nearest = to_double(optimum);
    found.optimum_lower = optimum < nearest ? std::nextafter(nearest, -kInfinity) : nearest;
    found.optimum_upper = optimum > nearest ? std::nextafter(nearest, kInfinity) : nearest;
  }
  return found;
}

}  // namespace denselp
