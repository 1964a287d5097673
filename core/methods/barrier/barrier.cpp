#include "core/methods/barrier/barrier.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>
#include <utility>

#include "core/control/thresholds.hpp"
#include "core/methods/barrier/distributed_equations.hpp"
#include "core/methods/barrier/normal_equations.hpp"
#include "core/methods/barrier/schur_system.hpp"
#include "core/methods/barrier/segments.hpp"
#include "core/methods/barrier/sparse_equations.hpp"
#include "core/program/ray_quality.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr int kMaxRefinements = 4;
// Gondzio's correctors keep the products within this factor of their target.
constexpr double kCentralBand = 10;

double largest(std::span<const double> x) {
  return parallel::largest_magnitude(std::ssize(x), x.data());
}

void add(double factor, const std::vector<double>& x, std::vector<double>& y) {
  parallel::for_ranges(std::ssize(x), 2, [&](Range range) {
    parallel::add_scaled(range.size(), factor, x.data() + range.begin, y.data() + range.begin);
  });
}

struct Direction {
  void add(const Direction& more) {
    for (const Space space : {kPrimal, kDual}) {
      denselp::add(1, more.at[space], at[space]);
      denselp::add(1, more.pairs[space], pairs[space]);
    }
  }

  Coordinates at;
  Pairs pairs;
  std::array<double, 2> length{};  // that each space can go, at most one
};

std::unique_ptr<NewtonSystem> newton_system(const ScaledMatrix& matrix,
                                            const BarrierSettings& settings, Monitor& monitor) {
  if (settings.form == NewtonForm::distributed)
    return std::make_unique<DistributedEquations>(matrix, monitor.checkpoint());
  const parallel::AmbientCheckpoint interruptible(monitor.checkpoint());
  if (settings.form == NewtonForm::sparse)
    return std::make_unique<SparseEquations>(matrix, monitor.checkpoint());
  if (auto border = settings.form == NewtonForm::bordered ? SparseBorder::find(matrix.unscaled)
                                                          : std::nullopt) {
    return std::make_unique<SchurSystem>(matrix, std::move(*border), monitor.checkpoint());
  }
  return std::make_unique<NormalEquations>(matrix, monitor.checkpoint());
}

class Barrier {
 public:
  Barrier(const Program& program, const BarrierSettings& settings, Monitor& monitor)
      : program_(program),
        settings_(settings),
        monitor_(monitor),
        segments_(program.curves),
        no_residual_(program.rows()),
        change_(segments_.pairs()) {}

  InteriorAnswer run() {
    segments_.describe_centre(best_.point.at, start_weights_);
    try {
      equations_ = newton_system(program_.matrix, settings_, monitor_);
      if (!resume()) start();
      best_.status = iterate();
    } catch (const Stopped& stopped) {
      best_.status = stopped.status;
      if (was_stopped(stopped.status) && !residual_.empty()) keep_snapshot();
    }
    return std::move(best_);
  }

 private:
  Status iterate() {
    for (int iteration = 0, since_best = 0; iteration < threshold::kMaxBarrierIterations;
         ++iteration) {
      const double error = kkt_error();
      if (!std::isfinite(error)) break;
      if (error <= settings_.tolerance && settings_.suffices(point_)) {
        best_.point = std::move(point_);
        best_.error = error;
        return Status::optimal;
      }
      since_best = error < 0.9 * best_.error ? 0 : since_best + 1;
      if (error < best_.error) best_.point = point_, best_.error = error;
      if (since_best > (best_.error < threshold::kBarrierIsClose
                            ? threshold::kBarrierPatienceWhenClose
                            : threshold::kBarrierPatience))
        break;

      if (monitor_.snapshot_due()) keep_snapshot();
      monitor_.count(Method::barrier);
      find_step();
      if (finds_ray()) return kFoundRay;
      move();
    }
    return Status::numerical_failure;
  }

  // The points nearest to the curves' centres that satisfy the equations.
  void start() {
    const Coordinates& centre = best_.point.at;
    equations_->factor(start_weights_);
    Coordinates fit{centre[kPrimal]};
    equations_->solve(no_residual_, fit);
    point_.at[kPrimal] = fit[kPrimal];
    for (Index k = 0; k < program_.variables(); ++k)
      fit[kPrimal][k] = -start_weights_[k] * centre[kDual][k];
    equations_->solve(no_residual_, fit);
    point_.at[kDual] = std::move(fit[kDual]);
    pairs_ = segments_.start_from(point_.at);
    segments_.set_values(pairs_, point_.at[kPrimal]);
    residual_ = equations_->residual(no_residual_, point_.at[kPrimal]);
  }

