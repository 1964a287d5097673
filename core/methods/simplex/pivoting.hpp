// The simplex's loop, written once for the dual and the primal method.
//
// It removes the violations of one space, the *repaired* one, while the other, the *kept* one,
// stays feasible. The words of this folder mean, in each method:
//
//                        dual simplex                      primal simplex
//     repaired space     values                            prices
//     kept space         prices                            values
//     violation          a basic value outside its bounds  a reduced cost of the wrong sign
//     candidate          the leaving variable              the entering variable
//     candidate's line   the pivot row                     the pivot column
//     blocking variable  the entering variable             the leaving variable
//     blocking line      the pivot column                  the pivot row
//     flip               a nonbasic variable changes       a basic variable passes a breakpoint of
//                        to its other bound                its cost, and takes the next slope
//
// On entry the kept space must be feasible, and the tableau must hold the vertex's coordinates.
#pragma once

#include <string_view>

#include "core/control/monitor.hpp"
#include "core/methods/simplex/iteration.hpp"
#include "core/methods/simplex/stall_guard.hpp"

namespace denselp {

struct PivotingTask {
  Space repaired;
  Method method;  // that the iterations are counted under
  std::string_view phase;
  double objective;         // at the start, for reports; NaN where it means nothing
  double feasibility;       // a violation that counts as none
  double harris_tolerance;  // how far the ratio test lets a kept coordinate overstep
  double zero_tolerance;    // an entry of the candidate's line that counts as zero
  double perturbation;      // of the kept space, should the pivots stall
  Index max_steps;
  const std::function<void(const Point&)>* save_snapshot;
};

struct PivotingEnd {
  enum class Kind {
    paused,
    feasible,       // no violation is left
    no_blocking,    // nothing blocks the step of `variable`, so its edge may be a ray
    needs_rebuild,  // the tableau is inaccurate, or its other form would be faster
    gave_up,        // `max_steps` were not enough
  };
  Kind kind;
  VariableIndex variable;
  int direction = 0;  // in which that variable's independent coordinate would move without end
};

// However a loop ends, also when the monitor stops it, the vertex has the dependent coordinates.
class Pivoting {
 public:
  Pivoting(Tableau& tableau, const PivotingTask& task, Monitor& monitor);

  // It pauses once the monitor has counted that much work, and keeps its weights.
  PivotingEnd advance(double until);
  // A crossover's push. Each superbasic variable whose independent coordinate is in the kept space
  // moves until it reaches a breakpoint, or until another variable does and changes places with it.
  // The repaired space's coordinates stay as they are. One that yields stops with false where the
  // tableau asks to be rebuilt.
  bool push_superbasic_variables(bool yields);
  Index count_violators() const { return pricer_.count_violators(); }

 private:
  PivotingEnd pivot(double until);
  bool push(bool yields);
  void run_in_team(const std::function<void()>& loop);
  bool try_push(const Candidate& candidate);
  void take(const Step& step);
  RatioRule ratio_rule() const;
  void report_to_monitor();

  Tableau& tableau_;
  const PivotingTask& task_;
  Monitor& monitor_;
  Pricer pricer_;
  Iteration iteration_;
  StallGuard stall_guard_;
  double objective_;
  Index steps_ = 0;
};

}  // namespace denselp
