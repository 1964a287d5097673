#include "core/methods/simplex/stall_guard.hpp"

#include <cmath>

#include "core/control/thresholds.hpp"
#include "parallel/runtime/hash.hpp"

namespace denselp {

StallGuard::StallGuard(Tableau& tableau, Space kept, double perturbation)
    : tableau_(tableau), kept_(kept), perturbation_(perturbation) {}

void StallGuard::record(SlotIndex slot, bool moved) {
  if (perturbations_ > 0) perturb(slot);
  if (moved) {
    stalled_ /= 2;
    needs_blands_rule_ = false;
    return;
  }
  if (++stalled_ < threshold::kDegeneratePivots * (1 + perturbations_)) return;
  stalled_ = 0;
  if (perturbation_ == 0 || perturbations_ == threshold::kMaxPerturbations) {
    needs_blands_rule_ = true;
    return;
  }
  ++perturbations_;
  is_perturbed_.assign(tableau_.vertex().size(), false);
  for (SlotIndex each{0}; each < tableau_.slots(kept_).size(); ++each) perturb(each);
}

void StallGuard::perturb(SlotIndex slot) {
  Vertex& vertex = tableau_.vertex();
  const Slots& slots = tableau_.slots(kept_);
  const VariableIndex k = slots.variable[slot];
  if (is_perturbed_[k] || vertex.is_superbasic(k)) return;
  is_perturbed_[k] = true;
  const double size =
      perturbation_ * (1 + parallel::unit_noise(perturbations_ * vertex.size() + k));
  const auto amount = [&](double breakpoint, double overstep) {
    return std::isinf(breakpoint)
               ? 0
               : size * (1 + 0.1 * std::abs(breakpoint)) + std::max(0.0, overstep);
  };
  vertex.curves.spread_breakpoints(
      k, vertex.position[k], kept_,
      amount(slots.lower[slot], slots.lower[slot] - slots.coordinate[slot]),
      amount(slots.upper[slot], slots.coordinate[slot] - slots.upper[slot]));
  tableau_.load_interval(kept_, slot);
}

}  // namespace denselp
