#include "core/methods/simplex/pricer.hpp"

#include "core/control/thresholds.hpp"

namespace denselp {

Pricer::Pricer(Tableau& tableau, Space repaired, double feasibility)
    : tableau_(tableau),
      repaired_(repaired),
      slots_(tableau.slots(repaired)),
      feasibility_(feasibility),
      weights_(tableau, repaired) {}

std::optional<Candidate> Pricer::choose(bool by_blands_rule) {
  const SlotIndex slot = by_blands_rule ? first_violated_slot() : SlotIndex(best_.index);
  if (slot < 0) return std::nullopt;
  return Candidate{slot, slots_.coordinate[slot] > slots_.upper[slot] ? 1 : -1, violation(slot)};
}

parallel::Violation Pricer::best_in(Range range) const {
  return parallel::worst_violation(slots_.intervals(), weights_.weights(), feasibility_, range);
}

// An infinite interval hides the slot from the scan.
void Pricer::reject(SlotIndex slot) {
  rejected_.push_back(slot);
  slots_.lower[slot] = -kInfinity;
  slots_.upper[slot] = kInfinity;
  if (std::ssize(rejected_) < threshold::kMaxRejections) {
    price_all();
  } else {
    best_ = kNoCandidate;  // so that the loop rebuilds the tableau, or takes a poor pivot
  }
}

void Pricer::readmit_rejected() {
  if (rejected_.empty()) return;
  for (const SlotIndex slot : rejected_) tableau_.load_interval(repaired_, slot);
  rejected_.clear();
  has_stepped_ = false;
}

void Pricer::retry_rejected() {
  accepts_any_pivot_ = !has_stepped_;
  readmit_rejected();
  price_all();
}

double Pricer::total_violation() const {
  double total = 0;
  for (SlotIndex slot{0}; slot < slots_.size(); ++slot) total += violation(slot);
  return total;
}

Index Pricer::count_violators() const {
  Index count = 0;
  for (SlotIndex slot{0}; slot < slots_.size(); ++slot)
    count += violation(slot) > feasibility_ ? 1 : 0;
  return count;
}

double Pricer::violation(SlotIndex slot) const {
  return Interval{slots_.lower[slot], slots_.upper[slot]}.distance_to(slots_.coordinate[slot]);
}

// That of the violated variable with the smallest number, or -1.
SlotIndex Pricer::first_violated_slot() const {
  SlotIndex first;
  for (SlotIndex slot{0}; slot < slots_.size(); ++slot) {
    if (violation(slot) <= feasibility_) continue;
    if (first < 0 || slots_.variable[slot] < slots_.variable[first]) first = slot;
  }
  return first;
}

}  // namespace denselp
