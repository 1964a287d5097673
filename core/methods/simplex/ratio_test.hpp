// The long-step ratio test, which in the dual simplex is the bound-flipping one (Fourer, "Notes on
// the dual simplex method", 1994), with the tolerance of Harris ("Pivot selection methods of the
// Devex LP code", 1973). pivoting.hpp says what its words mean in each method.
//
// The candidate moves in the kept space, and the dependent coordinates there follow at the *rates*
// of its line. The objective improves at a slope equal to the candidate's violation. Where a
// coordinate meets a breakpoint, its variable can be flipped to its next breakpoint in the repaired
// space, which takes |rate| * |jump| from the slope. The step passes breakpoints while slope is
// left. Then it picks the largest pivot that oversteps no breakpoint by more than the tolerance. If
// the candidate meets a breakpoint of its own first, the step needs no pivot.
//
// Breakpoints are sorted lazily, a band of step lengths at a time.
#pragma once

#include <optional>

#include "core/methods/simplex/basis/tableau.hpp"

namespace denselp {

struct Candidate {
  SlotIndex slot;  // in the repaired space
  int direction;   // +1 or -1, in which it moves in the kept space
  double slope;    // its violation
};

// A position is the number of a breakpoint on its curve. Those of one space are two apart.
struct Flip {
  SlotIndex slot;  // in the kept space
  int position;    // that it flips to
};

struct Step {
  static constexpr SlotIndex kNoPivot{-1};  // in place of a slot: the candidate itself
  bool has_pivot() const { return slot != kNoPivot; }

  SlotIndex slot = kNoPivot;  // of the blocking variable
  int position = 0;           // of the breakpoint that it meets
  int target = 0;             // of the breakpoint at which the candidate's violation ends
  double length = 0;
  double improvement = 0;  // of the objective
  std::vector<Flip> flips;
};

struct RatioRule {
  double tolerance;       // how far a kept coordinate may overstep
  double zero_tolerance;  // a line's entry that counts as zero
  double feasibility;     // a violation that counts as none
  bool is_blands_rule;    // Bland's rule: pass nothing, and break ties by the variable's number
};

class RatioTest {
 public:
  RatioTest(const Tableau& tableau, Space repaired);

  // Harris's first pass, which must be called for every range of the candidate's line.
  parallel::StepLimit scan(const Candidate& candidate, const RatioRule& rule, Range range);
  // Takes the tightest limit of those passes. Null where nothing blocks. The result lasts until the
  // next call.
  const Step* choose(const Candidate& candidate, const RatioRule& rule, parallel::StepLimit limit);

 private:
  // A coordinate meeting a breakpoint, at that step.
  struct Crossing {
    double step;
    SlotIndex slot;
    int position;  // zero until it is looked up
    double rate;
  };

  VariableIndex variable_of(const Crossing& crossing) const;
  void push(const Crossing& crossing);
  void push_crossing(SlotIndex slot, int position, double rate);
  void load_band(double up_to);
  std::optional<Crossing> pop_next_crossing(double up_to);
  bool pass_while_slope_is_left(const RatioRule& rule);
  std::size_t choose_pivot(const RatioRule& rule, std::size_t last);
  void build_step(std::size_t chosen, std::size_t last, double tolerance);

  const Tableau& tableau_;
  const Vertex& vertex_;
  Space kept_;
  Candidate candidate_{};
  std::vector<double> steps_;  // to each slot's first breakpoint
  std::vector<Index> band_slots_;
  double band_end_ = 0;  // every breakpoint up to here is in the heap or was met
  double band_growth_ = 0;
  std::vector<Crossing> heap_;
  std::vector<Crossing> reached_;
  std::vector<double> slopes_;  // before each breakpoint that was passed or blocks
  Step step_;
};

}  // namespace denselp
