// Estimates each stage's work on a presolved program, in the unit of core/control/work.hpp. With s
// the matrix's shorter side and l its longer:
//
// - The whole simplex takes about 3 s pivots, and more as s and l / s grow. Each is 2 s l flops and
//   a scan of l variables.
// - A working set takes at least the pivots that bring the free columns into the basis, or take the
//   equalities out of it.
// - PDHG takes about a hundred passes over the matrix in sixteen bits, a Cholesky factor to whiten
//   it, and a short crossover.
// - The barrier takes 16 to 22 iterations, each as its elimination plan says, and a crossover.
//
// A simplex also pays for each variable that it can flip, which the other methods do not notice.
// The bare numbers in the formulas are fitted to timings; perf/choice.py judges a change to them.
#pragma once

#include <optional>

#include "core/control/thresholds.hpp"
#include "core/driver/policy/stage_runner.hpp"
#include "core/methods/working_set/working_set.hpp"

namespace denselp {

struct BarrierCost {
  double work;
  EliminationPlan plan;
};

// An estimate that reads the matrix is made when it is first asked for, and may throw Stopped.
class CostModel {
 public:
  CostModel(const Program& program, parallel::Checkpoint checkpoint);

  bool is_thin() const { return denselp::is_thin(program_); }
  bool is_dense() const { return density() >= threshold::kMinDenseDensity; }
  bool has_flat_spectrum();  // see spectrum.hpp
  bool has_graded_spectrum();

  // A minimax fit has so many nearly tight rows that PDHG cannot tell which are tight.
  bool looks_like_minimax() { return duplicate_share() >= threshold::kMinimaxDuplicateShare; }

  double simplex() const;                  // on the whole tableau
  double working_set_lower_bound() const;  // on a working set, if the optimal basis is small
  double pdhg() const;                     // with the pivots that follow
  double pdhg_pass() const;
  const BarrierCost& barrier();
  // Tries cheap bounds first, since ordering a sparse factor can take as long as the simplex.
  bool barrier_takes_less_than(double work);

 private:
  double density() const { return entries_ / (short_side_ * long_side_); }
  double duplicate_share();
  const EliminationPlanner& planner();
  double barrier_work(double iteration) const;

  // A stage may dualise it in place, so ask for `barrier()` before one runs.
  const Program& program_;
  parallel::Checkpoint checkpoint_;
  double short_side_;
  double long_side_;
  double entries_;
  // Variables of the long side: boxed columns, or rows whose cost has a corner.
  double flippable_ = 0;
  double least_kernel_ = 0;  // the larger of the counts of free columns and of equalities
  std::optional<bool> is_flat_;
  std::optional<bool> is_graded_;
  std::optional<double> duplicate_share_;
  std::optional<EliminationPlanner> planner_;
  std::optional<BarrierCost> barrier_;
};

}  // namespace denselp
