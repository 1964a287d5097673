#include "core/methods/simplex/fixed_and_free.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "parallel/runtime/team.hpp"

namespace denselp {
namespace {

constexpr double kPreferenceForFixedOrFree = 10;

void load_line(Tableau& tableau, Space along, SlotIndex slot) {
  tableau.prepare_line(along, slot);
  const int parts = tableau.parts(along);
  parallel::for_parts(parts, [&](int part) {
    tableau.load_line(along, slot, parallel::share(tableau.slots(along).size(), part, parts));
  });
}

// The slot to exchange with, along the pivot line, or -1.
SlotIndex choose_partner(const Tableau& tableau, Space along) {
  const Slots& slots = tableau.slots(along);
  SlotIndex best;
  double best_merit = 0;
  for (SlotIndex slot{0}; slot < slots.size(); ++slot) {
    const double size = std::abs(tableau.pivot_line(along)[slot]);
    const double merit =
        size * (slots.lower[slot] == slots.upper[slot] ? kPreferenceForFixedOrFree : 1);
    const bool inert = std::isinf(slots.lower[slot]) && std::isinf(slots.upper[slot]);
    if (merit > best_merit && size >= threshold::kMinCrashPivot && !inert) {
      best = slot;
      best_merit = merit;
    }
  }
  return best;
}

void exchange(Tableau& tableau, Space kept, SlotIndex slot, SlotIndex partner) {
  load_line(tableau, kept, partner);
  Pivot pivot{{}, tableau.pivot_line(kept)[slot]};
  pivot.slot[kept] = slot;
  pivot.slot[other(kept)] = partner;
  Vertex& vertex = tableau.vertex();
  for (const Space space : {kPrimal, kDual}) {
    const VariableIndex k = tableau.slots(space).variable[pivot.slot[space]];
    vertex.roles[k] = role_independent_in(space);
    vertex.move_to_breakpoint(k);
  }
  tableau.swap_slots(pivot);
  const int parts = tableau.parts();
  parallel::for_parts(parts, [&](int part) {
    for (const Space space : {kPrimal, kDual}) {
      tableau.update(pivot, space, parallel::share(tableau.slots(space).size(), part, parts));
    }
  });
  tableau.commit(pivot);
  if (tableau.needs_flush()) tableau.flush();
}

}  // namespace

void pivot_on_fixed_and_free(Tableau& tableau, Space kept, Method counted_as, Monitor& monitor) {
  const Vertex& vertex = tableau.vertex();
  const std::vector<VariableIndex>& variables = tableau.slots(kept).variable;
  parallel::with_team(tableau.entries(), [&] {
    // From the end, because a flush fills gaps with the last slots.
    for (Index end = std::ssize(variables); end > 0;
         end = std::min(end - 1, std::ssize(variables))) {
      const SlotIndex slot(end - 1);
      if (!vertex.is_superbasic(variables[slot]) ||
          !vertex.curves[variables[slot]].is_fixed_or_free())
        continue;
      load_line(tableau, other(kept), slot);
      if (const SlotIndex partner = choose_partner(tableau, other(kept)); partner >= 0) {
        monitor.count(counted_as);
        exchange(tableau, kept, slot, partner);
        monitor.spend(tableau.work_since_last_call());
      }
    }
  });
}

}  // namespace denselp
