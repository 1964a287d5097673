// The dual and the primal simplex for a series of solves whose kernels are small, with nothing to
// set up: no presolve, no curves, no tableau and no allocation. A pivot reads k rows and k columns.
//
// Pricing is by exact steepest edge, measured among the duals or among the columns (Forrest and
// Goldfarb, "Steepest-edge simplex algorithms for linear programming", 1992). The dual ratio test
// flips bounds. A start that is infeasible in both spaces has its costs shifted for the dual
// simplex, and the primal then finishes.
//
// It has no remedy for stalling, poor pivots or rays. It gives up, and leaves its basis to the
// general simplex. So it does where a working set would be quicker: after many pivots on a long
// matrix.
#pragma once

#include "core/control/monitor.hpp"
#include "core/control/resumable.hpp"
#include "core/methods/compact/compact_basis.hpp"

namespace denselp {

class CompactSimplex {
 public:
  explicit CompactSimplex(const DenseCopy& matrix);

  // It leaves its basis however it ends: `paused` for a working set, `claims` at one that seems
  // optimal. The model's bounds must not cross.
  Ending solve(const Model& model, Basis& basis, Monitor& monitor);
  // The same within the caller's stage, and with no pause. It may throw Stopped.
  Ending solve_to_the_end(const Model& model, Basis& basis, Monitor& monitor);
  // After that: the variables outside the kernel that nearly violate their intervals, ascending.
  std::vector<Index> degenerate_variables() const;

 private:
  struct Crossing {
    double step;
    Index slot;
  };

  Ending run(Monitor& monitor);
  Index choose_candidate(Space space) const;
  bool is_feasible(Space space);
  bool make_dual_feasible();
  Ending pivot_until_feasible(Space repaired, Monitor& monitor);
  bool take_step(Space repaired, Index candidate);
  Index choose_blocking(Space kept, double sign, double slope);
  Index pass_band(double& slope, Space kept);
  void compute_weights(Space space);
  float update_weights(Space repaired, Index candidate, double pivot);
  double tolerance(Space space) const;

  const DenseCopy& matrix_;
  CompactBasis basis_;
  KernelInverse& inverse_;
  Index max_pivots_;
  Index pivots_ = 0;
  bool may_pause_ = true;
  std::array<std::vector<double>, 2> lines_;  // the pivot's column and row
  std::vector<double> scratch_;               // the steps of a ratio test, or a line
  std::vector<Index> band_;
  std::vector<Crossing> crossings_;
  std::vector<Index> flips_;
};

}  // namespace denselp
