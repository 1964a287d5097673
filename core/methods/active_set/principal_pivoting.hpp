// One round of the active set method: principal pivots on one tableau, after Forsgren, Gill and
// Wong, "Primal and dual active-set methods for convex quadratic programming" (2016).
//
// A *run* repairs the violations of one space and keeps the other feasible, whose curves are
// shifted until it is. To repair the values is the dual method, and to repair the prices the
// primal. A violator is *driven*: its independent coordinate moves until the variable is on its
// curve. Each variable that blocks the way changes its role, alone or together with the driven one.
// Both lead along the same path, so the larger determinant decides.
//
// Before any run, each superbasic variable is pushed to a breakpoint or into the other role.
#pragma once

#include <optional>

#include "core/control/monitor.hpp"
#include "core/methods/active_set/kkt_program.hpp"
#include "core/methods/active_set/principal_tableau.hpp"
#include "core/methods/simplex/basis/vertex.hpp"

namespace denselp {

class PrincipalPivoting {
 public:
  // The vertex and the program must outlive it.
  PrincipalPivoting(Vertex& vertex, const KktProgram& program, PrincipalTableau tableau,
                    Monitor& monitor);

  // One push or one drive. False where none is left.
  bool step();
  // Leaves the vertex with the true curves, and with the dependent coordinates as they stand.
  void finish();

  // The violators that nothing stopped.
  const std::vector<VariableIndex>& rays() const { return rays_; }

 private:
  struct Block {
    Index slot = -1;  // none
    double step;
  };

  bool begin_run();
  void remove_shifts();
  void shift_to_feasibility(Space space, double margin);
  double violation(Index slot) const;
  Index choose_violator() const;
  void drive(Index slot);
  void push(Index slot);
  double read_column(Index slot, Method method);
  Block ratio_test(Index slot, Space space, double way, double longest, double tolerance) const;
  void move(Index slot, double step);
  Index pivot_out(Index slot, Index blocker, double way);
  void pivot(Index slot);
  void change_role(Index slot);
  void load(Index slot);

  Vertex& vertex_;
  const Curves& curves_;
  PrincipalTableau tableau_;
  KktTolerances tolerances_;
  Monitor& monitor_;
  // By slot: the dependent coordinate, its space, and where it is feasible.
  std::vector<double> dependent_;
  std::vector<Space> space_;
  std::vector<Interval> limits_;
  std::vector<double> column_;
  double least_pivot_ = 0;     // in that column
  std::vector<Index> pushes_;  // slots
  std::vector<VariableIndex> rays_;
  std::vector<bool> has_ray_;  // by variable
  std::optional<Space> repaired_;
  int runs_ = 0;
  Index steps_left_;
};

}  // namespace denselp
