// Steepest-edge weights (Forrest and Goldfarb, "Steepest-edge simplex algorithms for linear
// programming", 1992), for the slots of the repaired space.
//
// With slot r as the candidate, the kept space moves along an edge: the candidate by one, and the
// others by its line. The weight is that edge's squared length, 1 + |line r|^2, leaving out fixed
// and free variables. Exact weights cost a pass over the tableau at each pivot, so they are
// estimated from a random projection of the edges, a NormSketch. That is in single precision and
// drifts after an ill-conditioned basis. Each candidate's line gives one exact weight, which tells
// when to draw the projection afresh.
#pragma once

#include "core/methods/simplex/basis/tableau.hpp"
#include "parallel/pricing/norm_sketch.hpp"

namespace denselp {

class EdgeWeights {
 public:
  // This and `redraw_if_drifted` need a flushed tableau.
  EdgeWeights(const Tableau& tableau, Space repaired);

  const float* weights() const { return sketch_.squared_norms(); }

  void compare_with_exact(SlotIndex slot, double squared_line);
  void redraw_if_drifted();

  // For an exchange: `begin`, then `update` on each range after the tableau's own update.
  void begin(const Pivot& pivot);
  void update(Range range) {
    sketch_.add_multiples(tableau_.pivot_line(repaired_), source_, range);
  }

  void drop(SlotIndex slot) {
    sketch_.set(slot, sketch_.get(tableau_.slots(repaired_).size() - 1));
  }

 private:
  void draw();

  const Tableau& tableau_;
  Space repaired_;
  parallel::NormSketch sketch_;
  parallel::NormSketch::Sketch source_{};
  std::uint64_t draws_ = 0;
  int misses_ = 0;
};

}  // namespace denselp
