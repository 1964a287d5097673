#include "core/methods/barrier/path_follower.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr int kMaxRefinements = 4;
// Gondzio's correctors keep the products within this factor of their target.
constexpr double kCentralBand = 10;
constexpr double kNearlyFeasible = 1;
constexpr double kFallOfKappaToLeave = 0.3;

double largest(std::span<const double> x) {
  return parallel::largest_magnitude(std::ssize(x), x.data());
}

// To the first entries of y.
void add(double factor, const std::vector<double>& x, std::vector<double>& y) {
  parallel::for_ranges(std::ssize(x), 2, [&](Range range) {
    parallel::add_scaled(range.size(), factor, x.data() + range.begin, y.data() + range.begin);
  });
}

}  // namespace

void PathFollower::Direction::add(double factor, const Direction& more) {
  for (const Space space : {kPrimal, kDual}) {
    denselp::add(factor, more.at[space], at[space]);
    denselp::add(factor, more.pairs[space], pairs[space]);
    scale[space] += factor * more.scale[space];
  }
  denselp::add(factor, more.price_error, price_error);
}

PathFollower::PathFollower(const Program& program, const EliminationPlan& plan,
                           const Segments& segments, double tolerance,
                           const parallel::Checkpoint& checkpoint)
    : program_(program),
      segments_(segments),
      system_(program.matrix, plan, checkpoint),
      tolerance_(tolerance),
      change_(segments_.pairs()) {}

void PathFollower::start() {
  Coordinates centre;
  std::vector<double> weights;
  segments_.describe_centre(centre, weights);
  const std::vector<double> no_residual(program_.rows());
  system_.factor(weights);
  NewtonStep fit{{centre[kPrimal]}};
  system_.solve(no_residual, {}, fit);
  Iterate first;
  first.point.at[kPrimal] = fit.at[kPrimal];
  for (Index k = 0; k < program_.variables(); ++k)
    fit.at[kPrimal][k] = -weights[k] * centre[kDual][k];
  system_.solve(no_residual, {}, fit);
  first.point.at[kDual] = std::move(fit.at[kDual]);
  add(1, fit.price_error, first.point.at[kDual]);
  first.pairs = segments_.start_from(first.point.at);
  segments_.set_values(first.pairs, first.point.at[kPrimal]);
  start_from(std::move(first));
}

void PathFollower::start_from(Iterate iterate) {
  if (iterate.residual.empty())
    iterate.residual =
        system_.residual(std::vector<double>(program_.rows()), iterate.point.at[kPrimal]);
  at_ = std::move(iterate);
}

template <class Body>
void PathFollower::for_pairs(const Body& body) const {
  parallel::for_each_index(segments_.pairs(), kWorkOfAPair, body);
}

double PathFollower::mean_of(double total) const {
  return total /
         static_cast<double>(std::max<Index>(1, segments_.pairs() + (is_embedded() ? 1 : 0)));
}

KktErrors PathFollower::measure() {
  const std::vector<double>& values = at_.point.at[kPrimal];
  const double gap =
      parallel::dot(segments_.pairs(), at_.pairs[kPrimal].data(), at_.pairs[kDual].data());
  mean_product_ = segments_.pairs() > 0 ? mean_of(gap + kappa_) : 1e-6;
  KktErrors errors{program_.objective(values),
                   segments_.linearise(at_.pairs, at_.point.at, mean_product_), kInfinity};
  price_error_ = errors.infeasibility[kDual];
  errors.infeasibility[kPrimal] =
      std::max(errors.infeasibility[kPrimal],
               largest(at_.residual) / (1 + largest(std::span(values).last(program_.rows()))));
  infeasibility_ = std::ranges::max(errors.infeasibility);
  if (std::isfinite(errors.objective + gap + price_error_) &&
      parallel::all_finite(program_.rows(), at_.residual.data()))
    errors.gap = gap / (1e-2 + std::abs(errors.objective));
  return errors;
}

void PathFollower::step() {
  if (const std::optional<Need> need = std::exchange(needs_precision_, std::nullopt))
    system_.raise_precision(*need);
  do {
    system_.factor(segments_.weights());
    if (is_embedded()) find_step_per_tau();
    const double target = predict_and_correct();
    for (int c = 0; c < most_correctors() && centre(target); ++c) continue;
  } while (!refine() && system_.raise_precision(Need::accuracy));
  move();
}

