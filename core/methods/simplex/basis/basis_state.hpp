// A vertex with the two representations of its basis, each made only when it is needed: the factor,
// which gives accurate coordinates, and the tableau, on which pivots run.
//
// The *members* are the variables that have slots in the tableau. Where they are restricted to a
// working set, every other variable keeps its independent coordinate, and its dependent one goes
// stale. The factor then stays that of the basis at which they were chosen, which serves to extend
// any point or direction of the members to the whole.
#pragma once

#include <memory>
#include <optional>

#include "core/control/monitor.hpp"
#include "core/methods/simplex/basis/tableau.hpp"

namespace denselp {

class BasisState {
 public:
  // Its work is spent on the monitor, which may stop it.
  BasisState(const Program& program, Point start, Monitor& monitor);

  Vertex& vertex() { return vertex_; }
  const Vertex& vertex() const { return vertex_; }
  std::span<const VariableIndex> members() const { return is_restricted() ? *members_ : all_; }
  bool is_restricted() const { return members_.has_value(); }
  // To those variables, which ascend, or with none to all.
  void restrict_to(std::optional<std::vector<VariableIndex>> members);
  // Takes the members back to where they were then, and lifts the restriction.
  void undo_pivots();

  // Replaces the working curves, and moves each independent coordinate to a breakpoint of its new
  // curve. Those in the space `left_unmoved` stay where they are.
  void set_curves(const Curves& curves, std::optional<Space> left_unmoved = std::nullopt);
  // Factors the basis, with slacks in place of the columns whose pivot is smaller than that. It
  // moves no coordinate.
  void factor_replacing_singular_columns(double least_pivot);
  // Computes all dependent coordinates from the original data, repairing a singular basis.
  void recompute(Precision precision = Precision::doubled);
  // The direction that the variable's independent space takes as its coordinate moves so.
  std::vector<double> edge(VariableIndex variable, int direction);

  // These speak of the members, and keep their dependent coordinates up to date.
  void remove_perturbations();
  // Flips every variable that is dependent in that space to the breakpoint that suits it.
  void flip_to_feasibility(Space space, double tolerance);
  double worst_violation(Space space) const;
  // Whether flips alone would make that space feasible.
  bool can_flip_to_feasibility(Space space, double tolerance) const;

  // Loaded with the vertex's present coordinates. A large whole one starts in the revised form,
  // which costs nothing to build, and becomes dense once that proves the cheaper and fits in
  // memory.
  Tableau& tableau();
  void keep_revised_form() { may_turn_dense_ = false; }
  void discard_tableau_if_used();
  Index entries_held() const;  // by a dense tableau
  const BasisFactor& factor();

 private:
  struct Placed {
    double value;
    double price;
    int position;
  };

  template <class Move>
  void move_members(const Move& move);
  void add_lines(Space along, Tableau::Lines lines, std::vector<double>& by_variable);
  void discard_tableau();

  const Program& program_;
  Monitor& monitor_;
  Vertex vertex_;
  std::vector<VariableIndex> all_;
  std::optional<std::vector<VariableIndex>> members_;
  std::vector<Placed> starts_;  // of the members
  std::shared_ptr<BasisFactor> factor_;
  std::vector<Role> factored_;  // the basis that `factor_` is of
  std::unique_ptr<Tableau> tableau_;
  bool wants_dense_;
  bool may_turn_dense_ = true;
};

}  // namespace denselp
