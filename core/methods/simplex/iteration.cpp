#include "core/methods/simplex/iteration.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "parallel/runtime/team.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

Iteration::Iteration(Tableau& tableau, Space repaired, Pricer& pricer)
    : tableau_(tableau),
      vertex_(tableau.vertex()),
      repaired_(repaired),
      kept_(other(repaired)),
      pricer_(pricer),
      ratio_test_(tableau, repaired),
      change_by_flips_(tableau.slots(repaired).size()) {
  if (tableau.dense_entries()) probe_.emplace(tableau, repaired);
}

const Step* Iteration::find_step(const Candidate& candidate, const RatioRule& rule) {
  candidate_ = candidate;
  line_ = load_candidate_line(rule);
  step_ = ratio_test_.choose(candidate, rule, line_.limit);
  if (step_ == nullptr) return nullptr;
  assert(!(step_->length < 0));
  list_flipped_lines();
  largest_entry_ = std::max(load_blocking_line(), line_.limit.largest_rate);
  return step_;
}

Iteration::LineSummary Iteration::load_candidate_line(const RatioRule& rule) {
  tableau_.prepare_line(kept_, candidate_.slot);
  const int parts = tableau_.parts(kept_);
  const auto load = [&](int part) {
    const Range range = parallel::share(kept_slots().size(), part, parts);
    tableau_.load_line(kept_, candidate_.slot, range);
    const double* const line = candidate_line() + range.begin;
    return LineSummary{ratio_test_.scan(candidate_, rule, range),
                       parallel::dot(range.size(), line, line),
                       probe_ ? probe_->product(range) : 0};
  };
  return parallel::reduce_parts(parts, load, [](const LineSummary& a, const LineSummary& b) {
    return LineSummary{parallel::tighter(a.limit, b.limit), a.squared_length + b.squared_length,
                       a.probe_product + b.probe_product};
  });
}

// Each flip adds its variable's line, times its jump. One variable may flip more than once.
void Iteration::list_flipped_lines() {
  flipped_lines_.clear();
  for (const auto [slot, position] : step_->flips) {
    const VariableIndex k = kept_slots().variable[slot];
    const Curve curve = vertex_.curves[k];
    const int previous = position + (position > vertex_.position[k] ? -2 : 2);
    const bool is_first = std::abs(position - vertex_.position[k]) <= 2;
    const double jump = curve[position] - (is_first ? vertex_.at[repaired_][k] : curve[previous]);
    flipped_lines_.push_back({slot, sign_of(repaired_) * jump});
  }
}

// Also sums the flipped lines. Returns the blocking line's largest entry.
double Iteration::load_blocking_line() {
  const bool has_flips = !flipped_lines_.empty();
  if (!step_->has_pivot() && !has_flips) return 0;
  if (has_flips) tableau_.prepare_sum(repaired_, flipped_lines_);
  if (step_->has_pivot()) tableau_.prepare_line(repaired_, step_->slot);
  const int parts =
      std::max(tableau_.parts(repaired_),
               parallel::parts_for(4 * repaired_slots().size() * std::ssize(flipped_lines_)));
  const auto load = [&](int part) {
    const Range range = parallel::share(repaired_slots().size(), part, parts);
    if (has_flips) tableau_.combine(repaired_, flipped_lines_, range, change_by_flips_.data());
    if (!step_->has_pivot()) return 0.0;
    tableau_.load_line(repaired_, step_->slot, range);
    return parallel::largest_magnitude(range.size(), blocking_line() + range.begin);
  };
  return parallel::reduce_parts(parts, load, [](double a, double b) { return std::max(a, b); });
}

double Iteration::pivot_size() const {
  return step_->has_pivot() ? std::abs(candidate_line()[step_->slot]) : kInfinity;
}

bool Iteration::pivot_is_tiny_relative_to(double size) const {
  return !pricer_.accepts_any_pivot() && pivot_size() < threshold::kPoorPivot * std::max(1.0, size);
}

bool Iteration::has_poor_pivot(double safety_factor) const {
  return pivot_is_tiny_relative_to(safety_factor * largest_entry_);
}

// The revised form computes the row and the column apart, so they differ by their error at the
// pivot.
double Iteration::error_of_line() const {
  if (probe_) return probe_->error(candidate_.slot, line_.probe_product);
  if (!step_->has_pivot()) return 0;
  return std::abs(candidate_line()[step_->slot] - blocking_line()[candidate_.slot]);
}

bool Iteration::is_inaccurate() const {
  // A tiny pivot is about to be rejected, which is cheaper than a rebuild.
  return !(error_of_line() <= threshold::kErrorOverPivot * pivot_size()) &&
         !pivot_is_tiny_relative_to(1) && tableau_.age() > 0;
}

