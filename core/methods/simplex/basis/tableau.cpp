#include "core/methods/simplex/basis/tableau.hpp"

#include <algorithm>
#include <cassert>

#include "parallel/runtime/threads.hpp"

namespace denselp {

Tableau::Tableau(Vertex& vertex, std::span<const VariableIndex> members) : vertex_(vertex) {
  for (const VariableIndex k : members) {
    if (!vertex.is_inert(k)) slots_[vertex.dependent_in(k)].variable.push_back(k);
  }
  load(members);
}

bool Tableau::load(std::span<const VariableIndex> members) {
  Index missing =
      std::ranges::count_if(members, [&](VariableIndex k) { return !vertex_.is_inert(k); });
  for (const Space space : {kPrimal, kDual}) {
    Slots& slots = slots_[space];
    inert_[space].clear();
    for (auto* numbers : {&slots.coordinate, &slots.lower, &slots.upper})
      numbers->resize(slots.size());
    for (SlotIndex slot{0}; slot < slots.size(); ++slot) {
      slots.coordinate[slot] = vertex_.at[space][slots.variable[slot]];
      load_interval(space, slot);
      if (vertex_.is_inert(slots.variable[slot])) inert_[space].push_back(slot);
    }
    missing -= slots.size() - std::ssize(inert_[space]);
  }
  assert(agrees_with_vertex());
  return missing == 0;
}

void Tableau::load_interval(Space space, SlotIndex slot) {
  Slots& slots = slots_[space];
  const Interval interval = vertex_.feasible_interval(slots.variable[slot]);
  slots.lower[slot] = interval.lower;
  slots.upper[slot] = interval.upper;
}

void Tableau::store() const {
  for (const Space space : {kPrimal, kDual}) {
    const Slots& slots = slots_[space];
    for (SlotIndex slot{0}; slot < slots.size(); ++slot) {
      vertex_.at[space][slots.variable[slot]] = slots.coordinate[slot];
    }
  }
}

bool Tableau::agrees_with_vertex() const {
  return std::ranges::all_of(slots_[kPrimal].variable,
                             [&](VariableIndex k) { return vertex_.is_basic(k); }) &&
         std::ranges::none_of(slots_[kDual].variable,
                              [&](VariableIndex k) { return vertex_.is_basic(k); });
}

int Tableau::parts(Space space) const {
  return parallel::parts_for(slots_[space].size() * reads_per_slot());
}

void Tableau::swap_slots(const Pivot& pivot) {
  std::swap(slots_[kPrimal].variable[pivot.slot[kPrimal]],
            slots_[kDual].variable[pivot.slot[kDual]]);
  for (const Space space : {kPrimal, kDual}) {
    const SlotIndex slot = pivot.slot[space];
    const VariableIndex k = slots_[space].variable[slot];
    slots_[space].coordinate[slot] = vertex_.at[space][k];
    load_interval(space, slot);
    if (vertex_.is_inert(k)) inert_[space].push_back(slot);
  }
}

void Tableau::commit(const Pivot& pivot) {
  record_exchange(pivot);
  ++age_;
}

void Tableau::flush(const std::function<void(Space, SlotIndex)>& dropping) {
  apply_exchanges();
  for (const Space space : {kPrimal, kDual}) {
    if (!drops_inert_slots_) inert_[space].clear();
    std::ranges::sort(inert_[space], std::greater());
    for (const SlotIndex slot : inert_[space]) {
      if (dropping) dropping(space, slot);
      drop(space, slot);
    }
    inert_[space].clear();
  }
}

void Tableau::drop(Space space, SlotIndex slot) {
  Slots& slots = slots_[space];
  vertex_.at[space][slots.variable[slot]] = slots.coordinate[slot];
  const auto move_last = [&](auto& entries) {
    entries[slot] = entries.back();
    entries.pop_back();
  };
  move_last(slots.variable);
  for (auto* numbers : {&slots.coordinate, &slots.lower, &slots.upper}) move_last(*numbers);
  remove_line(space, slot);
}

}  // namespace denselp
