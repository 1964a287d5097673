#include "core/methods/compact/compact_simplex.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "parallel/pricing/edge_norms.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

Index max_order_of(const DenseCopy& matrix) {
  return std::min({matrix.rows(), matrix.columns(), threshold::kMaxCompactKernel});
}

}  // namespace

CompactSimplex::CompactSimplex(const DenseCopy& matrix)
    : matrix_(matrix),
      basis_(matrix, max_order_of(matrix)),
      inverse_(basis_.inverse()),
      max_pivots_(threshold::kCompactPivotsPerKernelRow * (max_order_of(matrix) + 10)),
      scratch_(std::max(inverse_.max_slots(kPrimal), inverse_.max_slots(kDual))) {
  for (const Space space : {kPrimal, kDual}) lines_[space].resize(inverse_.max_slots(space));
}

Ending CompactSimplex::solve(const Model& model, Basis& basis, Monitor& monitor) {
  if (!basis_.load(model, basis)) return Ending::broke_down;
  may_pause_ = true;
  monitor.begin_stage({.form = SolveStage::Form::compact});
  Ending ending = Ending::stopped;
  try {
    monitor.check();
    ending = run(monitor);
  } catch (const Stopped&) {
    monitor.end_stage(SolveStage::End::stopped);
  }
  monitor.end_stage(stage_end_for(ending));
  basis_.store(basis);
  return ending;
}

Ending CompactSimplex::solve_to_the_end(const Model& model, Basis& basis, Monitor& monitor) {
  if (!basis_.load(model, basis)) return Ending::broke_down;
  may_pause_ = false;
  const Ending ending = run(monitor);
  basis_.store(basis);
  return ending;
}

Ending CompactSimplex::run(Monitor& monitor) {
  pivots_ = 0;
  basis_.compute(kPrimal);
  basis_.compute(kDual);
  if (!is_feasible(kPrimal)) {
    const bool has_shifted = make_dual_feasible();
    const Ending ending = pivot_until_feasible(kPrimal, monitor);
    if (ending != Ending::claims || !has_shifted) return ending;
    basis_.compute(kDual);
  }
  return pivot_until_feasible(kDual, monitor);
}

double CompactSimplex::tolerance(Space space) const {
  return threshold::kCompactFeasibility * basis_.side(space).unit;
}

Index CompactSimplex::choose_candidate(Space space) const {
  const CompactBasis::Side& side = basis_.side(space);
  return parallel::worst_violation(side.intervals(), side.weights.data(), tolerance(space),
                                   {0, inverse_.slots(space)})
      .index;
}

bool CompactSimplex::is_feasible(Space space) {
  std::fill_n(basis_.side(space).weights.begin(), inverse_.slots(space), 1.0F);
  return choose_candidate(space) < 0;
}

// Flips what it can, and reverses the sign of the other wrong reduced costs. True if it had to.
bool CompactSimplex::make_dual_feasible() {
  if (is_feasible(kDual)) return false;
  CompactBasis::Side& costs = basis_.side(kDual);
  bool has_shifted = false;
  flips_.clear();
  for (Index slot = 0; slot < inverse_.slots(kDual); ++slot) {
    const Interval interval{costs.lower[slot], costs.upper[slot]};
    if (interval.distance_to(costs.coordinate[slot]) <= tolerance(kDual)) continue;
    if (basis_.range_at(slot) < kInfinity) {
      flips_.push_back(slot);
    } else {
      costs.coordinate[slot] = std::clamp(-costs.coordinate[slot], interval.lower, interval.upper);
      has_shifted = true;
    }
  }
  basis_.flip(flips_);
  return has_shifted;
}

Ending CompactSimplex::pivot_until_feasible(Space repaired, Monitor& monitor) {
  if (is_feasible(repaired)) return Ending::claims;
  compute_weights(repaired);
  const Index long_side = std::max(matrix_.rows(), matrix_.columns());
  for (Index candidate = 0; (candidate = choose_candidate(repaired)) >= 0;) {
    const Index order = inverse_.order();
    if (may_pause_ && pivots_ >= threshold::kPivotsWorthAWorkingSet &&
        order * long_side >= threshold::kEntriesWorthAWorkingSet &&
        long_side > threshold::kThinRatio * std::min(matrix_.rows(), matrix_.columns()))
      return Ending::paused;
    if (++pivots_ > max_pivots_) return Ending::broke_down;
    monitor.count(repaired == kPrimal ? Method::dual : Method::primal);
    if (!take_step(repaired, candidate)) return Ending::broke_down;
    if (pivots_ % threshold::kMaxUpdates == 0 && !inverse_.refactor()) return Ending::broke_down;
  }
  return Ending::claims;
}

bool CompactSimplex::take_step(Space repaired, Index candidate) {
  const Space kept = other(repaired);
  const CompactBasis::Side& side = basis_.side(repaired);
  const double coordinate = side.coordinate[candidate];
  const bool is_below = coordinate < side.lower[candidate];
  const double violation =
      is_below ? side.lower[candidate] - coordinate : coordinate - side.upper[candidate];
  // A leaving value rises to its lower bound, and an entering one with a negative reduced cost
  // rises.
  const double sign = (repaired == kPrimal ? -1 : 1) * (is_below ? 1 : -1);

  inverse_.load_line(kept, candidate, lines_[kept].data());
  const Index blocking = choose_blocking(kept, sign, violation);
  if (repaired == kDual) {
    const double range = basis_.range_at(candidate);
    if (range < kInfinity && (blocking < 0 || range <= scratch_[blocking])) {
      basis_.flip({&candidate, 1});
      return true;
    }
  }
  if (blocking < 0) return false;

  inverse_.load_line(repaired, blocking, lines_[repaired].data());
  const double pivot = lines_[kept][blocking];
  if (!(std::abs(pivot - lines_[repaired][candidate]) <=
        threshold::kCompactErrorOverPivot * std::abs(pivot)))
    return false;
  basis_.flip(flips_);
  const float weight = update_weights(repaired, candidate, pivot);
  const double* const column = lines_[kPrimal].data();
  const double* const row = lines_[kDual].data();
  if (repaired == kPrimal)
    return basis_.exchange(candidate, is_below ? BasisStatus::lower : BasisStatus::upper, blocking,
                           column, row, weight);
  return basis_.exchange(blocking, sign * pivot < 0 ? BasisStatus::lower : BasisStatus::upper,
                         candidate, column, row, weight);
}

