// The barrier as a whole method. It plans its elimination, on the program or on its dual, follows
// the central path, and ends with a ray, a checked interior point or a basis for the crossover.
//
// Its work follows from the plan: so many iterations, each at the plan's price. Ordering a sparse
// factor can take as long as a simplex, so the estimate starts from bounds that need no order.
#pragma once

#include <optional>

#include "core/control/resumable.hpp"
#include "core/methods/barrier/barrier.hpp"
#include "core/transform/dualisation.hpp"
#include "core/transform/working_form.hpp"

namespace denselp {

class InteriorMethod final : public Resumable {
 public:
  // Without a crossover, an interior point that passes its checks is the claim.
  InteriorMethod(const WorkingForm& form, Orientations& orientations, bool crossover,
                 Monitor& monitor);

  Ending advance(double work) override;
  double work_left() const override;
  bool sharpen_estimate() override;
  SolveStage stage() const override;
  Answer take_answer() override;
  const EliminationPlan& plan() const { return plan_.value(); }  // once no estimate is sharper

 private:
  const Program& program() { return orientations_.program(plan().on_dual); }
  Space values() const { return plan().on_dual ? kDual : kPrimal; }  // of the model
  Answer in_primal_terms(Answer answer) const;
  RayCheck ray_check() const;
  bool passes_checks(Answer claim, double tolerance);

  void begin();
  Ending conclude();
  bool is_unbounded_from_rest();
  void decide_unboundedness();
  void find_feasible_vertex();
  void choose_basis(const Program& of, Point& point);

  const WorkingForm& form_;
  Orientations& orientations_;
  Monitor& monitor_;
  bool crosses_over_;
  std::optional<EliminationPlanner> planner_;
  std::optional<EliminationPlan> plan_;
  BarrierSettings settings_;
  std::optional<Barrier> barrier_;
  InteriorAnswer answer_;
};

}  // namespace denselp
