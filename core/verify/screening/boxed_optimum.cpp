#include "core/verify/screening/boxed_optimum.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/rearranging.hpp"
#include "core/model/model_part.hpp"
#include "core/number/meaning.hpp"
#include "core/verify/conditions.hpp"
#include "core/verify/core_system.hpp"
#include "core/verify/screening/small_factor.hpp"
#include "core/verify/verify_valid.hpp"
#include "parallel/pricing/interval_scans.hpp"
#include "parallel/vector/compensated.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

using parallel::rounded_up;

constexpr double kLostToUnderflow = 0x1p-900;  // far more than any sum here can lose so

// A basic column or a loose row.
struct Dependent {
  // How far it surely is from its nearer bound, and negative where it may be past that.
  double room() const {
    const auto beyond = [](const Ball& x, double bound) {
      return std::isinf(bound) ? kInfinity : x.minus({bound}).lower();
    };
    const double below = beyond(value, bounds.lower);
    const double above = beyond(-value, -bounds.upper);
    return std::isnan(below) || std::isnan(above) ? -kInfinity : std::min(below, above);
  }

  Index variable;
  Interval bounds;
  Ball value;
  double reach;  // of rounding
};

struct EnclosedVertex {
  std::vector<Dependent> dependents;  // the basic columns come first
  Balls duals;                        // by row, in the model's own sense
  Ball objective;                     // without the offset
  double sensitivity = 0;
  // The nonbasic columns' sum, which a tight row has less its activity, and their cost.
  std::vector<double> rest;
  double cost_of_rest = 0;
};

class BoxedProof {
 public:
  BoxedProof(const Model& model, const MatrixByRows& matrix, BoxedLimits limits)
      : model_(model),
        matrix_(matrix),
        limits_(limits),
        sign_(minimising_sign(model)),
        mass_(rounded_up(parallel::mass_of(boxes_of(model)))),
        largest_cost_(parallel::largest_magnitude(model.columns(), model.cost.data())) {}

  std::optional<BoxedOptimum> run(const BoxedVertex& vertex, const StepInside& step_inside) const {
    const std::optional<EnclosedVertex> found = enclose(vertex);
    if (!found || !has_right_row_signs(vertex, found->duals)) return std::nullopt;
    const Ball objective = minimised(*found);
    Interval optimum{objective.minus({0, 0, gain_of_wrong_signs(vertex, found->duals)}).lower(),
                     objective.upper()};
    double robust = optimum.upper + found->sensitivity;  // whatever the rounding

    std::vector<Tie> ties;
    for (const Dependent& dependent : found->dependents) {
      if (!(dependent.room() >= -dependent.reach)) return std::nullopt;
      if (dependent.room() < dependent.reach) ties.push_back({dependent.variable, dependent.reach});
    }
    if (!ties.empty()) {
      const BoxedVertex* const inside = step_inside(ties);
      const std::optional<EnclosedVertex> inner = inside ? enclose_inner(*inside) : std::nullopt;
      const double share = inner ? share_of_the_way(*found, *inside, *inner) : kInfinity;
      if (!(share <= 1)) return std::nullopt;
      const double rise = std::max(0.0, minimised(*inner).minus(objective).upper());
      optimum.upper = objective.minus({0, 0, rounded_up(share * rise)}).upper();
      robust = minimised(*inner).upper() + inner->sensitivity;
    }
    const double size = std::abs(objective.high);
    if (!(optimum.upper - optimum.lower <= limits_.width * size &&
          robust - optimum.lower + found->sensitivity <= limits_.sensitivity * size))
      return std::nullopt;
    BoxedOptimum rounded = answer(vertex, *found, optimum);
    return is_fit_to_return(rounded) ? std::optional(std::move(rounded)) : std::nullopt;
  }

 private:
  // An offset may cancel the optimum's digits, and one huge box makes a real violation a tie.
  bool is_fit_to_return(const BoxedOptimum& found) const {
    const Verification& proof = found.verification;
    return proof.optimum_upper - proof.optimum_lower <=
               2 * limits_.width * std::abs(found.objective) &&
           proof.primal <= limits_.width && std::max(proof.dual, proof.gap) <= kDefaultTolerance;
  }

  Ball minimised(const EnclosedVertex& vertex) const {
    return sign_ > 0 ? vertex.objective : -vertex.objective;
  }

  // A compensated sum of n terms is off by 2^-53 of itself, and (n 2^-53)^2 of their magnitudes.
  Ball sum_of(const double* line, double largest, const BoxedVertex& vertex, double minus) const {
    const Index n = model_.columns();
    const double sum = parallel::dot_compensated({line, nullptr, n}, vertex.values.data(), minus);
    const double depth = 2 * kUnitRoundoff * static_cast<double>(n + 64);
    const double magnitudes = largest * mass_ + std::abs(minus);
    return {
        sum, 0,
        rounded_up(kUnitRoundoff * std::abs(sum) + depth * depth * magnitudes + kLostToUnderflow)};
  }

