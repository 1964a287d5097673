#include "core/quadratic/quadratic_barrier.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/work.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/quadratic/convexity.hpp"

namespace denselp {

// Before there is a plan, the factor of a dense Q and the passes over the entries bound its work.
double QuadraticBarrier::work_left() const {
  const auto of_q = static_cast<double>(model_.hessian.storage().stored());
  const auto entries = of_q + static_cast<double>(model_.matrix.storage().stored());
  const auto n = static_cast<double>(model_.columns());
  const double iteration =
      has_plan_ ? plan_.iteration_work
                : work::flops(of_q * of_q / n / 3) + work::reads(5 * entries) +
                      work::barrier_variables(n + static_cast<double>(model_.rows()));
  const double done = barrier_ ? barrier_->iterations() : 0;
  return std::max(threshold::kBarrierIterations - done, done / 4) * iteration;
}

bool QuadraticBarrier::sharpen_estimate() {
  if (has_plan_) return false;
  const auto interruptible = monitor_.ambient_checkpoint();
  const Index n = model_.columns();
  program_ = {
      ScaledMatrix(one_above_another(std::array{model_.matrix, square_root_of_hessian(model_)})),
      units_.curves, minimising_sign(model_) * units_.objective_factor() * model_.offset};
  const double scale_of_f = std::ldexp(1, std::ilogb(units_.objective_factor()) / 2);
  program_.curvature.resize(n + program_.rows());
  for (Index k = 0; k < n + program_.rows(); ++k) {
    const bool is_own = k < units_.variables();
    const double scale = is_own ? units_.factors[kPrimal][k] : scale_of_f;
    k < n ? program_.matrix.column_scale[k] = 1 / scale : program_.matrix.row_scale[k - n] = scale;
    if (is_own) continue;
    program_.curves.append_linear({-kInfinity, kInfinity}, 0);
    program_.curvature[k] = units_.objective_factor() / scale / scale;
  }
  plan_ = EliminationPlanner(program_.matrix.unscaled).plan();
  has_plan_ = true;
  return true;
}

Point QuadraticBarrier::in_own_terms(Point point) const {
  Answer answer{.point = std::move(point)};
  if (plan_.on_dual) mirror(answer, program_.rows());
  for (std::vector<double>& coordinates : answer.point.at) coordinates.resize(units_.variables());
  return std::move(answer.point);
}

Ending QuadraticBarrier::advance(double work) {
  if (!barrier_) {
    settings_.tolerance = threshold::kQuadraticBarrierTolerance;
    settings_.values_at = [this](const Point& point) {
      std::vector<double> values = in_own_terms(point).at[kPrimal];
      values.resize(model_.columns());
      for (Index j = 0; j < model_.columns(); ++j) values[j] /= units_.factors[kPrimal][j];
      return values;
    };
    monitor_.set_objective_factor(minimising_sign(model_) / units_.objective_factor());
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
