// The methods that one attempt gives to the scheduler. For `automatic`, the barrier is the floor,
// and the simplex and PDHG are bets. A named method runs alone, with the simplex in reserve. Each
// interior point goes on by the simplex, as a crossover.
#pragma once

#include "core/control/monitor.hpp"
#include "core/control/thresholds.hpp"
#include "core/transform/working_form.hpp"

namespace denselp {

struct Lineup {
  Method method;
  const Basis* start = nullptr;
  // So that neither the slack basis nor an interior point replaces it.
  bool start_is_rank_revealing = false;
  bool only_simplex = false;  // `automatic` may run no other method
  bool crossover = true;      // false: an interior point that passes its checks is the answer
  double feasibility = threshold::kFeasibility;
};

// Returns the claim in the model's own terms. A stop before any method has a point throws Stopped.
Solution run_lineup(const WorkingForm& form, const Lineup& lineup, Monitor& monitor);

}  // namespace denselp
