#include "core/methods/barrier/barrier.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/methods/barrier/undecided_part.hpp"

namespace denselp {
namespace {

constexpr Index kFewViolators = 4;

std::optional<Iterate> resumed_iterate(const Program& program, const Segments& segments,
                                       const Monitor& monitor) {
  const Snapshot* const snapshot = monitor.resumed();
  if (snapshot == nullptr || !snapshot->interior) return std::nullopt;
  const auto& [values, prices, slacks, multipliers] = snapshot->interior->vectors;
  const auto are_pairs = [&](const std::vector<double>& halves) {
    return std::ssize(halves) == segments.pairs() &&
           std::ranges::all_of(halves, [](double x) { return x > 0; });
  };
  if (snapshot->interior->program != fingerprint(program) ||
      std::ssize(values) != program.variables() || prices.size() != values.size() ||
      !are_pairs(slacks) || !are_pairs(multipliers)) {
    monitor.note("the checkpoint is of another working form; the barrier starts afresh");
    return std::nullopt;
  }
  return Iterate{{{values, prices}}, {slacks, multipliers}};
}

}  // namespace

Barrier::Barrier(const Program& program, const EliminationPlan& plan,
                 const BarrierSettings& settings, Monitor& monitor)
    : program_(program),
      plan_(plan),
      settings_(settings),
      monitor_(monitor),
      segments_(program, plan.sparse_rows),
      shrinks_from_(threshold::kBarrierShrinksFrom) {
  std::vector<double> weights;
  segments_.describe_centre(best_.point.at, weights);
}

void Barrier::start() {
  follower_.emplace(program_, plan_, segments_, settings_.tolerance, monitor_.checkpoint());
  std::optional<Iterate> given = std::move(start_of_part_);
  if (settings_.is_feasible_at_zero) {
    const std::vector<double> zeros(program_.variables());
    given = Iterate{{{zeros, zeros}}, segments_.centred_at_zero()};
  } else if (settings_.values_at) {
    given = resumed_iterate(program_, segments_, monitor_);
  }
  given ? follower_->start_from(std::move(*given)) : follower_->start();
}

bool Barrier::advance(double work) {
  const double until = monitor_.work() + work;
  try {
    const auto interruptible = monitor_.ambient_checkpoint();
    if (!follower_) start();
    while (iterate()) {
      if (monitor_.work() >= until) return false;
    }
    if (best_.status == Status::optimal) return true;
    best_.ray = std::move(ray_.direction);
    if (!best_.ray.empty()) best_.status = kFoundRay;
  } catch (const Stopped& stopped) {
    best_.status = stopped.status;
    if (follower_ && !point().at[kPrimal].empty()) keep_snapshot();
  }
  return true;
}

// False where no other iteration follows.
bool Barrier::iterate() {
  const KktErrors errors = measure();
  const double error = error_of(errors);
  if (!std::isfinite(error) || iteration_ == threshold::kMaxBarrierIterations) return false;
  if (is_done(error)) {
    best_ = {{Status::optimal, point()}, error};
    return false;
  }
  since_best_ = has_gained(errors, error) ? 0 : since_best_ + 1;
  if (error < best_.error) best_.point = point(), best_.error = error;
  if (since_best_ > patience()) return false;
  // A part that lacks lines which it needs shows that in its first steps.
  const double infeasibility = std::ranges::max(errors.infeasibility);
  if (!is_whole_ && infeasibility > std::max(infeasibility_due_, errors.gap / 10)) return false;
  infeasibility_due_ =
      threshold::kLeastFallInAPart * (iteration_ == 0 ? infeasibility : infeasibility_due_);
  if (is_whole_ && since_best_ >= threshold::kBarrierStallBeforeEmbedding &&
      best_.error > threshold::kNearOptimum)
    follower_->embed();
  if (iteration_ > 0 && error < shrinks_from_ && finishes_on_a_part(error)) {
    best_.status = Status::optimal;
    return false;
  }

  if (monitor_.snapshot_due()) keep_snapshot();
  monitor_.count(Method::barrier);
  monitor_.spend(plan_.iteration_work);
  ++iteration_;
  follower_->step();
  return !(settings_.accepts_ray && finds_ray());
}

KktErrors Barrier::measure() {
  const KktErrors errors = follower_->measure();
  if (monitor_.report_due())
    monitor_.report("barrier", errors.objective, std::ranges::max(errors.infeasibility));
  return errors;
}

double Barrier::error_of(const KktErrors& errors) const {
  return settings_.seeks_feasible && std::isfinite(errors.gap)
             ? errors.infeasibility[*settings_.seeks_feasible]
             : errors.largest();
}

// Whether an error that still matters is a tenth below its least so far. The largest alone may
// rise for a long time, as the objective passes zero.
bool Barrier::has_gained(const KktErrors& errors, double error) {
  const std::array now{errors.infeasibility[kPrimal], errors.infeasibility[kDual], errors.gap};
  bool has_any = false;
  for (std::size_t e = 0; e < now.size(); ++e) {
    if (!(now[e] < 0.9 * least_errors_[e])) continue;
    least_errors_[e] = now[e];
    has_any = has_any || now[e] >= 1e-3 * error;
  }
  return has_any;
}

int Barrier::patience() const {
  const bool has_a_way_on = settings_.precedes_crossover || !program_.curvature.empty();
  const double enough = has_a_way_on ? threshold::kNearOptimum : kDefaultTolerance;
  return !is_whole_ || best_.error < enough ? threshold::kBarrierPatienceWithAWayOn
                                            : threshold::kBarrierPatience;
}

bool Barrier::is_done(double error) const {
  if (!settings_.precedes_crossover)
    return error <= settings_.tolerance && settings_.suffices(point());
  return error <= threshold::kLeastBarrierError ||
         (error <= threshold::kNearOptimum && undecided() <= few_lines());
}

// Whose pivots take less than an iteration.
Index Barrier::few_lines() const { return program_.rows() / threshold::kRowsForAnUndecidedLine; }

// At a plain partition each weight is near the mean product, or near its inverse.
Index Barrier::undecided() const {
  const double edge = std::cbrt(follower_->mean_product());
  return std::ranges::count_if(follower_->segments().weights(),
                               [&](double weight) { return weight > edge && weight * edge < 1; });
}

// Where the part fails, or its optimum is not nearly the whole's, the whole goes on as it was.
bool Barrier::finishes_on_a_part(double error) {
  if (!settings_.precedes_crossover || plan_.kept_rows == 0 || follower_->is_embedded())
    return false;
  const std::optional<UndecidedPart> part = UndecidedPart::of(program_, plan_, *follower_);
  if (!part) return false;
  const EliminationPlan plan = EliminationPlanner(part->program().matrix.unscaled).plan(false);
  const BarrierSettings settings{.tolerance = settings_.tolerance, .precedes_crossover = true};
  Barrier inner(part->program(), plan, settings, monitor_);
  inner.is_whole_ = false;
  inner.start_of_part_ = part->start(*follower_, inner.segments_);
  inner.advance(kInfinity);
  const InteriorAnswer found = inner.take_answer();
  if (was_stopped(found.status)) throw Stopped{found.status};
  shrinks_from_ = error / 10;
  if (found.status != Status::optimal &&
      !(found.error <= std::min(settings_.tolerance / 100, error)))
    return false;
  UndecidedPart::Lifted lifted = part->lift(found.point);
  if (lifted.violators > kFewViolators + few_lines()) return false;
  best_.point = std::move(lifted.point);
  best_.error = found.error;
  return true;
}

// Keeps the cleanest so far. True where no cleaner one is needed.
bool Barrier::finds_ray() {
  for (const Space space : {kPrimal, kDual}) {
    for (const Coordinates* const direction : {&follower_->last_step(), &point().at}) {
      NearRay ray = ray_near(program_, follower_->system(), follower_->segments().weights(), space,
                             (*direction)[space], settings_.accepts_ray);
      // A large point may only have large units.
      if (ray.is_suspected && direction != &point().at && !std::exchange(has_suspected_ray_, true))
        follower_->embed();
      if (ray.violation >= ray_.violation) continue;
      ray_ = std::move(ray);
      best_.ray_space = space;
      if (ray_.violation <= NearRay::kClean) return true;
    }
  }
  return false;
}

void Barrier::keep_snapshot() {
  if (!settings_.values_at || !monitor_.keeps_snapshots()) return;
  const auto& [at, pairs, residual] = follower_->iterate();
  monitor_.keep({.interior = {{fingerprint(program_),
                               {at.at[kPrimal], at.at[kDual], pairs[kPrimal], pairs[kDual]}}},
                 .values = settings_.values_at(at)});
}

InteriorAnswer solve_by_barrier(const Program& program, const EliminationPlan& plan,
                                const BarrierSettings& settings, Monitor& monitor) {
  Barrier barrier(program, plan, settings, monitor);
  barrier.advance(kInfinity);
  return barrier.take_answer();
}

}  // namespace denselp
