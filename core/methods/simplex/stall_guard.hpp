// Keeps a degenerate vertex from stalling or cycling the simplex, by perturbing the costs in the
// dual simplex and the bounds in the primal.
//
// After a few degenerate steps, every feasible interval in the kept space is widened by a small
// random amount, and so is that of each variable that arrives later. Ties then have probability
// zero. Should stalls return again and again, Bland's rule ("New finite pivoting rules for the
// simplex method", 1977) takes over until a step has length. The perturbation is in the vertex's
// working curves, and goes when those are reset.
#pragma once

#include "core/methods/simplex/basis/tableau.hpp"

namespace denselp {

class StallGuard {
 public:
  // With a perturbation of zero, Bland's rule is the only remedy.
  StallGuard(Tableau& tableau, Space kept, double perturbation);

  // After a pivot: the slot of the kept space that has a new variable, and whether the step moved.
  void record(SlotIndex slot, bool moved);
  bool needs_blands_rule() const { return needs_blands_rule_; }

 private:
  void perturb(SlotIndex slot);

  Tableau& tableau_;
  Space kept_;
  double perturbation_;
  int perturbations_ = 0;
  Index stalled_ = 0;  // rises with each step of no length, and falls with each other one
  bool needs_blands_rule_ = false;
  std::vector<bool> is_perturbed_;  // by variable
};

}  // namespace denselp
