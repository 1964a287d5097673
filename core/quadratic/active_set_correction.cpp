#include "core/quadratic/active_set_correction.hpp"

#include <algorithm>
#include <cmath>

#include "core/methods/active_set/active_set.hpp"

namespace denselp {
namespace {

// A step from near the optimum never gets so far, in units of the largest violation.
constexpr long double kFarthest = 1e100;

}  // namespace

Basis active_set_of(const Curves& curves, const Point& point, Index columns) {
  Basis active;
  for (Index k = 0; k < curves.size(); ++k) {
    const auto [lower, upper] = curves[k].domain(kPrimal);
    const double value = point.at[kPrimal][k];
    (k < columns ? active.columns : active.rows)
        .push_back(point.is_basic(k)               ? BasisStatus::basic
                   : upper - value < value - lower ? BasisStatus::upper
                                                   : BasisStatus::lower);
  }
  return active;
}

std::optional<Basis> corrected(const KktProgram& program, const std::vector<Shifted>& variables,
                               Monitor& monitor) {
  const Index size = program.variables();
  long double worst = 0;
  long double excused = kInfinity;
  for (Index k = 0; k < size; ++k) {
    const Shifted& own = variables[k];
    const bool can_gain = own.cost > 0 ? own.below < 0 : own.above > 0;
    if (can_gain && own.cost != 0)
      excused = std::min(excused, own.toll * program.factors[kDual][k]);
    worst = std::max({worst, std::max(own.below, -own.above) * program.factors[kPrimal][k],
                      can_gain ? std::abs(own.cost) * program.factors[kDual][k] : 0});
  }
  if (worst == 0) return std::nullopt;
  KktProgram shifted = program;
  shifted.curves = {};
  shifted.tolerances.curvature = threshold::kCarefulCurvature;
  if (excused < kInfinity)
    shifted.tolerances.violation[kDual] += static_cast<double>(std::min(excused / worst, 1.0L) / 4);
  Point start{{std::vector(size, 0.0), std::vector(size, 0.0)}};
  for (Index k = 0; k < size; ++k) {
    const auto magnified = [&](Space space, long double x) {
      return static_cast<double>(
          std::isinf(x) ? x
                        : std::clamp(x * program.factors[space][k] / worst, -kFarthest, kFarthest));
    };
    const Shifted& own = variables[k];
    shifted.curves.append_linear({magnified(kPrimal, own.below), magnified(kPrimal, own.above)},
                                 magnified(kDual, own.cost));
    start.roles.push_back(own.is_basic ? kBasic : kNonbasic);
  }
  monitor.begin_stage({.form = SolveStage::Form::refinement}, "this active set is not quite right");
  ActiveSet method(shifted, std::move(start), false, monitor);
  monitor.end_stage(stage_end_for(method.advance(kInfinity)));
  const Answer answer = method.take_answer();
  if (was_stopped(answer.status)) throw Stopped{answer.status};
  return active_set_of(shifted.curves, answer.point, program.columns);
}

}  // namespace denselp
