// From an interior optimum to a basis (Megiddo, "On finding primal- and dual-optimal bases", 1991).
//
// Near the optimum each variable is close to a breakpoint in its value or in its price. Those that
// are furthest from a bound, relative to their reduced cost, are taken for the basis. Where the
// optimum is a nondegenerate vertex, that is its basis. Otherwise some variables are left
// superbasic. Each is pushed along its edge until it reaches a breakpoint or another variable does,
// which changes neither feasibility nor the objective and takes one pivot at most.
#pragma once

#include "core/methods/simplex/basis/basis_state.hpp"
#include "core/methods/simplex/pivoting.hpp"

namespace denselp {

// The value's distance from a breakpoint over the price's. Above one, the variable looks basic.
double basis_indicator(const Curve& curve, double value, double price);
inline bool looks_basic(const Curve& curve, double value, double price) {
  return basis_indicator(curve, value, price) > 1;
}

inline SolveStage crossover_stage(bool on_working_set) {
  return {Method::crossover,
          on_working_set ? SolveStage::Form::working_set : SolveStage::Form::plain};
}

// Makes the variables with the largest indicators basic, and moves no coordinate.
void identify_basis(const Program& program, Point& point);

// From such a basis, moves to a breakpoint each variable whose role suits it. The dependent
// coordinates are not computed afresh: the basis would magnify the point's small residuals, whereas
// kept as they are they only perturb the problem.
void leave_superbasic_variables(const Program& program, BasisState& state);
// Then leaves the members at a basis that is optimal up to the interior point's error.
void push_to_vertex(BasisState& state, PivotingTask task, Monitor& monitor);

}  // namespace denselp