  void keep_snapshot() {
    if (!settings_.values_at || !monitor_.keeps_snapshots()) return;
    monitor_.keep(
        {.interior = {{fingerprint(program_),
                       {point_.at[kPrimal], point_.at[kDual], pairs_[kPrimal], pairs_[kDual]}}},
         .values = settings_.values_at(point_)});
  }

  bool resume() {
    const Snapshot* const snapshot = monitor_.resumed();
    if (snapshot == nullptr || !snapshot->interior || !settings_.values_at) return false;
    const auto& [values, prices, slacks, multipliers] = snapshot->interior->vectors;
    const auto are_pairs = [&](const std::vector<double>& halves) {
      return std::ssize(halves) == segments_.pairs() &&
             std::ranges::all_of(halves, [](double x) { return x > 0; });
    };
    if (snapshot->interior->program != fingerprint(program_) ||
        std::ssize(values) != program_.variables() || prices.size() != values.size() ||
        !are_pairs(slacks) || !are_pairs(multipliers)) {
      monitor_.note("the checkpoint is of another working form; the barrier starts afresh");
      return false;
    }
    point_.at = {values, prices};
    pairs_ = {slacks, multipliers};
    residual_ = equations_->residual(no_residual_, values);
    return true;
  }

  // Not for sums, which stay on one thread so that processes with different numbers of them agree.
  template <class Body>
  void for_pairs(const Body& body) const {
    parallel::for_each_index(segments_.pairs(), kWorkOfAPair, body);
  }

  double mean_of(double total) const {
    return total / static_cast<double>(std::max<Index>(1, segments_.pairs()));
  }

  double kkt_error() {
    const double gap =
        parallel::dot(segments_.pairs(), pairs_[kPrimal].data(), pairs_[kDual].data());
    mean_product_ = segments_.pairs() > 0 ? mean_of(gap) : 1e-6;
    const double price_error = segments_.linearise(pairs_, point_.at, mean_product_);
    const double value_error =
        largest(residual_) / (1 + largest(std::span(point_.at[kPrimal]).last(program_.rows())));
    const double objective = program_.objective(point_.at[kPrimal]);
    if (monitor_.report_due())
      monitor_.report("barrier", objective, std::max(value_error, price_error));
    if (!std::isfinite(objective + gap + price_error) ||
        !parallel::all_finite(program_.rows(), residual_.data()))
      return kInfinity;
    return std::max({value_error, price_error, gap / (1e-2 + std::abs(objective))});
  }

  // The step that changes the products by `change_`, and with `full` removes the residuals.
  void solve(bool full, std::span<const double> residual, Direction& direction) const {
    segments_.right_side(change_, full, direction.at[kPrimal]);
    equations_->solve(residual, direction.at);
    segments_.recover(pairs_, change_, full, direction.at[kDual], direction.pairs);
  }

  void find_lengths(Direction& direction) const {
    for (const Space space : {kPrimal, kDual}) {
      const double fall = parallel::steepest_fall(segments_.pairs(), pairs_[space].data(),
                                                  direction.pairs[space].data());
      direction.length[space] = 1 / std::max(1.0, fall);
    }
  }

  double product_after(const Direction& direction, std::array<double, 2> length, Index p) const {
    return (pairs_[kPrimal][p] + length[kPrimal] * direction.pairs[kPrimal][p]) *
           (pairs_[kDual][p] + length[kDual] * direction.pairs[kDual][p]);
  }

  void find_step() {
    for (;;) {
      equations_->factor(segments_.weights());
      const double target = predict_and_correct();
      const int correctors =
          std::min(4, 1 + static_cast<int>(std::log2(1 + equations_->solves_per_factor())));
      for (int c = 0; c < correctors && centre(target); ++c) continue;
      if (refine() || !equations_->raise_precision()) return;
    }
  }

  // Returns the product that the step aims at.
  double predict_and_correct() {
    for_pairs([&](Index p) { change_[p] = -pairs_[kPrimal][p] * pairs_[kDual][p]; });
    solve(true, residual_, trial_);
    find_lengths(trial_);
    double predicted = 0;
    for (Index p = 0; p < segments_.pairs(); ++p)
      predicted += product_after(trial_, trial_.length, p);
    const double target =
        mean_product_ * std::clamp(std::pow(mean_of(predicted) / mean_product_, 3), 1e-6, 0.9);

    // After a short predictor its second-order term would overshoot.
    const double trust = std::min(1.0, 10 * std::min(trial_.length[kPrimal], trial_.length[kDual]));
    for_pairs([&](Index p) {
      change_[p] += target - trust * trial_.pairs[kPrimal][p] * trial_.pairs[kDual][p];
    });
    solve(true, residual_, step_);
    find_lengths(step_);
    return target;
  }

