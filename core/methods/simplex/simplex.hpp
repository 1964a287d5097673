// The bounded dual and primal simplex methods. pivoting.hpp has their common loop and its words.
//
// Work goes in *runs*. Each starts from the program's own curves, so the perturbations and shifts
// of the run before are gone. It makes the kept space feasible, by bound flips, phase one or
// shifts, and then pivots until the repaired space is feasible too. The first run is the chosen
// method's. Later ones clean up with whichever method suits.
//
// It may price by a working set (working_set.hpp). A *round* then factors the basis, prices every
// variable in one pass over the matrix, and makes its runs on the set's block of the tableau.
// Between rounds the vertex is a basic solution that is feasible in neither space. Where a set
// would be much of the tableau, it goes on with all of it.
//
// Its work follows the optimal basis, which nothing foretells. Over many models, what is left is a
// few times what has been spent, until the violators become so few that they need less.
#pragma once

#include <map>
#include <optional>

#include "core/control/resumable.hpp"
#include "core/methods/simplex/pivoting.hpp"
#include "core/methods/working_set/working_set.hpp"

namespace denselp {

enum class SimplexStart {
  basis,
  given_basis,   // from outside, and may be worse than the slack basis
  rough_point,   // an interior point with an identified basis, so that pushes come first
  near_optimum,  // the same, and the pivots are counted as a crossover's
};

struct SimplexSettings {
  SimplexStart start = SimplexStart::basis;
  // The space to repair first: kPrimal for the dual simplex, and kDual for the primal. With none,
  // the start decides.
  std::optional<Space> repaired;
  bool uses_working_set = false;
  bool is_a_bet = false;  // so that other methods need memory too
  double feasibility = threshold::kFeasibility;
  double perturbation = threshold::kPerturbation;
  bool stops_at_any_ray = false;  // with kFoundRay, and seeks no feasible point to go with it
  RayCheck accepts_ray = [](Space /*space*/, std::span<const double> /*direction*/) {
    return true;
  };
  std::function<void(const Point&)> save_snapshot = [](const Point& /*point*/) {};
};

class Simplex final : public Resumable {
 public:
  // The start may be singular, or have any number of basic variables.
  Simplex(const Program& program, Point start, SimplexSettings settings, Monitor& monitor);

  Ending advance(double work) override;
  double work_left() const override;
  bool may_run_aside() const override { return true; }
  void rest() override;
  SolveStage stage() const override;
  // A claim, which the caller must verify; or after a breakdown or a stop, the basis reached.
  Answer take_answer() override;

 private:
  enum class Phase { one, two };
  struct Run {
    Phase phase;
    PivotingTask task;
    std::map<VariableIndex, int> times_unblocked;  // by variable
    std::optional<Pivoting> pivoting;
  };

  bool has_start_for_other_costs();
  void begin();
  void begin_round();
  bool restarts_from_slack_basis(Index violators);
  void take_members();
  void end_round();
  void outgrow_working_set();
  void leave_working_set();

  void begin_run();
  Space choose_kept_space() const;
  void start_pivoting(Space repaired, Phase phase);
  void follow(PivotingEnd end);
  void end_phase_one(Space kept);
  bool enlarges_working_set(PivotingEnd end);
  void recover_from_no_blocking(PivotingEnd end);
  void rebuild(Space kept);
  void shift_to_feasibility(Space space, bool mirrors = false);
  void return_to_true_curves();
  void take_ray(Space space, std::vector<double> direction);
  void end_as(Ending ending, Status status);

  bool has_interior_start() const { return settings_.start >= SimplexStart::rough_point; }
  bool is_feasible(Space space) const {
    return state_.worst_violation(space) <= settings_.feasibility;
  }
  bool needs_phase_one(Space kept) const {
    return state_.worst_violation(kept) > threshold::kLargestShift;
  }
  double harris_tolerance() const;
  Method method_of(Space repaired) const;
  PivotingTask task_for(Space repaired, Phase phase) const;

  const Program& program_;
  SimplexSettings settings_;
  Monitor& monitor_;
  BasisState state_;
  Vertex& vertex_;
  std::optional<WorkingSet> working_set_;
  std::optional<Run> run_;
  double spent_ = 0;
  double work_of_a_pivot_ = 0;  // lately, with its share of the rounds
  Index violators_;             // of the whole program, when they were last counted
  bool has_begun_ = false;
  bool has_interior_point_ = false;  // until its pushes and their runs are over
  int runs_ = 0;                     // of this round
  Index rebuilds_left_;
  // By variable, the violations that no pivot can lessen and no ray explains.
  std::map<VariableIndex, double> tolerated_;
  struct {
    Index violators = 0;
    Index kernel = 0;  // its order
    std::int64_t iterations = 0;
  } first_round_;
  Ending ending_ = Ending::paused;
  Answer answer_;  // whose point is still in the vertex
};

// To its end.
Answer solve_by_simplex(const Program& program, Point start, SimplexSettings settings,
                        Monitor& monitor);

}  // namespace denselp
