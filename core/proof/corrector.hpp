// Takes a basis that the examiner has faulted to the next claim, by one step of iterative
// refinement (core/methods/refinement/correction.hpp).
//
// Ties are set exactly on their limits. While a violation is open, each basic variable's bounds are
// widened by what computed numbers excuse, and each nonbasic one pays as much for a move. So the
// step mends what is wrong and does not chase noise. Where nothing is open, the excuses shrink:
// first to what a nearby model can grant, and then by steps, or to nothing once there is an answer.
//
// A basis that holds lines which are dependent but for their rounding has no digit to refine. The
// restart leaves it for the slack basis, with wider rows and higher tolls than rounding could
// cause. That keeps such lines out, and the later steps take in only what they must.
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/refinement/correction.hpp"
#include "core/proof/examiner.hpp"

namespace denselp {

struct Orders;

class Corrector {
 public:
  Corrector(const Model& model, Monitor& monitor) : model_(model), monitor_(monitor) {}

  // The matrix in doubles has misled a simplex, so the next step works on the basis's tableau.
  void distrust_doubles() { distrusts_doubles_ = true; }

  // None where there is nothing to mend, or all that could be has been tried from this basis.
  // Throws Stopped.
  std::optional<Solution> corrected(const EnclosedBasis& enclosed, const Finding& finding,
                                    bool only_feasibility);
  // From the enclosed slack basis. None the second time.
  std::optional<Solution> restarted(const EnclosedBasis& slacks, bool only_feasibility);

 private:
  struct Step {
    Basis from;
    bool is_doubled;
  };

  bool has_tried(const Basis& basis, bool is_doubled) const;
  Solution step(const RoundedTableau& tableau, const EnclosedBasis& from, const Orders& of_point,
                const Orders* of_multipliers);

  const Model& model_;
  Monitor& monitor_;
  std::vector<Step> steps_;
  bool distrusts_doubles_ = false;
  bool has_restarted_ = false;
  double softening_ = 0;
  double doubled_work_ = 0;
};

}  // namespace denselp