void Iteration::take_step() {
  pricer_.note_step();
  for (const auto [slot, position] : step_->flips) {
    const VariableIndex k = kept_slots().variable[slot];
    make_independent(k, repaired_, position, vertex_.curves[k][position]);
    tableau_.load_interval(kept_, slot);
  }
  if (step_->has_pivot()) {
    exchange();
  } else {
    move_without_pivot();
  }
  assert(tableau_.agrees_with_vertex());
}

void Iteration::make_independent(VariableIndex k, Space space, int position, double coordinate) {
  vertex_.roles[k] = role_independent_in(space);
  vertex_.position[k] = position;
  vertex_.at[space][k] = coordinate;
}

// The candidate reaches its own next breakpoint first, as an entering variable its other bound.
void Iteration::move_without_pivot() {
  const VariableIndex k = repaired_slots().variable[candidate_.slot];
  const double move = candidate_.direction * step_->length;
  make_independent(k, kept_, step_->position, vertex_.at[kept_][k] + move);
  tableau_.load_interval(repaired_, candidate_.slot);
  parallel::add_scaled(kept_slots().size(), sign_of(kept_) * move, candidate_line(),
                       kept_slots().coordinate.data());
  if (!step_->flips.empty())
    parallel::add_scaled(repaired_slots().size(), 1, change_by_flips_.data(),
                         repaired_slots().coordinate.data());
  pricer_.price_all();
}

// One variable enters the basis and the other leaves.
void Iteration::exchange() {
  const Step& step = *step_;
  Pivot pivot{{}, candidate_line()[step.slot]};
  assert(pivot.entry != 0);
  pivot.slot[repaired_] = candidate_.slot;
  pivot.slot[kept_] = step.slot;
  const VariableIndex candidate = repaired_slots().variable[candidate_.slot];
  const VariableIndex blocking = kept_slots().variable[step.slot];

  // The candidate moves by the step's length in the kept space. The blocking variable moves in the
  // repaired space, by as much as takes the candidate from its violation to its breakpoint.
  const double target = vertex_.curves[candidate][step.target];
  const double after_flips = repaired_slots().coordinate[candidate_.slot] +
                             (step.flips.empty() ? 0 : change_by_flips_[candidate_.slot]);
  change_by_flips_[candidate_.slot] = 0;  // that slot is about to be the blocking variable's
  std::array<double, 2> move{};
  move[kept_] = candidate_.direction * step.length;
  move[repaired_] = sign_of(repaired_) * (target - after_flips) / pivot.entry;

  // A blocking coordinate that has already overstepped stays where it is, so no step is negative.
  make_independent(blocking, kept_, step.position,
                   step.length > 0 ? vertex_.curves[blocking][step.position]
                                   : kept_slots().coordinate[step.slot]);
  make_independent(candidate, repaired_, step.target, target);
  tableau_.swap_slots(pivot);  // first, so that the update moves the new occupants too
  pricer_.set_best(update_and_price(pivot, move));
  tableau_.commit(pivot);
}

parallel::Violation Iteration::update_and_price(const Pivot& pivot, std::array<double, 2> move) {
  if (probe_) probe_->begin(pivot);
  pricer_.weights().begin(pivot);
  const int parts = tableau_.parts();
  const auto update_coordinates = [&](Space space, int part) {
    Slots& slots = tableau_.slots(space);
    const Range range = parallel::share(slots.size(), part, parts);
    tableau_.update(pivot, space, range);
    parallel::add_scaled(range.size(), move[space] * pivot.step_factor(space),
                         tableau_.pivot_line(space) + range.begin,
                         slots.coordinate.data() + range.begin);
    return range;
  };
  const auto update = [&](int part) {
    update_coordinates(kept_, part);
    const Range range = update_coordinates(repaired_, part);
    if (!step_->flips.empty()) {
      parallel::add_scaled(range.size(), 1, change_by_flips_.data() + range.begin,
                           repaired_slots().coordinate.data() + range.begin);
    }
    if (probe_) probe_->update(range);
    pricer_.weights().update(range);
    return pricer_.best_in(range);
  };
  return parallel::reduce_parts(parts, update, parallel::worse);
}

void Iteration::flush() {
  pricer_.readmit_rejected();
  tableau_.flush([&](Space space, SlotIndex slot) {
    if (probe_) probe_->drop(space, slot);
    if (space == repaired_) pricer_.weights().drop(slot);
  });
  pricer_.weights().redraw_if_drifted();
  pricer_.price_all();
}

}  // namespace denselp
