#include "core/cases/path_piece.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/proof/core_factor.hpp"
#include "core/proof/reach.hpp"
#include "core/verify/ray_enclosure.hpp"

namespace denselp {
namespace {

constexpr double kRoundingsOfAnAmount = 16;

Ball at(double t, Ball start, const Ball& rate) {
  start.add_product(t, rate);
  return start.closed();
}

double rounding_of(double number) {
  return kind_of(number) == NumberKind::exact ? 0 : kUnitRoundoff * std::abs(number);
}

// Bounds that meet at t may part, and the multiplier says which one holds the variable.
void choose_among_equal_bounds(const Model& model, const Direction& direction, double t,
                               Result& optimum) {
  const Index n = model.columns();
  for (Index k = 0; k < n + model.rows(); ++k) {
    BasisStatus& status = status_in(optimum.basis.value(), k);
    const auto [lower, upper] = direction.bounds_at(model, k, t);
    if (lower != upper || status == BasisStatus::basic) continue;
    const double multiplier = k < n ? optimum.reduced_costs[k] : optimum.duals[k - n];
    status = minimising_sign(model) * multiplier < 0 ? BasisStatus::upper : BasisStatus::lower;
  }
}

}  // namespace

bool ray_begins_at(double t, double blur, const Model& model, const Direction& direction,
                   const Solution& ray) {
  const bool is_conflict = ray.status == Status::infeasible;
  const Witness witness = is_conflict ? Witness::farkas : Witness::direction;
  const Balls entries =
      entries_of_proved_ray(model, witness, is_conflict ? ray.row_ray : ray.column_ray);
  long double amount = 0;
  double terms = 0;
  double rate = 0;  // zero for bounds that have crossed
  for (Index k = 0; k < (is_conflict ? entries.size() : model.columns()); ++k) {
    const double entry = entries[k].high;
    if (entry == 0) continue;
    const auto [lower, upper] = direction.bounds_at(model, k, t);
    const double datum =
        is_conflict ? (entry > 0 ? lower : upper)
                    : -minimising_sign(model) * std::fma(t, direction.cost[k], model.cost[k]);
    amount += static_cast<long double>(entry) * datum;
    terms += std::abs(entry * datum);
    rate += entry * (is_conflict ? (entry > 0 ? direction.lower : direction.upper)[k]
                                 : -minimising_sign(model) * direction.cost[k]);
  }
  const double rounding = kRoundingsOfAnAmount * kUnitRoundoff * terms;
  return amount >= -rounding && rounding < blur * rate;
}

std::optional<PathPiece> PathPiece::of(const Model& model, const Direction& direction, double t,
                                       Result optimum) {
  if (!direction.moves_costs) choose_among_equal_bounds(model, direction, t, optimum);
  std::optional<BasisSystem> system = BasisSystem::of(
      model.matrix, optimum.basis.value(), simplex_factoriser(parallel::AmbientCheckpoint::poll));
  if (!system) return std::nullopt;
  return PathPiece(model, direction, t, std::move(optimum), std::move(*system));
}

PathPiece::PathPiece(const Model& model, const Direction& direction, double t, Result optimum,
                     BasisSystem system)
    : model_(&model),
      direction_(&direction),
      t_(t),
      optimum_(std::move(optimum)),
      system_(std::move(system)) {
  direction.moves_costs ? range_costs() : range_bounds();
}

void PathPiece::range_costs() {
  const Model& model = *model_;
  const Index n = model.columns();
  const auto multipliers_for = [&](std::vector<double> costs) {
    costs.resize(n + model.rows());
    for (double& cost : costs) cost *= minimising_sign(model);
    Balls entries = system_.prices(costs);
    for (Index j = 0; j < n; ++j) entries.set(j, Ball{costs[j]}.minus(entries[j]));
    return entries;
  };
  at_zero_ = multipliers_for(model.cost);
  rates_ = multipliers_for(direction_->cost);
  for (Index j = 0; j < n; ++j) {
    objective_.add_product(model.cost[j], {optimum_.values[j]});
    slope_.add_product(direction_->cost[j], {optimum_.values[j]});
  }
  objective_ = objective_.closed();
  slope_ = slope_.closed();

  const std::vector<double> noise = noise_in(rates_, Witness::farkas, direction_->cost);
  for (Index k = 0; k < rates_.size(); ++k) {
    const auto [least, most] = limits_of(model, &basis(), Witness::multipliers, k);
    if (least == 0) keep_nonnegative(k, at_zero_[k], rates_[k], noise[k]);
    if (most == 0) keep_nonnegative(k, -at_zero_[k], -rates_[k], noise[k]);
  }
}

void PathPiece::range_bounds() {
  const Model& model = *model_;
  std::vector<double> bounds(model.columns() + model.rows());
  std::vector<double> moves(bounds.size());
  for (Index k = 0; k < std::ssize(moves); ++k) {
    const BasisStatus status = status_in(basis(), k);
    if (status != BasisStatus::lower && status != BasisStatus::upper) continue;
    bounds[k] = bound_at(model, k, status);
    moves[k] = (status == BasisStatus::lower ? direction_->lower : direction_->upper)[k];
  }
  at_zero_ = system_.values(bounds);
  rates_ = system_.values(moves);
  objective_ = objective_of(model, at_zero_);
  slope_ = objective_of(model, rates_);

  const std::vector<double> noise = noise_in(rates_, Witness::direction, moves);
  for (Index k = 0; k < rates_.size(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    const auto noise_beside = [&](double move) { return noise[k] + 4 * rounding_of(move); };
    if (const double move = direction_->lower[k]; std::isfinite(lower))
      keep_nonnegative(k, at_zero_[k].minus({lower}), rates_[k].minus({move}), noise_beside(move));
    if (const double move = direction_->upper[k]; std::isfinite(upper)) {
      keep_nonnegative(k, Ball{upper}.minus(at_zero_[k]), Ball{move}.minus(rates_[k]),
                       noise_beside(move));
    }
  }
}

// The solve has proved the basis at t, so a slack that is negative there is a tie.
void PathPiece::keep_nonnegative(Index k, const Ball& slack, const Ball& rate, double noise) {
  if (std::abs(rate.high) <= rate.radius + noise) return;
  const double zero_at = -slack.high / rate.high + 0.0;
  if (rate.high > 0 && std::min(zero_at, t_) > lower_.t)
    lower_ = {std::min(zero_at, t_), k, rate.high};
  if (rate.high < 0 && std::max(zero_at, t_) < upper_.t)
    upper_ = {std::max(zero_at, t_), k, rate.high};
}

// `own` holds the data that the witness has besides the model's.
std::vector<double> PathPiece::noise_in(const Balls& entries, Witness witness,
                                        const std::vector<double>& own) const {
  std::vector<double> radii =
      radii_of(inexactness_of(*model_, Rounding(*model_), witness, centres_of(entries)),
               NumberKind::decimal);
  for (std::size_t k = 0; k < own.size(); ++k) radii[k] += rounding_of(own[k]);
  std::vector<double> noise = reach_of(&system_, witness, radii);
  const bool is_rate = witness == Witness::farkas || witness == Witness::direction;
  const double share =
      is_rate ? std::min(1.0, threshold::kIllConditioned / system_.condition()) : 1;
  for (double& entry : noise) entry *= kRoundingsExcused * share;
  return noise;
}

Balls PathPiece::entries_at(double t) const {
  Balls entries(rates_.size());
  for (Index k = 0; k < entries.size(); ++k) entries.set(k, at(t, at_zero_[k], rates_[k]));
  return entries;
}

double PathPiece::blur_of(const End& end) const {
  if (end.variable < 0) return 0;
  const Witness witness = direction_->moves_costs ? Witness::multipliers : Witness::point;
  const Balls entries = entries_at(end.t);
  return (noise_in(entries, witness, {})[end.variable] + entries[end.variable].radius) /
         std::abs(end.rate);
}

double PathPiece::objective_at(double t) const {
  return likeliest(at(t, objective_, slope_).minus({-model_->offset}));
}

Breakpoint PathPiece::breakpoint_at(double t) const {
  const Model& model = *model_;
  const Index n = model.columns();
  Breakpoint point{t, optimum_, likeliest(slope_), optimum_.verification.grade};
  Solution& solution = point.solution;
  if (t == t_) return point;
  solution.objective = objective_at(t);
  const Balls entries = entries_at(t);
  if (direction_->moves_costs) {
    for (Index k = 0; k < entries.size(); ++k) {
      (k < n ? solution.reduced_costs[k] : solution.duals[k - n]) =
          minimising_sign(model) * likeliest(entries[k]) + 0.0;
    }
    return point;
  }
  for (Index j = 0; j < n; ++j) {
    const auto [lower, upper] = direction_->bounds_at(model, j, t);
    solution.values[j] = std::max(lower, std::min(likeliest(entries[j]), upper));
  }
  solution.activities = activities_at(model.matrix, solution.values);
  return point;
}

}  // namespace denselp
