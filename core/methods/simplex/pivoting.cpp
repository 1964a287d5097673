#include "core/methods/simplex/pivoting.hpp"

#include <algorithm>

#include "core/control/work.hpp"
#include "parallel/runtime/team.hpp"

namespace denselp {
namespace {

using Kind = PivotingEnd::Kind;

// A step that moves the blocking variable by less than this share of Harris's tolerance is
// degenerate. Under Bland's rule the tolerance shrinks to that share.
constexpr double kDegenerateShare = 1e-3;
// A push can be left to the simplex, so it asks this much more of its pivot.
constexpr double kSafetyFactorOfAPush = 10;

Tableau& flushed(Tableau& tableau) {
  tableau.flush();
  return tableau;
}

}  // namespace

Pivoting::Pivoting(Tableau& tableau, const PivotingTask& task, Monitor& monitor)
    : tableau_(flushed(tableau)),
      task_(task),
      monitor_(monitor),
      pricer_(tableau, task.repaired, task.feasibility),
      iteration_(tableau, task.repaired, pricer_),
      stall_guard_(tableau, other(task.repaired), task.perturbation),
      objective_(task.objective) {
  pricer_.price_all();
}

PivotingEnd Pivoting::pivot(double until) {
  for (;;) {
    // Pricing: the leaving variable of the dual simplex, or the entering one of the primal.
    const std::optional<Candidate> candidate = pricer_.choose(stall_guard_.needs_blands_rule());
    if (!candidate) {
      if (!pricer_.has_rejected()) return {Kind::feasible};
      // A fresh tableau may give the rejected candidates better pivots.
      if (!pricer_.has_stepped_since_readmitting() && tableau_.age() > 0)
        return {Kind::needs_rebuild};
      pricer_.retry_rejected();
      continue;
    }

    // The ratio test: the entering variable of the dual simplex, or the leaving one of the primal.
    const Step* const step = iteration_.find_step(*candidate, ratio_rule());
    if (step == nullptr) {
      return {Kind::no_blocking, tableau_.slots(task_.repaired).variable[candidate->slot],
              candidate->direction};
    }
    if (iteration_.is_inaccurate()) return {Kind::needs_rebuild};
    if (iteration_.has_poor_pivot()) {
      pricer_.reject(candidate->slot);
    } else {
      // The update.
      if (++steps_ > task_.max_steps) return {Kind::gave_up};
      const bool makes_progress =
          step->length * iteration_.pivot_size() > kDegenerateShare * task_.harris_tolerance;
      pricer_.weights().compare_with_exact(candidate->slot, iteration_.squared_length_of_line());
      take(*step);
      if (step->has_pivot()) stall_guard_.record(step->slot, makes_progress);
      if (tableau_.needs_flush()) iteration_.flush();
      if (tableau_.needs_rebuild()) return {Kind::needs_rebuild};
    }
    report_to_monitor();
    if (monitor_.work() >= until) return {Kind::paused};
  }
}

bool Pivoting::push(bool yields) {
  const Vertex& vertex = tableau_.vertex();
  Slots& slots = tableau_.slots(task_.repaired);
  // From the end, because a flush fills gaps with the last slots.
  for (Index end = slots.size(); end > 0; end = std::min(end - 1, slots.size())) {
    const SlotIndex slot(end - 1);
    const VariableIndex k = slots.variable[slot];
    if (!vertex.needs_push(k)) continue;
    slots.coordinate[slot] = slots.lower[slot];  // its feasible interval is that one point
    const auto [below, above] = vertex.curves[k].around(vertex.position[k]);
    const double here = vertex.at[other(task_.repaired)][k];
    const int nearer = above - here < here - below ? 1 : -1;
    if (!try_push({slot, nearer, 0})) try_push({slot, -nearer, 0});
    if (tableau_.needs_flush()) iteration_.flush();
    report_to_monitor();
    if (yields && tableau_.needs_rebuild()) return false;
  }
  return true;
}

bool Pivoting::try_push(const Candidate& candidate) {
  const Step* const step = iteration_.find_step(candidate, ratio_rule());
  if (step == nullptr || iteration_.has_poor_pivot(kSafetyFactorOfAPush)) return false;
  take(*step);
  return true;
}

void Pivoting::take(const Step& step) {
  monitor_.count(task_.method);
  objective_ += sign_of(task_.repaired) * step.improvement;
  iteration_.take_step();
  monitor_.spend(work::flips(static_cast<double>(step.flips.size()),
                             static_cast<double>(tableau_.slots(task_.repaired).size())));
}

RatioRule Pivoting::ratio_rule() const {
  const bool is_blands = stall_guard_.needs_blands_rule();
  return {.tolerance = (is_blands ? kDegenerateShare : 1) * task_.harris_tolerance,
          .zero_tolerance = task_.zero_tolerance,
          .feasibility = task_.feasibility,
          .is_blands_rule = is_blands};
}

void Pivoting::report_to_monitor() {
  monitor_.spend(tableau_.work_since_last_call());
  if (pricer_.has_rejected()) monitor_.check();
  if (monitor_.report_due()) monitor_.report(task_.phase, objective_, pricer_.total_violation());
  if (!monitor_.snapshot_due()) return;
  tableau_.store();
  (*task_.save_snapshot)(tableau_.vertex());
}

// The threads stay in one parallel region for the whole loop.
void Pivoting::run_in_team(const std::function<void()>& loop) {
  try {
    parallel::with_team(tableau_.entries(), loop);
  } catch (const Stopped&) {
    tableau_.store();
    throw;
  }
  tableau_.store();
}

PivotingEnd Pivoting::advance(double until) {
  PivotingEnd end{};
  run_in_team([&] { end = pivot(until); });
  return end;
}

bool Pivoting::push_superbasic_variables(bool yields) {
  bool is_done = false;
  run_in_team([&] { is_done = push(yields); });
  return is_done;
}

}  // namespace denselp
