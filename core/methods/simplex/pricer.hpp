// Pricing: the choice of the candidate, which is the leaving variable of the dual simplex and the
// entering variable of the primal. It has the largest squared violation over its edge's weight.
//
// A candidate whose pivot is poor is *rejected*: it is hidden until the next flush, or until no
// other is left. If nothing has moved by then, the next pivot is taken however poor it is.
#pragma once

#include <optional>

#include "core/methods/simplex/edge_weights.hpp"
#include "core/methods/simplex/ratio_test.hpp"

namespace denselp {

class Pricer {
 public:
  Pricer(Tableau& tableau, Space repaired, double feasibility);

  // None where no violation is left but among the rejected. Bland's rule takes the smallest index.
  std::optional<Candidate> choose(bool by_blands_rule);

  // The choice is made ahead, in the pass that updates the coordinates: `best_in` for each range
  // of slots, and `set_best` with the best of those. `price_all` does both.
  parallel::Violation best_in(Range range) const;
  void set_best(parallel::Violation best) { best_ = best; }
  void price_all() { best_ = best_in({0, slots_.size()}); }

  void reject(SlotIndex slot);
  bool has_rejected() const { return !rejected_.empty(); }
  void readmit_rejected();
  // Where no other candidate is left.
  void retry_rejected();
  bool has_stepped_since_readmitting() const { return has_stepped_; }
  bool accepts_any_pivot() const { return accepts_any_pivot_; }
  void note_step() {
    has_stepped_ = true;
    accepts_any_pivot_ = false;
  }

  EdgeWeights& weights() { return weights_; }
  double total_violation() const;
  Index count_violators() const;

 private:
  static constexpr parallel::Violation kNoCandidate{-1};

  double violation(SlotIndex slot) const;
  SlotIndex first_violated_slot() const;

  Tableau& tableau_;
  Space repaired_;
  Slots& slots_;  // of the repaired space
  double feasibility_;
  EdgeWeights weights_;
  parallel::Violation best_ = kNoCandidate;
  std::vector<SlotIndex> rejected_;
  bool has_stepped_ = false;
  bool accepts_any_pivot_ = false;
};

}  // namespace denselp