  double rounding_of(double size) const { return limits_.roundings * kUnitRoundoff * size; }
  // A sum near its bound is no smaller than that, so this covers the bound's rounding too.
  double rounding_of_row(Index i) const { return rounding_of(matrix_.largest_in(i) * mass_); }

  // The nonbasic values must lie within their bounds, which the callers check.
  std::optional<EnclosedVertex> enclose(const BoxedVertex& vertex) const {
    const std::vector<Index>& basic = vertex.kernel.columns;
    const std::vector<Index> tight = vertex.kernel.tight_rows();
    if (!std::isfinite(mass_) || std::ranges::any_of(picked(vertex.values, basic), std::identity()))
      return std::nullopt;
    const std::optional<CoreSystem> system =
        CoreSystem::of(MatrixStorage::adopt(matrix_.block(tight, basic)), factor_by_small_inverse);
    if (!system) return std::nullopt;

    const Index order = std::ssize(basic);
    EnclosedVertex found{.duals = Balls(model_.rows()), .rest = std::vector<double>(model_.rows())};
    Balls lacking(order);
    Balls roundings(order);
    Balls costs(order);
    for (Index p = 0; p < order; ++p) {
      const Index i = tight[p];
      lacking.set(p, -sum_of(matrix_.row(i), matrix_.largest_in(i), vertex, vertex.activities[i]));
      roundings.set(p, {0, 0, rounding_of_row(i)});
      costs.set(p, {model_.cost[basic[p]]});
      found.rest[i] = vertex.activities[i] - lacking[p].high;
    }
    const Balls values = system->solve(parallel::Op::plain, lacking);
    const Balls reach = system->solve(parallel::Op::plain, roundings);
    const Balls duals = system->solve(parallel::Op::transposed, costs);

    Ball objective = sum_of(model_.cost.data(), largest_cost_, vertex, 0);
    found.cost_of_rest = objective.high;
    found.sensitivity = rounding_of(largest_cost_ * mass_);
    for (Index p = 0; p < order; ++p) {
      const Index j = basic[p];
      const Interval bounds = bounds_of(model_, j);
      found.dependents.push_back(
          {j, bounds, values[p],
           reach[p].largest() + rounding_of(std::max(-bounds.lower, bounds.upper))});
      found.duals.set(tight[p], duals[p]);
      // Through the duals, an ill-conditioned kernel costs no digits.
      objective.add_product(lacking[p].high, duals[p]);
      objective.radius += lacking[p].radius * duals[p].largest() + kLostToUnderflow;
      found.sensitivity += duals[p].largest() * roundings[p].radius;
    }
    found.objective = objective.closed();

    for (Index i = 0; i < model_.rows(); ++i) {
      if (vertex.kernel.rows[i] != BasisStatus::basic) continue;
      Ball activity = sum_of(matrix_.row(i), matrix_.largest_in(i), vertex, 0);
      found.rest[i] = activity.high;
      double moved = rounding_of_row(i);
      for (Index p = 0; p < order; ++p) {
        activity.add_product(matrix_.row(i)[basic[p]], values[p]);
        moved += std::abs(matrix_.row(i)[basic[p]]) * reach[p].largest();
      }
      const Index variable = model_.columns() + i;
      found.dependents.push_back({variable, bounds_of(model_, variable), activity.closed(), moved});
    }
    return found;
  }

  std::optional<EnclosedVertex> enclose_inner(const BoxedVertex& vertex) const {
    Index outside = 0;
    for (Index j = 0; j < model_.columns(); ++j) {
      const double value = vertex.values[j];
      outside += model_.column_lower[j] <= value && value <= model_.column_upper[j] ? 0 : 1;
    }
    for (const Index j : vertex.kernel.columns)
      outside -= bounds_of(model_, j).distance_to(vertex.values[j]) > 0 ? 1 : 0;
    for (const Index i : vertex.kernel.tight_rows())
      outside += bounds_of(model_, model_.columns() + i).distance_to(vertex.activities[i]) > 0;
    std::optional<EnclosedVertex> found = outside == 0 ? enclose(vertex) : std::nullopt;
    const auto is_clear = [](const Dependent& one) { return one.room() >= one.reach; };
    return found && std::ranges::all_of(found->dependents, is_clear) ? found : std::nullopt;
  }

  // How far towards the inner vertex a point must lie to be surely feasible.
  double share_of_the_way(const EnclosedVertex& found, const BoxedVertex& inside,
                          const EnclosedVertex& inner) const {
    double share = 0;
    for (Dependent dependent : found.dependents) {
      const double violation = -dependent.room();
      if (violation <= 0) continue;
      const Index k = dependent.variable;
      const Index n = model_.columns();
      const auto same = std::ranges::find(inner.dependents, k, &Dependent::variable);
      dependent.value = same != inner.dependents.end()
                            ? same->value
                            : Ball{k < n ? inside.values[k] : inside.activities[k - n]};
      if (!(dependent.room() > 0)) return kInfinity;
      share = std::max(share, rounded_up(violation / dependent.room() + kLostToUnderflow));
    }
    return share;
  }

