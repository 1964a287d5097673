#include "core/methods/simplex/crossover.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"

namespace denselp {
namespace {

double distance_to_breakpoint(const Curve& curve, Space space, double coordinate) {
  // A fixed or free variable has no breakpoint in one space. Its distance there is taken as one.
  if (curve.is_fixed_or_free()) return curve.space_at(1) == space ? 0 : 1;
  return curve.domain(space).distance_to(coordinate) > 0
             ? 0
             : std::abs(coordinate - curve[curve.nearest_breakpoint(space, coordinate)]);
}

}  // namespace

double basis_indicator(const Curve& curve, double value, double price) {
  constexpr double kTiny = 1e-30;
  const double ratio = (distance_to_breakpoint(curve, kPrimal, value) + kTiny) /
                       (distance_to_breakpoint(curve, kDual, price) + kTiny);
  return std::isnan(ratio) ? 0 : ratio;
}

void identify_basis(const Program& program, Point& point) {
  std::vector<std::pair<double, Index>> ranked;
  for (VariableIndex k{0}; k < program.variables(); ++k) {
    ranked.emplace_back(
        basis_indicator(program.curves[k], point.at[kPrimal][k], point.at[kDual][k]), k);
  }
  std::ranges::nth_element(ranked, ranked.begin() + program.rows(), std::greater());
  point.roles.assign(program.variables(), kNonbasic);
  for (Index place = 0; place < program.rows(); ++place) point.roles[ranked[place].second] = kBasic;
}

void leave_superbasic_variables(const Program& program, BasisState& state) {
  Vertex& vertex = state.vertex();
  vertex.curves = program.curves;
  state.factor_replacing_singular_columns(threshold::kMinCrashPivot);
  for (VariableIndex k{0}; k < vertex.size(); ++k) {
    if (looks_basic(program.curves[k], vertex.at[kPrimal][k], vertex.at[kDual][k]) ==
        vertex.is_basic(k)) {
      vertex.move_to_breakpoint(k);
    } else {
      vertex.snap_or_leave_superbasic(k);
    }
  }
}

void push_to_vertex(BasisState& state, PivotingTask task, Monitor& monitor) {
  const Vertex& vertex = state.vertex();
  task.harris_tolerance = task.zero_tolerance = threshold::kPushTolerance;
  for (const Space repaired : {kDual, kPrimal}) {
    task.repaired = repaired;
    const auto needs_push = [&](VariableIndex k) {
      return vertex.independent_in(k) != repaired && vertex.needs_push(k);
    };
    for (bool yields = true; std::ranges::any_of(state.members(), needs_push); yields = false) {
      if (Pivoting(state.tableau(), task, monitor).push_superbasic_variables(yields)) break;
    }
  }
}

}  // namespace denselp
