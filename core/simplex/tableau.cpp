#include "core/simplex/tableau.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/threads.hpp"

namespace denselp {
namespace {

// A pivot reads (m + n) k / 2 pending numbers and, through the fold, m n / k of T; the sum is least
// where k grows as the root of m n / (m + n). A fold must also end soon after an interrupt.
Index best_depth(Index rows, Index columns) {
  const auto entries = static_cast<double>(rows * columns) + 1;
  const double balanced = 1.3 * std::sqrt(entries / static_cast<double>(rows + columns + 1));
  const double interruptible =
      std::clamp(2 * parallel::kFlopsBetweenCheckpoints / entries, 40.0, 63.0);
  return parallel::round_up(static_cast<Index>(std::min(balanced, interruptible)) + 1, 8);
}

}  // namespace

Tableau::Tableau(const BasisFactor& factor, Index matrix_columns, Vertex& vertex)
    : vertex_(&vertex) {
  std::vector<Index>& basic = slots_[kPrimal].variable;
  std::vector<Index>& nonbasic = slots_[kDual].variable;
  basic = factor.basic_columns();
  std::vector<Index> basic_rows;
  for (Index k = 0; k < vertex.size(); ++k) {
    if (vertex.is_inert(k)) continue;
    if (vertex.pinned[k] == kPrimal) {
      nonbasic.push_back(k);
    } else if (k >= matrix_columns) {
      basic.push_back(k);
      basic_rows.push_back(k - matrix_columns);
    }
  }
  depth_ = best_depth(std::ssize(basic), std::ssize(nonbasic));
  matrix_ = parallel::DeferredMatrix(factor.tableau(basic_rows, nonbasic), depth_);
  load();
  fold();
}

bool Tableau::load() {
  Index missing = 0;
  for (Index k = 0; k < vertex_->size(); ++k) missing += vertex_->is_inert(k) ? 0 : 1;
  for (const Space space : {kPrimal, kDual}) {
    Slots& slots = slots_[space];
    inert_[space].clear();
    for (auto* numbers : {&slots.value, &slots.lower, &slots.upper}) numbers->resize(slots.size());
    for (Index slot = 0; slot < slots.size(); ++slot) {
      slots.value[slot] = vertex_->at[space][slots.variable[slot]];
      load_room(space, slot);
      if (vertex_->is_inert(slots.variable[slot])) inert_[space].push_back(slot);
    }
    missing -= slots.size() - std::ssize(inert_[space]);
  }
  return missing == 0;
}

void Tableau::load_room(Space space, Index slot) {
  Slots& slots = slots_[space];
  const Interval room = vertex_->room(slots.variable[slot]);
  slots.lower[slot] = room.lower;
  slots.upper[slot] = room.upper;
}

void Tableau::store() const {
  for (const Space space : {kPrimal, kDual}) {
    const Slots& slots = slots_[space];
    for (Index slot = 0; slot < slots.size(); ++slot) {
      vertex_->at[space][slots.variable[slot]] = slots.value[slot];
    }
  }
}

int Tableau::parts(Space space) const {
  return parallel::parts_for(slots_[space].size() * (depth_ / 2 + 16));
}

void Tableau::swap_slots(const Pivot& pivot) {
  std::swap(slots_[kPrimal].variable[pivot.slot[kPrimal]],
            slots_[kDual].variable[pivot.slot[kDual]]);
  for (const Space space : {kPrimal, kDual}) {
    const Index slot = pivot.slot[space];
    const Index k = slots_[space].variable[slot];
    slots_[space].value[slot] = vertex_->at[space][k];
    load_room(space, slot);
    if (vertex_->is_inert(k)) inert_[space].push_back(slot);
  }
}

void Tableau::update(const Pivot& pivot, Space along, Range range) {
  matrix_.apply_exchange(pivot.slot, pivot.entry, axis(along), range);
}

void Tableau::commit(const Pivot& pivot) {
  matrix_.commit_exchange(pivot.slot, pivot.entry);
  ++age_;
}

void Tableau::fold(const std::function<void(Space, Index)>& dropping) {
  matrix_.fold();
  for (const Space space : {kPrimal, kDual}) {
    std::ranges::sort(inert_[space], std::greater());
    for (const Index slot : inert_[space]) {
      if (dropping) dropping(space, slot);
      drop(space, slot);
    }
    inert_[space].clear();
  }
}

void Tableau::drop(Space space, Index slot) {
  Slots& slots = slots_[space];
  vertex_->at[space][slots.variable[slot]] = slots.value[slot];
  const auto move_last = [&](auto& entries) {
    entries[slot] = entries.back();
    entries.pop_back();
  };
  move_last(slots.variable);
  for (auto* numbers : {&slots.value, &slots.lower, &slots.upper}) move_last(*numbers);
  matrix_.remove(axis(space), slot);
}

}  // namespace denselp