// The ratio test, a band of step lengths at a time. It leaves each slot's step in `scratch_`, and
// the variables that it has passed in `flips_`. Returns -1 where nothing blocks.
Index CompactSimplex::choose_blocking(Space kept, double sign, double slope) {
  constexpr double kLongest = 1e30;
  const Range slots{0, inverse_.slots(kept)};
  const parallel::Motion motion{lines_[kept].data(), sign, threshold::kZeroTolerance,
                                tolerance(kept)};
  double band_end =
      parallel::steps_to_bounds(basis_.side(kept).intervals(), motion, slots, scratch_.data())
          .relaxed_step;
  flips_.clear();
  const double first_slope = slope;
  for (double band_start = -1; band_end < kLongest;) {
    band_.clear();
    parallel::collect_steps(scratch_.data(), band_start, band_end, slots, band_);
    if (const Index blocking = pass_band(slope, kept); blocking >= 0) return blocking;
    // The slope tends to fall evenly, which tells how far to look next.
    band_start = band_end;
    band_end *= std::clamp(1.3 * first_slope / (first_slope - slope), 1.5, 64.0);
  }
  return -1;
}

// Flips the band's variables in the order of their steps, for as long as that leaves some slope.
// Returns the largest pivot among those that then block within Harris's tolerance, or -1.
Index CompactSimplex::pass_band(double& slope, Space kept) {
  const auto rate_of = [&](Index slot) { return std::abs(lines_[kept][slot]); };
  const auto slope_of = [&](Index slot) {
    return kept == kDual ? rate_of(slot) * basis_.range_at(slot) : kInfinity;
  };
  double total = 0;
  for (const Index slot : band_) total += slope_of(slot);
  if (slope - total > tolerance(other(kept))) {
    slope -= total;
    flips_.insert(flips_.end(), band_.begin(), band_.end());
    return -1;
  }
  crossings_.clear();
  for (const Index slot : band_) crossings_.push_back({scratch_[slot], slot});
  std::ranges::sort(crossings_, {}, &Crossing::step);
  auto crossing = crossings_.begin();
  for (;
       crossings_.end() - crossing > 1 && slope - slope_of(crossing->slot) > tolerance(other(kept));
       ++crossing) {
    slope -= slope_of(crossing->slot);
    flips_.push_back(crossing->slot);
  }
  Index best = -1;
  for (double bound = kInfinity; crossing != crossings_.end() && crossing->step <= bound;
       ++crossing) {
    bound = std::min(bound, crossing->step + tolerance(kept) / rate_of(crossing->slot));
    if (best < 0 || rate_of(crossing->slot) > rate_of(best)) best = crossing->slot;
  }
  return best;
}

// An edge's entries in the kernel are the tails of its line, and its own is one if it is outside.
void CompactSimplex::compute_weights(Space space) {
  std::vector<float>& weights = basis_.side(space).weights;
  std::fill_n(weights.begin(), inverse_.head(space), 1.0F);
  std::fill_n(weights.begin() + inverse_.head(space), inverse_.order(), 0.0F);
  for (Index place = 0; place < inverse_.order(); ++place) {
    inverse_.load_line(space, inverse_.head(other(space)) + place, scratch_.data());
    parallel::add_squares(inverse_.slots(space), scratch_.data(), weights.data());
  }
}

// Returns the weight of the blocking variable's edge after the exchange.
float CompactSimplex::update_weights(Space repaired, Index candidate, double pivot) {
  const Space kept = other(repaired);
  const double* const edge = lines_[kept].data() + inverse_.head(kept);
  const double weight =
      parallel::dot(inverse_.order(), edge, edge) + (candidate < inverse_.head(repaired) ? 1 : 0);
  std::fill_n(scratch_.begin(), inverse_.head(repaired), 0.0);
  inverse_.solve(repaired, edge, scratch_.data());
  parallel::update_squared_norms(inverse_.slots(repaired), lines_[repaired].data(), scratch_.data(),
                                 pivot, weight, basis_.side(repaired).weights.data());
  return static_cast<float>(weight / (pivot * pivot));
}

std::vector<Index> CompactSimplex::degenerate_variables() const {
  std::vector<Index> variables;
  for (const Space space : {kDual, kPrimal}) {
    const CompactBasis::Side& side = basis_.side(space);
    const double margin = threshold::kCompactDegenerateMargin * side.unit;
    const Index head = inverse_.head(space);
    for (Index slot = 0; slot < head; ++slot) {
      const double coordinate = side.coordinate[slot];
      if (!(std::min(coordinate - side.lower[slot], side.upper[slot] - coordinate) > margin))
        variables.push_back(inverse_.variable_at(space, slot));
    }
  }
  return variables;
}

}  // namespace denselp
