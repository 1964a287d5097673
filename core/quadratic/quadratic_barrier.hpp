// The barrier on a quadratic program. With Q near F'F, the term is half the sum of the squares of
// the rows F x. Those join the program as free rows with a curvature, so the barrier's elimination
// suits itself to Q as it does to A: by its rank, its pattern and the model's shape.
#pragma once

#include "core/control/resumable.hpp"
#include "core/methods/active_set/kkt_program.hpp"
#include "core/methods/barrier/barrier.hpp"
#include "core/transform/dualisation.hpp"

namespace denselp {

// Its points are in the units of the KKT program. It claims kFoundRay with no ray
// where it comes nowhere near an optimum.
class QuadraticBarrier final : public Resumable {
 public:
  // The model has no factor. Both must outlive it.
  QuadraticBarrier(const Model& model, const KktProgram& units, Monitor& monitor)
      : model_(model), units_(units), monitor_(monitor) {}

  Ending advance(double work) override;
  double work_left() const override;
  bool sharpen_estimate() override;
  SolveStage stage() const override {
    return {.method = Method::barrier, .on_dual = plan_.on_dual};
  }
  Answer take_answer() override { return std::move(answer_); }

 private:
  Point in_own_terms(Point point) const;

  const Model& model_;
  const KktProgram& units_;
  Monitor& monitor_;
  Program program_;
  bool has_plan_ = false;
  Orientations orientations_{program_};
  EliminationPlan plan_;
  BarrierSettings settings_;
  std::optional<Barrier> barrier_;
  Answer answer_;
};

}  // namespace denselp
