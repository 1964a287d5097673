// A primal-dual interior point method, which takes Newton steps on the KKT conditions
// (path_follower.hpp). Its time follows from the program's structure (elimination_plan.hpp).
//
// Where it stalls, it goes on in the homogeneous embedding, and each long step is tried as a ray
// (ray_search.hpp). Before a crossover, its late iterations run on the lines that are still
// undecided (undecided_part.hpp), and it ends once nearly every variable plainly is basic or is
// not.
#pragma once

#include <functional>

#include "core/control/monitor.hpp"
#include "core/control/thresholds.hpp"
#include "core/methods/barrier/elimination_plan.hpp"
#include "core/program/program.hpp"

namespace denselp {

struct BarrierSettings {
  double tolerance =
      threshold::kBarrierTolerance;  // for the relative gap and both relative residuals
  // For a crossover: it may stop sooner, or go on, until few variables are undecided.
  bool precedes_crossover = false;
  // Zero lies well inside all bounds, and the costs nearly centre it. It is then the start.
  bool is_feasible_at_zero = false;
  // Then only that space's residual counts, and the costs should be zero.
  std::optional<Space> seeks_feasible;
  // The model's values, for a snapshot. Without this, none is kept or gone on from.
  std::function<std::vector<double>(const Point&)> values_at;
  RayCheck accepts_ray;  // without it, no ray is sought
  // Asked of each point within the tolerance; the method goes on for as long as it can until true.
  std::function<bool(const Point&)> suffices = [](const Point& /*point*/) { return true; };
};

struct InteriorAnswer : Answer {
  double error = kInfinity;  // the largest of those three at the point
};

// The plan must be for the program as it stands. The status is kFoundRay for a ray in either space.
// After a failure the point is the best that was reached.
InteriorAnswer solve_by_barrier(const Program& program, const EliminationPlan& plan,
                                const BarrierSettings& settings, Monitor& monitor);

}  // namespace denselp
