// A basic solution, with each variable's position on its curve.
//
// A variable's independent coordinate lies at a breakpoint, which its `position` names. The basis
// determines its dependent coordinate, which is feasible between the two neighbouring breakpoints.
// For a basic variable those are its bounds. For a nonbasic one they give its reduced cost a sign.
//
// A variable is *superbasic* if its independent coordinate is at no breakpoint: it is nonbasic
// between its bounds or, in the dual sense, basic with a reduced cost that is not zero. Its
// position then names the one breakpoint that its dependent coordinate must equal.
//
// The curves are a working copy, which perturbation and shifting may move. An independent
// coordinate may lie off its breakpoint by Harris's tolerance.
#pragma once

#include "core/program/program.hpp"

namespace denselp {

struct Vertex : Point {
  static constexpr Index kWorkOfAVariable = 16;  // in a loop over them, in entries of the matrix

  Index size() const { return std::ssize(roles); }
  double& independent_coordinate(VariableIndex k) { return at[independent_in(k)][k]; }
  double dependent_coordinate(VariableIndex k) const { return at[dependent_in(k)][k]; }

  // Its independent coordinate is at no breakpoint. That is also true of a nonbasic free column and
  // of an equality's basic slack, which have none there.
  bool is_superbasic(VariableIndex k) const {
    return curves[k].space_at(position[k]) != independent_in(k);
  }
  // A nonbasic fixed or a basic free variable, which no pivot will ever move.
  bool is_inert(VariableIndex k) const { return curves[k].is_fixed_or_free() && !is_superbasic(k); }

  // Superbasic, and in need of a push. A free variable that is nonbasic at zero needs none.
  bool needs_push(VariableIndex k) const {
    return is_superbasic(k) && !(curves[k].is_fixed_or_free() &&
                                 at[independent_in(k)][k] == curves[k].default_coordinate());
  }

  // Where the dependent coordinate is feasible.
  Interval feasible_interval(VariableIndex k) const {
    const Curve curve = curves[k];
    const int here = position[k];
    return is_superbasic(k) ? Interval{curve[here], curve[here]} : curve.around(here);
  }
  double violation(VariableIndex k) const {
    return feasible_interval(k).distance_to(dependent_coordinate(k));
  }
  // The first breakpoint that the dependent coordinate meets on its way up (+1) or down (-1).
  int breakpoint_ahead(VariableIndex k, int direction) const {
    return position[k] + (is_superbasic(k) ? 0 : direction);
  }

  // Moves its independent coordinate to the nearest breakpoint.
  void move_to_breakpoint(VariableIndex k);
  // The same, but one that lies between breakpoints stays there, as a superbasic variable.
  void snap_or_leave_superbasic(VariableIndex k);
  // Flips it to the breakpoint that suits its dependent coordinate best. True if it moved.
  bool flip_to_feasibility(VariableIndex k, double tolerance);
  // Moves its curve so that the dependent coordinate lies `margin` inside its feasible interval.
  void shift_to_feasibility(VariableIndex k, double margin);
  // Makes rows basic or columns nonbasic, from the last, until the count is right.
  void force_basic_count(Index rows);

  Curves curves;
  std::vector<int> position;
};

// The basis of all rows, with each column at its breakpoint nearest to zero.
Point slack_basis(const Program& program);

}  // namespace denselp