// The step that changes the products by `change_`, and removes that share of the errors.
void PathFollower::solve_at_fixed_tau(double share, std::span<const double> residual,
                                      std::span<const double> price_error,
                                      Direction& direction) const {
  segments_.right_side(change_, share, direction.at[kPrimal]);
  system_.solve(residual, price_error, direction);
  segments_.recover(at_.pairs, change_, share, direction.at, direction.pairs);
  direction.scale = {};
}

std::vector<double> PathFollower::share_of_residual(double share) const {
  std::vector<double> part = at_.residual;
  for (double& entry : part) entry *= share;
  return part;
}

// The same, where tau kappa changes by `scale_change` too.
void PathFollower::solve(double share, double scale_change, Direction& direction) const {
  solve_at_fixed_tau(share, share_of_residual(share), {}, direction);
  if (!is_embedded()) return;
  const double gap = segments_.duality_gap(direction.pairs, direction.at);
  direction.add((share * gap_error_ + scale_change + gap) / gap_per_tau_, per_tau_);
  direction.scale[kDual] += scale_change;
}

// How the point must move with tau, so that no error and no product changes.
void PathFollower::find_step_per_tau() {
  for_pairs([&](Index p) { change_[p] = -2 * at_.pairs[kPrimal][p] * at_.pairs[kDual][p]; });
  solve_at_fixed_tau(1, at_.residual, {}, per_tau_);
  for (const Space space : {kPrimal, kDual}) {
    add(1, at_.point.at[space], per_tau_.at[space]);
    add(1, at_.pairs[space], per_tau_.pairs[space]);
  }
  per_tau_.scale = {1, -kappa_};
  gap_error_ = kappa_ + segments_.duality_gap(at_.pairs, at_.point.at);
  gap_per_tau_ = kappa_ + std::abs(segments_.duality_gap(per_tau_.pairs, per_tau_.at));
}

// Each space has a tau of its own during a step.
void PathFollower::find_lengths(Direction& direction) const {
  for (const Space space : {kPrimal, kDual}) {
    const double fall = parallel::steepest_fall(segments_.pairs(), at_.pairs[space].data(),
                                                direction.pairs[space].data());
    const double of_kappa = space == kDual && is_embedded() ? -direction.scale[kDual] / kappa_ : 0;
    direction.length[space] = 1 / std::max({1.0, fall, -direction.scale[kPrimal], of_kappa});
  }
  // A curvature ties the prices to the values, so both go equally far. Far from feasibility,
  // the error of unequal steps is the lesser one.
  if (!program_.curvature.empty() && infeasibility_ < kNearlyFeasible)
    direction.length.fill(std::ranges::min(direction.length));
}

double PathFollower::product_after(const Direction& direction, std::array<double, 2> length,
                                   Index p) const {
  return (at_.pairs[kPrimal][p] + length[kPrimal] * direction.pairs[kPrimal][p]) *
         (at_.pairs[kDual][p] + length[kDual] * direction.pairs[kDual][p]);
}

double PathFollower::scale_product_after(const Direction& direction,
                                         std::array<double, 2> length) const {
  return (1 + length[kPrimal] * direction.scale[kPrimal]) *
         (kappa_ + length[kDual] * direction.scale[kDual]);
}

// Returns the product that the step aims at.
double PathFollower::predict_and_correct() {
  for_pairs([&](Index p) { change_[p] = -at_.pairs[kPrimal][p] * at_.pairs[kDual][p]; });
  solve(1, -kappa_, trial_);
  find_lengths(trial_);
  double predicted = scale_product_after(trial_, trial_.length);
  for (Index p = 0; p < segments_.pairs(); ++p)
    predicted += product_after(trial_, trial_.length, p);
  // Products far below the infeasibility would leave no room to remove it.
  const double least = std::clamp(1e-2 * infeasibility_ / mean_product_, 1e-6, 0.1);
  const double centring = std::clamp(std::pow(mean_of(predicted) / mean_product_, 3), least, 0.9);
  const double target = centring * mean_product_;

  // After a short predictor its second-order term would overshoot.
  const double trust = std::min(1.0, 10 * std::min(trial_.length[kPrimal], trial_.length[kDual]));
  for_pairs([&](Index p) {
    change_[p] += target - trust * trial_.pairs[kPrimal][p] * trial_.pairs[kDual][p];
  });
  share_ = is_embedded() ? 1 - centring : 1;
  solve(share_, target - kappa_ - trust * trial_.scale[kPrimal] * trial_.scale[kDual], step_);
  find_lengths(step_);
  return target;
}

