#include "core/methods/simplex/ratio_test.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/control/thresholds.hpp"

namespace denselp {
namespace {

constexpr double kLongest = std::numeric_limits<double>::max();

int direction_of(double rate) { return rate > 0 ? 1 : -1; }

constexpr auto kLater = [](const auto& a, const auto& b) { return a.step > b.step; };

}  // namespace

RatioTest::RatioTest(const Tableau& tableau, Space repaired)
    : tableau_(tableau),
      vertex_(tableau.vertex()),
      kept_(other(repaired)),
      steps_(tableau.slots(kept_).size()) {}

parallel::StepLimit RatioTest::scan(const Candidate& candidate, const RatioRule& rule,
                                    Range range) {
  const parallel::Motion motion{tableau_.pivot_line(kept_), sign_of(kept_) * candidate.direction,
                                rule.zero_tolerance, rule.tolerance};
  return parallel::steps_to_bounds(tableau_.slots(kept_).intervals(), motion, range, steps_.data());
}

const Step* RatioTest::choose(const Candidate& candidate, const RatioRule& rule,
                              parallel::StepLimit limit) {
  candidate_ = candidate;
  heap_.clear();
  reached_.clear();
  slopes_.clear();
  band_end_ = -1;  // so that the first band includes steps of zero
  load_band(std::min(limit.relaxed_step, kLongest));
  const VariableIndex variable = tableau_.slots(other(kept_)).variable[candidate.slot];
  step_.target = vertex_.breakpoint_ahead(variable, candidate.direction);
  push_crossing(Step::kNoPivot, step_.target + candidate.direction, candidate.direction);

  if (!pass_while_slope_is_left(rule)) return nullptr;
  const std::size_t last = reached_.size() - 1;  // where the slope runs out
  build_step(choose_pivot(rule, last), last, rule.tolerance);
  return &step_;
}

VariableIndex RatioTest::variable_of(const Crossing& crossing) const {
  return crossing.slot == Step::kNoPivot ? tableau_.slots(other(kept_)).variable[candidate_.slot]
                                         : tableau_.slots(kept_).variable[crossing.slot];
}

void RatioTest::push(const Crossing& crossing) {
  heap_.push_back(crossing);
  std::ranges::push_heap(heap_, kLater);
}

void RatioTest::push_crossing(SlotIndex slot, int position, double rate) {
  Crossing crossing{0, slot, position, rate};
  const VariableIndex k = variable_of(crossing);
  const Curve curve = vertex_.curves[k];
  if (position < 1 || position > curve.size()) return;
  const double from =
      slot == Step::kNoPivot ? vertex_.at[kept_][k] : tableau_.slots(kept_).coordinate[slot];
  crossing.step = std::max(0.0, (curve[position] - from) / rate);
  push(crossing);
}

void RatioTest::load_band(double up_to) {
  band_slots_.clear();
  parallel::collect_steps(steps_.data(), band_end_, up_to, {0, tableau_.slots(kept_).size()},
                          band_slots_);
  const double sign = sign_of(kept_) * candidate_.direction;
  for (const Index slot : band_slots_)
    push({steps_[slot], SlotIndex(slot), 0, sign * tableau_.pivot_line(kept_)[slot]});
  band_end_ = up_to;
}

// Loads further bands as needed. Their growth is squared while they come up empty.
std::optional<RatioTest::Crossing> RatioTest::pop_next_crossing(double up_to) {
  for (double growth = band_growth_;
       band_end_ < up_to && (heap_.empty() || heap_.front().step > band_end_); growth *= growth) {
    load_band(std::min(up_to, std::max(band_end_, 1e-300) * growth));
  }
  if (heap_.empty() || heap_.front().step > up_to) return std::nullopt;
  std::ranges::pop_heap(heap_, kLater);
  Crossing crossing = heap_.back();
  heap_.pop_back();
  if (crossing.position == 0) {
    crossing.position =
        vertex_.breakpoint_ahead(variable_of(crossing), direction_of(crossing.rate));
  }
  return crossing;
}

// The crossing at which the slope runs out is left last in `reached_`.
bool RatioTest::pass_while_slope_is_left(const RatioRule& rule) {
  double slope = candidate_.slope;
  band_growth_ = 2;
  while (const auto crossing = pop_next_crossing(kLongest)) {
    reached_.push_back(*crossing);
    slopes_.push_back(slope);
    if (rule.is_blands_rule) return true;
    const VariableIndex k = variable_of(*crossing);
    const Curve curve = vertex_.curves[k];
    const int direction = direction_of(crossing->rate);
    // A superbasic variable jumps from its present coordinate.
    const bool from_between =
        crossing->slot != Step::kNoPivot && crossing->position == vertex_.position[k];
    const double from =
        from_between ? vertex_.at[other(kept_)][k] : curve[crossing->position - direction];
    slope -= crossing->rate * (curve[crossing->position + direction] - from);
    if (!(slope > rule.feasibility)) return true;
    push_crossing(crossing->slot, crossing->position + 2 * direction, crossing->rate);
    // The slope tends to fall evenly. So the next band reaches a little past where it would run
    // out, within limits that keep the bands both few and short.
    band_growth_ = std::clamp(1.3 * candidate_.slope / (candidate_.slope - slope), 1.5, 16.0);
  }
  return false;
}

// Harris's second pass, on both sides of the crossing `last`. Returns a place in `reached_`.
std::size_t RatioTest::choose_pivot(const RatioRule& rule, std::size_t last) {
  const auto size_of = [&](std::size_t i) { return std::abs(reached_[i].rate); };
  // The step at which it is overstepped by the whole tolerance.
  const auto relaxed_step = [&](std::size_t i) {
    return reached_[i].step + rule.tolerance / size_of(i);
  };
  const auto merit = [&](std::size_t i) {
    if (rule.is_blands_rule) return -static_cast<double>(variable_of(reached_[i]));
    return reached_[i].slot == Step::kNoPivot ? kInfinity : size_of(i);
  };
  std::size_t best = last;

  // Later crossings qualify while no coordinate oversteps by more than the tolerance.
  band_growth_ = kLongest;  // one band will do
  for (double bound = relaxed_step(last);
       const auto crossing = pop_next_crossing(std::min(bound, kLongest));) {
    reached_.push_back(*crossing);
    bound = std::min(bound, relaxed_step(reached_.size() - 1));
    if (merit(reached_.size() - 1) > merit(best)) best = reached_.size() - 1;
  }
  // Earlier ones qualify if they tie with `last` within the tolerance.
  double largest_passed = 0;
  for (std::size_t i = 0; i < last; ++i) {
    if (relaxed_step(i) >= reached_[last].step && merit(i) > merit(best)) best = i;
    largest_passed = std::max(largest_passed, size_of(i));
  }
  if (rule.is_blands_rule || merit(best) >= threshold::kFairPivotShare * largest_passed)
    return best;

  // The pivot is poor beside one that was passed, so a shorter step is taken for a larger pivot.
  best = last - 1;
  while (size_of(best) < threshold::kFairPivotShare * largest_passed) --best;
  return best;
}

// Each variable whose breakpoint the step passes by more than the tolerance is flipped.
void RatioTest::build_step(std::size_t chosen, std::size_t last, double tolerance) {
  step_.slot = reached_[chosen].slot;
  step_.position = reached_[chosen].position;
  step_.length = reached_[chosen].step;
  step_.flips.clear();
  const std::size_t passed = std::min(chosen, last);
  step_.improvement = slopes_[passed] * step_.length;
  for (std::size_t i = 0; i < passed; ++i) {
    const Crossing& crossing = reached_[i];
    step_.improvement += (slopes_[i] - slopes_[i + 1]) * crossing.step;
    if (crossing.slot == step_.slot) continue;
    if ((step_.length - crossing.step) * std::abs(crossing.rate) <= tolerance) continue;
    const int beyond = crossing.position + direction_of(crossing.rate);
    if (crossing.slot == Step::kNoPivot) {
      step_.target = beyond;
    } else {
      step_.flips.push_back({crossing.slot, beyond});
    }
  }
}

}  // namespace denselp
