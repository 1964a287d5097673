#include "core/quadratic/quadratic_barrier.hpp"

#include <algorithm>

#include "core/control/work.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/quadratic/convexity.hpp"
#include "core/transform/formulation.hpp"

namespace denselp {

// Before there is a plan, the factor of a dense Q and the passes over the entries bound its work.
double QuadraticBarrier::work_left() const {
  const auto of_q = static_cast<double>(model_.hessian.storage().stored());
  const auto entries = of_q + static_cast<double>(model_.matrix.storage().stored());
  const auto n = static_cast<double>(model_.columns());
  const double iteration =
      scaling_ ? plan_.iteration_work
               : work::flops(of_q * of_q / n / 3) + work::reads(5 * entries) +
                     work::barrier_variables(n + static_cast<double>(model_.rows()));
  const double done = barrier_ ? barrier_->iterations() : 0;
  return std::max(threshold::kBarrierIterations - done, done / 4) * iteration;
}

bool QuadraticBarrier::sharpen_estimate() {
  if (scaling_) return false;
  const auto interruptible = monitor_.ambient_checkpoint();
  Model lifted = model_;
  lifted.matrix = one_above_another(std::array{model_.matrix, square_root_of_hessian(model_)});
  lifted.row_lower.resize(lifted.rows(), -kInfinity);
  lifted.row_upper.resize(lifted.rows(), kInfinity);
  program_ = formulate(lifted);
  program_.curvature.resize(model_.columns() + model_.rows(), 0);
  program_.curvature.resize(program_.variables(), 1);
  const Scaling scaling(program_, Equilibration::logarithms_then_norms);
  plan_ = EliminationPlanner(program_.matrix.unscaled).plan();
  scaling_ = scaling;
  return true;
}

Point QuadraticBarrier::in_own_terms(Point point) const {
  Answer answer{.point = std::move(point)};
  if (plan_.on_dual) mirror(answer, program_.rows());
  for (const Space space : {kPrimal, kDual}) {
    scaling_.value().unscale(space, answer.point.at[space]);
    answer.point.at[space].resize(model_.columns() + model_.rows());
  }
  return std::move(answer.point);
}

Ending QuadraticBarrier::advance(double work) {
  if (!barrier_) {
    settings_.tolerance = threshold::kQuadraticBarrierTolerance;
    settings_.values_at = [this](const Point& point) {
      std::vector<double> values = in_own_terms(point).at[kPrimal];
      values.resize(model_.columns());
      return values;
    };
    monitor_.set_objective_factor(minimising_sign(model_) / scaling_.value().objective_factor());
    barrier_.emplace(orientations_.program(plan_.on_dual), plan_, settings_, monitor_);
  }
  if (!barrier_->advance(work)) return Ending::paused;
  InteriorAnswer found = barrier_->take_answer();
  barrier_.reset();
  answer_ = {found.status, in_own_terms(std::move(found.point))};
  if (was_stopped(found.status)) return Ending::stopped;
  if (found.error <= threshold::kNearOptimum) return Ending::near_optimum;
  answer_.status = kFoundRay;
  return Ending::claims;
}

}  // namespace denselp