// They gain most after a short step.
int PathFollower::most_correctors() const {
  const bool is_short = step_.length[kPrimal] + step_.length[kDual] < 1;
  return std::min(4, 1 + static_cast<int>(std::log2(1 + system_.solves_per_factor()))) +
         (is_short ? 4 : 0);
}

// One of Gondzio's correctors. False once another is not worth its solve.
bool PathFollower::centre(double target) {
  const auto total = [](const Direction& d) { return d.length[kPrimal] + d.length[kDual]; };
  if (total(step_) > 1.8) return false;
  std::array<double, 2> wanted{};
  for (const Space space : {kPrimal, kDual})
    wanted[space] = std::min(1.0, 1.2 * step_.length[space] + 0.15);
  const auto into_band = [&](double product) {
    return std::max(std::clamp(product, target / kCentralBand, target * kCentralBand) - product,
                    -target * kCentralBand);
  };
  for_pairs([&](Index p) { change_[p] = into_band(product_after(step_, wanted, p)); });
  solve(0, into_band(scale_product_after(step_, wanted)), trial_);
  trial_.add(1, step_);
  find_lengths(trial_);
  const double gain = total(trial_) - total(step_);
  if (gain > 0) std::swap(trial_, step_);
  return gain > 0.03 * total(step_);
}

// Iterative refinement of the step's inexact equations. False if they stay too inexact.
bool PathFollower::refine() {
  const double floor = std::max(1e-3 * std::min(mean_product_, 1.0), 1e-2 * tolerance_);
  const double for_values = std::max(floor, 1e-2 * largest(at_.residual));
  const double for_prices = std::max(floor, 1e-2 * price_error_);
  const auto excess_of = [&](std::span<const double> of_values, const Direction& direction) {
    return std::max(largest(of_values) / for_values, largest(direction.price_error) / for_prices);
  };
  step_error_ = system_.residual(share_of_residual(share_), step_.at[kPrimal]);
  double excess = excess_of(step_error_, step_);
  std::ranges::fill(change_, 0);
  int passes = 0;
  for (; excess > 1 && passes < kMaxRefinements; ++passes) {
    solve_at_fixed_tau(0, step_error_, step_.price_error, trial_);
    std::vector<double> error = system_.residual(step_error_, trial_.at[kPrimal]);
    const double left = excess_of(error, trial_);
    if (!(left < 0.9 * excess)) break;
    std::ranges::fill(step_.price_error, 0);
    step_.add(1, trial_);
    step_error_ = std::move(error);
    excess = left;
  }
  if (passes > 0) find_lengths(step_);
  if (!(excess <= 10)) return false;
  // A step that nearly passes is not worth a second factorisation.
  if (excess > 1 || passes > 1 + system_.solves_per_factor() / 4) needs_precision_ = Need::speed;
  return true;
}

void PathFollower::move() {
  const double shortest = std::min(step_.length[kPrimal], step_.length[kDual]);
  const double share = std::min(0.95 + 0.05 * shortest, 0.9999);
  add(1, step_.price_error, step_.at[kDual]);
  std::array<double, 2> tau{};
  for (const Space space : {kPrimal, kDual}) {
    const double length = share * step_.length[space];
    add(length, step_.pairs[space], at_.pairs[space]);
    add(length, step_.at[space], at_.point.at[space]);
    assert(std::ranges::none_of(at_.pairs[space], [](double x) { return x < 0; }));
    tau[space] = 1 + length * step_.scale[kPrimal];
    if (!is_embedded()) continue;
    for (double& entry : at_.pairs[space]) entry /= tau[space];
    for (double& entry : at_.point.at[space]) entry /= tau[space];
  }
  kappa_ = (kappa_ + share * step_.length[kDual] * step_.scale[kDual]) / tau[kDual];
  if (kappa_ < kFallOfKappaToLeave * first_kappa_) kappa_ = 0;
  const double length = share * step_.length[kPrimal];
  for (Index i = 0; double& entry : at_.residual)
    entry = (entry + length * (step_error_[i++] - share_ * entry)) / tau[kPrimal];
}

}  // namespace denselp
