// Turns a method's claim into a rigorous answer, at the least precision that decides it:
//
//     enclose the basis's solution in floating point (core/verify/enclosure.hpp);
//     where that shows the basis infeasible or not optimal, refine it and enclose again;
//     where the basis is ill-conditioned, refine on its tableau, computed in double-doubles;
//     where refinement is stuck, solve exactly from it.
//
// An enclosure's `change` is a backward error: the relative change of the bounds and costs that
// would make the basis optimal. Up to 1e-14 it earns the grade `nearby`. Such an answer is
// *confirmed* by an exact solve wherever that is cheap, since the model as read may have quite
// another optimum. The nearby answer is preferred only where the exact one is an artefact of the
// rounding of the data.
#pragma once

#include <optional>

#include "core/control/monitor.hpp"
#include "core/driver/solve.hpp"
#include "core/methods/refinement/correction.hpp"
#include "core/verify/enclosure.hpp"

namespace denselp {

struct Certified {
  Solution solution;
  Verification verdict;   // without its residuals
  StageLog exact_stages;  // the stages of an exact solve behind it, not yet in the record
};

// The enclosure must have a grade.
Verification verdict_of(const Enclosure& enclosure);
// Whether a `nearby` answer may be far from that of the model as read, and so needs confirming.
bool is_suspect(const Enclosure& enclosure);

class Certifier {
 public:
  Certifier(const Model& model, const InternalOptions& internal, Monitor& monitor)
      : model_(model), internal_(internal), monitor_(monitor) {}

  // The answer may differ from the claim, even in its status. Throws Stopped.
  std::optional<Certified> certify(Solution claim);
  // None if that is expected to take more than `max_work`. With `only_refines`, it gives up where
  // exact refinement does, and takes no Q-pivots. Throws Stopped.
  std::optional<Certified> solve_exactly_from(const Solution& claim, double max_work,
                                              bool only_refines = false);

  bool is_cheap_to_solve_exactly() const;
  // Whether refinement of the last claim met a ray that rounding does not explain.
  bool has_refuted() const { return has_refuted_; }
  double seconds_enclosing() const { return seconds_enclosing_; }

 private:
  // The state of the iterative refinement of one claim.
  struct Refined {
    Solution claim;                   // the latest
    std::optional<Certified> answer;  // the latest that earned a grade
    bool is_final = false;            // it needs no confirming
    double work_to_confirm = 0;
    // The first claim whose backward error the rounding of the data could explain.
    std::optional<Solution> off_by_rounding;
    bool ray_is_off_by_rounding = false;
  };

  double work_for_an_answer(const Refined& state) const;
  void refine(Refined& state);
  bool keep_answer_and_should_stop(const Enclosure& enclosure, Refined& state) const;
  std::optional<Solution> next_claim(const Enclosure& enclosure, int slow_rounds,
                                     bool simplex_failed);
  bool prefers_nearby_model_to_ray(const Refined& state) const;
  Enclosure enclosure_of(const Solution& claim);
  std::optional<RoundedTableau> tableau_in_doubled_precision(const Enclosure& enclosure,
                                                             bool simplex_failed);
  Solution corrected(const Enclosure& enclosure, const RoundedTableau& tableau,
                     double harmless_share);
  std::optional<Certified> prove_farkas_exactly(const Solution& claim, double max_work);
  std::optional<Certified> certify_widened(Solution claim);
  Certified confirmed(const Certified& nearby, double max_work);

  const Model& model_;
  const InternalOptions& internal_;
  Monitor& monitor_;
  bool has_refuted_ = false;
  double seconds_enclosing_ = 0;
};

}  // namespace denselp
