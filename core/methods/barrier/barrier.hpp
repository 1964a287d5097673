// A primal-dual interior point method, which takes Newton steps on the KKT conditions
// (path_follower.hpp). Its time follows from the program's structure (elimination_plan.hpp).
//
// Each long step is tried as a ray (ray_search.hpp). At the first that is nearly one, or where
// the method stalls, it goes on in the homogeneous embedding. Before a crossover, its late
// iterations run on the lines that are still undecided (undecided_part.hpp), and it ends once
// nearly every variable plainly is basic or is not.
#pragma once

#include <functional>

#include "core/control/monitor.hpp"
#include "core/control/thresholds.hpp"
#include "core/methods/barrier/elimination_plan.hpp"
#include "core/methods/barrier/path_follower.hpp"
#include "core/methods/barrier/ray_search.hpp"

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

class Barrier {
 public:
  // The plan must be for the program as it stands. All three must outlive it.
  Barrier(const Program& program, const EliminationPlan& plan, const BarrierSettings& settings,
          Monitor& monitor);

  // By about that much work. True once it has ended.
  bool advance(double work);
  int iterations() const { return iteration_; }
  // The status is kFoundRay for a ray in either space. After a failure the point is the best that
  // was reached.
  InteriorAnswer take_answer() { return std::move(best_); }

 private:
  const Point& point() const { return follower_->iterate().point; }
  void start();
  bool iterate();
  KktErrors measure();
  double error_of(const KktErrors& errors) const;
  bool has_gained(const KktErrors& errors, double error);
  int patience() const;
  bool is_done(double error) const;
  Index few_lines() const;
  Index undecided() const;
  bool finishes_on_a_part(double error);
  bool finds_ray();
  void keep_snapshot();

  const Program& program_;
  const EliminationPlan& plan_;
  const BarrierSettings& settings_;
  Monitor& monitor_;
  Segments segments_;
  // A part of a program has no rays, and gives up soon, since the whole can go on.
  std::optional<Iterate> start_of_part_;
  bool is_whole_ = true;
  bool has_suspected_ray_ = false;
  std::optional<PathFollower> follower_;
  int iteration_ = 0;
  int since_best_ = 0;
  double infeasibility_due_ = kInfinity;
  double shrinks_from_;  // that error on
  std::array<double, 3> least_errors_{kInfinity, kInfinity, kInfinity};
  InteriorAnswer best_;
  NearRay ray_;
};

// To its end.
InteriorAnswer solve_by_barrier(const Program& program, const EliminationPlan& plan,
                                const BarrierSettings& settings, Monitor& monitor);

}  // namespace denselp
