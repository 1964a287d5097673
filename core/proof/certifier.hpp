// Turns a method's claim into the right answer, at the least precision that decides it:
//
//     examine the claim in floating point                                      examiner.hpp
//     while it has violations that are neither ties nor excused, correct it    corrector.hpp
//     where that is stuck, or the answer rests on decimals, solve exactly for what they mean
//
// An answer that rests on the rounding of computed numbers is never returned. Where refinement runs
// into one, the last nearby answer before it stands. Budgets decide which step comes next, and
// never make an answer acceptable.
#pragma once

#include <optional>

#include "core/control/inner_solve.hpp"
#include "core/control/monitor.hpp"
#include "core/model/exact_model.hpp"
#include "core/proof/examiner.hpp"

namespace denselp {

class Certifier {
 public:
  // The exact solver gets its bases in doubles from `find_claim`; without one it is never used.
  // The model's bounds must not cross.
  Certifier(const Model& model, InnerSolve find_claim, Monitor& monitor)
      : model_(model), find_claim_(std::move(find_claim)), monitor_(monitor) {}

  // The answer may differ from the claim, even in its status. These throw Stopped.
  std::optional<Certified> certify(Solution claim);
  // With no correction and no exact arithmetic.
  std::optional<Certified> certify_as_it_stands(const Solution& claim);
  // None where that takes more than the budget of work, or its answer rests on computed numbers.
  std::optional<Certified> decide_exactly(const Solution& claim, double budget);

  // The time that no stage of the monitor holds.
  double seconds_examining() const { return seconds_examining_; }

 private:
  struct Refined {
    void keep(const Finding& finding);

    Solution claim;  // the latest
    // The latest that is right, or else the latest whose violations noise may explain.
    std::optional<Certified> answer;
    bool is_right = false;
    bool is_blunt = false;
    bool is_final = false;
  };

  parallel::Checkpoint checkpoint();
  Refined refine(Solution claim);
  std::optional<Certified> decide_with_room(ExactModel meant, const Solution& claim);
  std::optional<Certified> solve_in_rationals(const ExactModel& model, const Solution& claim);
  Reliance reliance_of(const Certified& exact);
  template <class Examine>
  auto timed(const Examine& examine);

  const Model& model_;
  InnerSolve find_claim_;
  Monitor& monitor_;
  double seconds_examining_ = 0;
  bool exact_answer_was_noise_ = false;
};

}  // namespace denselp