  // One of Gondzio's correctors. False once another is not worth its solve.
  bool centre(double target) {
    const auto total = [](const Direction& d) { return d.length[kPrimal] + d.length[kDual]; };
    if (total(step_) > 1.8) return false;
    std::array<double, 2> wanted{};
    for (const Space space : {kPrimal, kDual})
      wanted[space] = std::min(1.0, 1.2 * step_.length[space] + 0.15);
    for_pairs([&](Index p) {
      const double product = product_after(step_, wanted, p);
      change_[p] =
          std::max(std::clamp(product, target / kCentralBand, target * kCentralBand) - product,
                   -target * kCentralBand);
    });
    solve(false, no_residual_, trial_);
    trial_.add(step_);
    find_lengths(trial_);
    const double gain = total(trial_) - total(step_);
    if (gain > 0) std::swap(trial_, step_);
    return gain > 0.03;
  }

  // Iterative refinement of the step's one inexact equation. False if it stays too inexact.
  bool refine() {
    const double allowed = std::max({1e-2 * largest(residual_), 1e-3 * std::min(mean_product_, 1.0),
                                     1e-2 * settings_.tolerance});
    step_error_ = equations_->residual(residual_, step_.at[kPrimal]);
    std::ranges::fill(change_, 0);
    int passes = 0;
    for (; largest(step_error_) > allowed && passes < kMaxRefinements; ++passes) {
      solve(false, step_error_, trial_);
      std::vector<double> error = equations_->residual(step_error_, trial_.at[kPrimal]);
      if (!(largest(error) < 0.9 * largest(step_error_))) break;
      step_.add(trial_);
      step_error_ = std::move(error);
    }
    if (passes > 0) find_lengths(step_);
    // A step that nearly passes is not worth a second factorisation.
    wants_precision_ = passes > 1 + equations_->solves_per_factor() / 4;
    if (largest(step_error_) <= allowed) return true;
    wants_precision_ = largest(step_error_) <= 10 * allowed;
    return wants_precision_;
  }

  bool finds_ray() {
    for (const Space space : {kPrimal, kDual}) {
      for (const std::vector<double>* direction : {&step_.at[space], &point_.at[space]}) {
        if (largest(*direction) < threshold::kMinRayLength) continue;
        const RayQuality quality = measure_ray(program_.curves, space, *direction);
        if (!quality.is_significant || quality.violation > 1e-12 ||
            !settings_.accepts_ray(space, *direction))
          continue;
        best_.ray = *direction;
        best_.ray_space = space;
        return true;
      }
    }
    return false;
  }

  void move() {
    const double shortest = std::min(step_.length[kPrimal], step_.length[kDual]);
    const double share = std::clamp(0.9 + 0.1 * shortest, 0.9, 0.9999);
    for (const Space space : {kPrimal, kDual}) {
      const double length = share * step_.length[space];
      add(length, step_.pairs[space], pairs_[space]);
      add(length, step_.at[space], point_.at[space]);
      assert(std::ranges::none_of(pairs_[space], [](double x) { return x < 0; }));
    }
    const double length = share * step_.length[kPrimal];
    for (Index i = 0; i < program_.rows(); ++i)
      residual_[i] += length * (step_error_[i] - residual_[i]);
    program_.derive_prices(equations_->inexact_prices(), point_.at[kDual]);
    if (std::exchange(wants_precision_, false)) equations_->raise_precision();
  }

  const Program& program_;
  const BarrierSettings& settings_;
  Monitor& monitor_;
  Segments segments_;
  std::unique_ptr<NewtonSystem> equations_;
  const std::vector<double> no_residual_;
  std::vector<double> start_weights_;

  Point point_;
  Pairs pairs_;
  std::vector<double> residual_;  // the rows' values less A x
  double mean_product_ = 0;

  std::vector<double> change_;
  Direction step_;
  Direction trial_;
  std::vector<double> step_error_;  // the residual that a whole step would leave
  bool wants_precision_ = false;
  InteriorAnswer best_;
};

}  // namespace

InteriorAnswer solve_by_barrier(const Program& program, const BarrierSettings& settings,
                                Monitor& monitor) {
  return Barrier(program, settings, monitor).run();
}

}  // namespace denselp
