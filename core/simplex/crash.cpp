#include "core/simplex/crash.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/team.hpp"

namespace denselp {
namespace {

constexpr double kLeastPivot = 1e-6;
constexpr double kPreferenceForEqualities = 10;

void stage(Tableau& tableau, Space along, Index slot) {
  const int parts = tableau.parts(along);
  parallel::for_parts(parts, [&](int part) {
    tableau.stage(along, slot, parallel::share(tableau.slots(along).size(), part, parts));
  });
}

// The row that should leave for the staged column, or -1.
Index choose_row(const Tableau& tableau) {
  const Slots& rows = tableau.slots(kPrimal);
  Index best = -1;
  double best_merit = 0;
  for (Index slot = 0; slot < rows.size(); ++slot) {
    const double size = std::abs(tableau.staged(kPrimal)[slot]);
    const double merit =
        size * (rows.lower[slot] == rows.upper[slot] ? kPreferenceForEqualities : 1);
    const bool free = std::isinf(rows.lower[slot]) && std::isinf(rows.upper[slot]);
    if (merit > best_merit && size >= kLeastPivot && !free) {
      best = slot;
      best_merit = merit;
    }
  }
  return best;
}

void exchange(Tableau& tableau, Index row, Index column) {
  stage(tableau, kDual, row);
  const Pivot pivot{{row, column}, tableau.staged(kPrimal)[row]};
  Vertex& vertex = tableau.vertex();
  for (const Space space : {kPrimal, kDual}) {
    const Index k = tableau.slots(space).variable[pivot.slot[space]];
    vertex.pinned[k] = space;
    vertex.seat(k);
  }
  tableau.swap_slots(pivot);
  const int parts = tableau.parts();
  parallel::for_parts(parts, [&](int part) {
    for (const Space space : {kPrimal, kDual}) {
      tableau.update(pivot, space, parallel::share(tableau.slots(space).size(), part, parts));
    }
  });
  tableau.commit();
  if (tableau.needs_fold()) tableau.fold();
}

}  // namespace

void pivot_in_free_variables(Tableau& tableau, Monitor& monitor) {
  const Vertex& vertex = tableau.vertex();
  const std::vector<Index>& nonbasic = tableau.slots(kDual).variable;
  parallel::with_team(tableau.work_of_a_fold(), [&] {
    // From the end, because a fold fills gaps with the last slots.
    for (Index slot = std::ssize(nonbasic) - 1; slot >= 0;
         slot = std::min(slot, std::ssize(nonbasic)) - 1) {
      if (!vertex.is_loose(nonbasic[slot]) || !vertex.curves[nonbasic[slot]].is_line()) continue;
      stage(tableau, kPrimal, slot);
      if (const Index row = choose_row(tableau); row >= 0) {
        monitor.count(Method::dual);
        exchange(tableau, row, slot);
      }
    }
  });
}

}  // namespace denselp
