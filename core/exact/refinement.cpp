#include "core/exact/refinement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/exact/exact_basis.hpp"
#include "core/exact/integers.hpp"
#include "core/model/properties.hpp"
#include "core/simplex/simplex.hpp"
#include "core/transform/equilibration.hpp"

namespace denselp {
namespace {

constexpr int kMostRounds = 20;
// What is further off than this, after magnifying, is brought this near.
constexpr double kHorizon = 1e9;

// A variable as the shifted model has it, in the units of the scaled matrix.
struct Shifted {
  Rational below;  // its bounds less its value
  Rational above;
  Rational cost;  // its multiplier, for a minimisation
  BasisStatus status;

  Rational value_violation() const { return std::max({below, -above, Rational()}); }
  Rational cost_violation() const {
    return (cost < 0 && above != 0) || (cost > 0 && below != 0) ? magnitude(cost) : Rational();
  }
};

std::vector<Shifted> shifted(const ExactModel& model, const ExactSolution& solution) {
  const Index n = model.columns();
  std::vector<Shifted> variables;
  for (Index k = 0; k < n + model.rows(); ++k) {
    const Rational& value = k < n ? solution.values[k] : solution.activities[k - n];
    const Rational& multiplier = k < n ? solution.reduced_costs[k] : solution.duals[k - n];
    const auto [lower, upper] = bounds_of(model, k);
    variables.push_back({lower - value, upper - value, multiplier * minimising_sign(model),
                         status_in(*solution.basis, k)});
  }
  return variables;
}

// The power of two that brings the largest of those violations near one.
Rational magnifier(const std::vector<Shifted>& variables, Rational (Shifted::*violation)() const) {
  Rational worst;
  for (const Shifted& variable : variables) worst = std::max(worst, (variable.*violation)());
  if (worst == 0) return 1;
  return {Integer(1) << bits(worst.denominator()), Integer(1) << bits(worst.numerator())};
}

// None where the simplex finds no optimum.
std::optional<Basis> corrected(const ScaledMatrix& matrix, std::vector<Shifted> variables,
                               Monitor& monitor) {
  const Index n = matrix.columns();
  for (Index k = 0; k < std::ssize(variables); ++k) {
    const Rational scale = k < n ? 1 / matrix.column_scale[k] : matrix.row_scale[k - n];
    variables[k].below *= scale;
    variables[k].above *= scale;
    variables[k].cost /= scale;
  }
  const Rational value_factor = magnifier(variables, &Shifted::value_violation);
  const Rational cost_factor = magnifier(variables, &Shifted::cost_violation);
  const auto seen = [](const Rational& x) {
    return is_infinite(x) ? to_double(x) : std::clamp(to_double(x), -kHorizon, kHorizon);
  };
  Program program{matrix};
  Point start;
  for (const Shifted& variable : variables) {
    program.curves.append_linear(
        {seen(variable.below * value_factor), seen(variable.above * value_factor)},
        seen(variable.cost * cost_factor));
    start.pinned.push_back(variable.status == BasisStatus::basic ? kDual : kPrimal);
    for (auto& coordinates : start.at) coordinates.push_back(0);
  }
  const SimplexSettings settings{
      .stop_at_any_proof = true,
      .convinces = [](Space /*space*/, std::span<const double> /*direction*/) { return true; }};
  const Answer answer = solve_by_simplex(program, std::move(start), settings, monitor);
  if (was_stopped(answer.status)) throw Stopped{answer.status};
  if (answer.status != Status::optimal) return std::nullopt;

  Basis basis;
  for (Index k = 0; k < program.variables(); ++k) {
    const auto [lower, upper] = program.curves[k].domain(kPrimal);
    const double value = answer.point.at[kPrimal][k];
    // Bounds that are apart may round to one number, and the multiplier then tells the side.
    const bool at_upper = lower == upper
                              ? answer.point.at[kDual][k] > seen(variables[k].cost * cost_factor)
                              : upper - value < value - lower;
    (k < n ? basis.columns : basis.rows)
        .push_back(answer.point.pinned[k] == kDual ? BasisStatus::basic
                   : at_upper                      ? BasisStatus::upper
                                                   : BasisStatus::lower);
  }
  return basis;
}

}  // namespace

ExactSolution refine(const ExactModel& model, const Matrix& approximate, Basis basis,
                     Monitor& monitor) {
  const WholeMatrix whole(model.matrix);
  std::optional<ScaledMatrix> matrix;
  std::vector<Basis> tried;
  for (;;) {
    ExactSolution solution =
        ExactBasis(model, whole, std::move(basis), monitor.checkpoint()).solution();
    std::vector<Shifted> variables = shifted(model, solution);
    const auto wrong = std::ranges::count_if(variables, [](const Shifted& v) {
      return v.value_violation() > 0 || v.cost_violation() > 0;
    });
    if (wrong == 0) return solution;
    solution.status = Status::numerical_failure;
    const bool returned = std::ranges::any_of(tried, [&](const Basis& b) {
      return b.columns == solution.basis->columns && b.rows == solution.basis->rows;
    });
    if (returned || std::ssize(tried) == kMostRounds) return solution;
    tried.push_back(*solution.basis);

    monitor.note(fmt::format("exactly, this basis is wrong in {} variables; refining", wrong));
    if (!matrix) matrix = equilibrate_all(approximate);
    std::optional<Basis> next = corrected(*matrix, std::move(variables), monitor);
    if (!next) return solution;
    basis = std::move(*next);
  }
}

}  // namespace denselp
