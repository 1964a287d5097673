// Whether an answer is the right one under the rules of docs/proofs.md. It asks only the exact
// solver, and shares no code with the proof's own account of rounding.
//
// Where the meant model is known, its answer is right, and so is the stored doubles' if the two
// share their first digit. Otherwise the stored answer is right, and so is one that rounding can
// cause: the inexact numbers are shaken by a few roundings, and solved again.
#pragma once

#include "core/driver/solve_exactly.hpp"
#include "core/generate/blocks.hpp"
#include "core/model/properties.hpp"
#include "core/number/random_source.hpp"

namespace denselp::testing {

// Whether an `enclosed` or `exact` answer is false. The other grades speak of other models.
inline bool is_refuted(const Result& claim, const ExactResult& truth) {
  const Verification& verdict = claim.verification;
  if (verdict.grade == Grade::nearby) return !(verdict.change <= 1e-14);
  const bool has_optimum = truth.status == Status::optimal;
  if (verdict.grade >= Grade::enclosed && claim.status != truth.status) return true;
  return has_optimum && (truth.objective.value() < verdict.optimum_lower ||
                         truth.objective.value() > verdict.optimum_upper);
}

class Judge {
 public:
  // The model must outlive it.
  Judge(const Model& model, std::optional<ExactModel> meant)
      : model_(model), meant_(std::move(meant)) {}

  bool is_wrong(const Result& claim) {
    const Grade grade = claim.verification.grade;
    if (meant_ && !of_meant_) of_meant_ = solve_exactly(*meant_, {.basis = claim.basis});
    const bool is_meant = meant_ && agrees(claim, truth(), 1e-9);
    // The stored doubles of a long chain take long, and `nearby` says nothing of them.
    if (is_meant && grade == Grade::nearby) return is_refuted(claim, truth());
    if (!stored_) stored_ = solve_exactly(exactly(model_), {.basis = claim.basis});
    if (!stored_->verification.proved || is_refuted(claim, *stored_)) return true;
    if (is_meant || grade < Grade::nearby) return false;
    if (meant_ && !agrees(claim, truth(), 0.1)) return !is_conflict_beyond_rounding(claim);
    if (agrees(claim, *stored_, 1e-9)) return false;
    // Rounding may spoil the stored status in one part of a model, and leave the rest as stored.
    return (meant_ && stored_->status == truth().status) || !is_within_rounding(claim);
  }

  // After `is_wrong`.
  const ExactResult& truth() const { return of_meant_ ? *of_meant_ : stored_.value(); }

 private:
  static constexpr double kShake = 64 * 0x1p-53;

  static bool is_exact(double x) {
    return x == static_cast<float>(x) ||
           (std::abs(x) <= 0x1p53 && 1024 * x == std::trunc(1024 * x)) ||
           std::ldexp(x, 44 - std::ilogb(x)) == std::trunc(std::ldexp(x, 44 - std::ilogb(x)));
  }

  // An optimum of zero has only the size of its terms, and those at the meant point.
  bool agrees(const Result& claim, const ExactResult& truth, double share) const {
    if (claim.status != truth.status || claim.status != Status::optimal)
      return claim.status == truth.status;
    double terms = 0;
    for (Index j = 0; j < model_.columns() && meant_; ++j)
      terms +=
          std::abs(model_.cost[j]) *
          std::max(1.0,
                   std::abs(to_double(this->truth().values.empty() ? 0 : this->truth().values[j])));
    const double optimum = to_double(truth.objective.value());
    return std::abs(claim.objective.value() - optimum) <=
           share * std::abs(optimum) + (std::abs(optimum) < 1e-6 * terms ? 1e-12 * terms : 0);
  }

  Model shaken(RandomSource& random) const {
    const auto shake = [&](double x) {
      return is_exact(x) ? x : x * (1 + kShake * random.uniform(-1, 1));
    };
    Model model = model_;
    model.matrix =
        MatrixStorage::adopt(filled(model.rows(), model.columns(),
                                    [&](Index i, Index j) { return shake(model_.matrix(i, j)); }));
    for (double& cost : model.cost) cost = shake(cost);
    for (Index k = 0; k < model.columns() + model.rows(); ++k) {
      const auto [lower, upper] = bounds_of(model, k);
      const double moved = shake(lower);
      set_bounds(model, k, {moved, lower == upper ? moved : std::max(moved, shake(upper))});
    }
    return model;
  }

  // Each row gets the room that the rounding of its inexact terms at x gives.
  Model widened(const std::vector<double>& x, double share) const {
    Model model = model_;
    for (Index i = 0; i < model.rows(); ++i) {
      double room = 0;
      for (Index j = 0; j < model.columns(); ++j)
        room += is_exact(model.matrix(i, j)) ? 0 : share * std::abs(model.matrix(i, j) * x[j]);
      for (const double bound : {model.row_lower[i], model.row_upper[i]})
        room += is_exact(bound) ? 0 : share * std::abs(bound);
      model.row_lower[i] -= room;
      model.row_upper[i] += room;
    }
    return model;
  }

  // A sum that has cancelled is off by far more than its own rounding, and nothing shows that.
  bool is_conflict_beyond_rounding(const Result& claim) const {
    if (claim.status != Status::infeasible || stored_->status != Status::infeasible) return false;
    const Model roomy = widened(rounded(truth()).values, 8 * kShake);
    return solve_exactly(exactly(roomy)).status == Status::infeasible;
  }

  bool is_within_rounding(const Result& claim) {
    RandomSource random(1);
    while (shaken_.size() < 8) shaken_.push_back(solve_exactly(exactly(shaken(random))));
    std::vector<ExactResult> others = shaken_;
    for (const double room : {kShake, kShake / 8}) {
      if (!claim.values.empty())
        others.push_back(solve_exactly(exactly(widened(claim.values, room))));
    }
    Interval optima{kInfinity, -kInfinity};
    others.push_back(stored_.value());
    for (const ExactResult& other : others) {
      if (other.status != claim.status) continue;
      if (claim.status != Status::optimal) return true;
      const double optimum = to_double(other.objective.value());
      optima = {std::min(optima.lower, optimum), std::max(optima.upper, optimum)};
    }
    const double spread = optima.upper - optima.lower;
    // Where only rounding leaves an optimum at all, one of zero has no digits to keep.
    double costs = 0;
    for (const double cost : model_.cost) costs += std::abs(cost);
    const double least = stored_->status == Status::optimal ? 0 : kShake * costs;
    return spread >= 0 &&
           optima.distance_to(claim.objective.value()) <= std::max(4 * spread, least);
  }

  const Model& model_;
  std::optional<ExactModel> meant_;
  std::optional<ExactResult> stored_;
  std::optional<ExactResult> of_meant_;
  std::vector<ExactResult> shaken_;
};

}  // namespace denselp::testing
