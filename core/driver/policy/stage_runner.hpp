// Runs the stages of one attempt on its working form, and enters each in the record. A stage ends
// in a claim about the model, or leaves its basis or its point as the start of the next simplex.
#pragma once

#include <optional>

#include "core/methods/barrier/barrier.hpp"
#include "core/methods/pdhg/pdhg.hpp"
#include "core/methods/simplex/simplex.hpp"
#include "core/transform/working_form.hpp"

namespace denselp {

// What an attempt asks of its stages.
struct StageSettings {
  Method method;
  const Basis* start = nullptr;
  // So that neither the slack basis nor the barrier's replaces it.
  bool start_is_rank_revealing = false;
  bool only_simplex = false;  // `automatic` may run no other method
  bool crossover = true;      // false: an interior point that passes its checks is the answer
  bool may_pivot = true;      // false for a distributed matrix, on which no simplex can run
  double feasibility = threshold::kFeasibility;
  BasisMemory* memory = nullptr;
};

class StageRunner {
 public:
  using ShouldHandOver = decltype(SimplexSettings::should_hand_over);

  StageRunner(const Model& model, WorkingForm& form, const StageSettings& settings,
              Monitor& monitor);

  // Whether every simplex, a crossover too, runs on a working set or on the whole tableau.
  void use_working_set(bool uses) { uses_working_set_ = uses; }

  // From the best start so far. None if it handed over.
  std::optional<Solution> run_simplex(const ShouldHandOver& should_hand_over);
  Solution run_simplex_to_the_end();
  // Leaves a start for the simplex. Returns a solution only where a limit has stopped it.
  std::optional<Solution> run_pdhg_for_start(PassLimits limits);
  // With the crossover or the simplex that follows it.
  Solution run_barrier(const EliminationPlan& plan);

 private:
  // Where the start comes from. All but the first are interior points with an identified basis.
  enum class Start { basis, rough_point, near_ray, near_optimum };

  // True where it is on a working set.
  bool begin_simplex_stage(Start kind);
  SimplexSettings simplex_settings(Start kind) const;
  InteriorAnswer follow_central_path(const EliminationPlan& plan);
  InteriorAnswer decide_unboundedness(InteriorAnswer improving, const EliminationPlan& plan);
  bool pivots_after_barrier() const { return settings_.crossover && settings_.may_pivot; }
  Answer cross_over(const Program& program, const EliminationPlan& plan, Point point);
  bool is_well_inside(const Point& point) const;
  Solution with_a_vertex(Answer unbounded, const EliminationPlan& plan);
  bool passes_checks(Answer claim, double tolerance) const;

  void set_dualised(bool on_dual);
  Point take_start();
  void start_from(Point point, Start kind);
  void start_from_if_better(Point point);
  Index count_violators(const Point& point) const;
  RayCheck ray_check() const;
  Solution with_identified_basis(Answer interior) const;

  const Model& model_;
  WorkingForm& working_form_;
  const Program& program_;
  const StageSettings& settings_;
  Monitor& monitor_;
  bool uses_working_set_ = false;
  std::optional<Point> start_;  // none until a stage has left one
  Start start_kind_ = Start::basis;
};

}  // namespace denselp
