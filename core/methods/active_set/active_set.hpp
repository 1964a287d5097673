// The active set method for a convex quadratic program, from any start.
//
// Each *round* factors the KKT matrix of the active set, computes the point afresh, and pivots on
// a working set (principal_pivoting.hpp). That holds the worst violators, the variables nearest to
// violating, and all that keep changing their role. So the sets grow, and the rounds cannot cycle.
//
// Its work follows the active set and not the model. It is the bet beside the barrier, the finish
// from the barrier's point, and the method for a warm start.
#pragma once

#include <functional>

#include "core/control/resumable.hpp"
#include "core/methods/active_set/kkt_program.hpp"
#include "core/methods/active_set/principal_pivoting.hpp"
#include "core/methods/simplex/basis/basis_factor.hpp"

namespace denselp {

// Starts, in the program's units. The first has every equality active, and leaves a column off its
// bounds where those lie on both sides of zero.
Point cold_start(const KktProgram& program);
// Each variable is basic if its value is farther from a bound than its price from its cost.
Point with_active_set(const KktProgram& program, Point interior);

class ActiveSet final : public Resumable {
 public:
  // Where the start is singular and `is_interior`, the variables that change their role keep their
  // coordinates. `keep` gets the point when a snapshot is due. The program must outlive it.
  ActiveSet(const KktProgram& program, Point start, bool is_interior, Monitor& monitor,
            std::function<void(const Point&)> keep = {});

  // It claims kFoundRay with no ray, where it sees that there is no optimum.
  Ending advance(double work) override;
  double work_left() const override { return spent_; }
  SolveStage stage() const override { return {.form = SolveStage::Form::active_set}; }
  Answer take_answer() override;

 private:
  Ending begin_round();
  void end_round();
  BasisFactor factor();
  Index in_matrix(Index k, Space space) const;
  void solve(const BasisFactor& factor, Coordinates& at, Precision precision) const;
  double margin(VariableIndex k) const;
  bool add_blockers(const BasisFactor& factor, VariableIndex driven);
  std::vector<VariableIndex> choose_members();

  const KktProgram& program_;
  Monitor& monitor_;
  std::function<void(const Point&)> keep_;
  Vertex vertex_;
  bool is_interior_;
  std::optional<PrincipalPivoting> round_;
  std::vector<Role> roles_before_;  // the round
  std::vector<int> moves_;          // in how many rounds each variable has changed its role
  std::vector<VariableIndex> rays_;
  Status status_ = Status::numerical_failure;
  int rounds_ = 0;
  int fruitless_rounds_ = 0;
  bool was_whole_ = false;
  Index quota_;
  double spent_ = 0;
};

}  // namespace denselp