  bool has_right_row_signs(const BoxedVertex& vertex, const Balls& duals) const {
    return std::ranges::all_of(vertex.kernel.tight_rows(), [&](Index i) {
      const Ball dual = sign_ > 0 ? duals[i] : -duals[i];
      const bool is_lower = vertex.activities[i] == model_.row_lower[i];
      const bool is_upper = vertex.activities[i] == model_.row_upper[i];
      return model_.row_lower[i] <= model_.row_upper[i] &&
             ((is_lower && (is_upper || dual.lower() >= 0)) || (is_upper && dual.upper() <= 0));
    });
  }

  // At least what all nonbasic columns could gain by changing sides. Doubles screen out most.
  double gain_of_wrong_signs(const BoxedVertex& vertex, const Balls& duals) const {
    const Index m = model_.rows();
    std::vector<double> centres(m);
    std::vector<double> doubts(m);
    for (Index i = 0; i < m; ++i) {
      centres[i] = duals[i].high;
      doubts[i] = std::abs(duals[i].low) + duals[i].radius;
    }
    const double terms = largest_cost_ + matrix_.size_of_prices(centres);
    const double error = rounded_up(2 * kUnitRoundoff * static_cast<double>(m + 2) * terms +
                                    matrix_.size_of_prices(doubts) + kLostToUnderflow);
    if (!(terms < 1e300 && error < 1e300)) return kInfinity;

    std::vector<double> margins(model_.columns());
    matrix_.reduce(model_.cost, centres, margins);
    parallel::to_margins(boxes_of(model_), sign_, vertex.values.data(), margins.data());
    for (const Index j : vertex.kernel.columns) margins[j] = kInfinity;
    std::vector<Index> doubtful;
    parallel::collect_steps(margins.data(), -kInfinity, error, {0, model_.columns()}, doubtful);

    double gain = 0;
    for (const Index j : doubtful) {
      const auto [lower, upper] = bounds_of(model_, j);
      if (vertex.values[j] != lower && vertex.values[j] != upper) return kInfinity;
      Ball reduced{model_.cost[j]};
      for (Index i = 0; i < m; ++i) reduced.add_product(-matrix_.row(i)[j], duals[i]);
      reduced = reduced.closed();
      const double margin =
          ((vertex.values[j] == lower) == (sign_ > 0) ? reduced : -reduced).lower();
      if (!(margin >= 0)) gain += -margin * (upper - lower) + kLostToUnderflow;
    }
    return rounded_up(gain);
  }

  BoxedOptimum answer(const BoxedVertex& vertex, const EnclosedVertex& found,
                      Interval minimised_optimum) const {
    const std::vector<Index>& basic = vertex.kernel.columns;
    BoxedOptimum optimum{.objective = likeliest(found.objective.minus({-model_.offset}))};
    for (const Dependent& column : std::span(found.dependents).first(basic.size())) {
      const auto [lower, upper] = column.bounds;
      optimum.basic_values.push_back(
          std::clamp(likeliest(column.value, {lower, upper, 0}), lower, upper));
    }
    for (Index i = 0; i < model_.rows(); ++i)
      optimum.duals.push_back(likeliest(found.duals[i]) + 0.0);

    // The residuals are those of the basic columns, with the others' sum as one more.
    const std::vector<Index> rows = indices_below(model_.rows());
    Model part = vectors_of_part(model_, rows, basic);
    parallel::DenseMatrix entries(model_.rows(), std::ssize(basic) + 1);
    for (const Index i : rows) {
      for (Index p = 0; p < std::ssize(basic); ++p) entries(i, p) = matrix_.row(i)[basic[p]];
      entries(i, std::ssize(basic)) = found.rest[i];
    }
    part.matrix = MatrixStorage::adopt(std::move(entries));
    part.cost.push_back(found.cost_of_rest);
    Solution solution{.status = Status::optimal,
                      .objective = optimum.objective,
                      .values = optimum.basic_values,
                      .duals = optimum.duals};
    for (auto* const vector : {&part.column_lower, &part.column_upper, &solution.values})
      vector->push_back(1);
    const Interval stated = as_stated(model_, minimised_optimum);
    optimum.verification = with_residuals({.proved = true,
                                           .grade = Grade::enclosed,
                                           .optimum_lower = stated.lower,
                                           .optimum_upper = stated.upper},
                                          part, solution);
    return optimum;
  }

  const Model& model_;
  const MatrixByRows& matrix_;
  BoxedLimits limits_;
  double sign_;
  double mass_;  // at least the sum of the magnitudes of any point in the box
  double largest_cost_;
};

}  // namespace

std::vector<Index> BasisKernel::tight_rows() const {
  return indices_where(std::ssize(rows), [&](Index i) { return rows[i] != BasisStatus::basic; });
}

std::optional<BoxedOptimum> prove_boxed_optimum(const Model& model, const MatrixByRows& matrix,
                                                const BoxedVertex& vertex,
                                                const StepInside& step_inside, BoxedLimits limits) {
  return BoxedProof(model, matrix, limits).run(vertex, step_inside);
}

}  // namespace denselp
