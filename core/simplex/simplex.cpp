#include "core/simplex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "core/simplex/auxiliary.hpp"
#include "core/simplex/basis_state.hpp"
#include "core/simplex/crash.hpp"
#include "core/simplex/pivoting.hpp"
#include "parallel/hash.hpp"

namespace denselp {
namespace {

constexpr int kMostRounds = 12;
constexpr int kMostPhaseOnes = 3;
constexpr double kLargestShift = 1e-4;  // a greater violation calls for phase one
constexpr double kHarrisOverFeasibility = 50;
constexpr double kNegligibleRate = 1e-9;
constexpr double kCarefulNegligibleRate = 1e-13;

struct GaveUp {};

class Simplex {
 public:
  Simplex(const Program& program, Point start, const SimplexSettings& settings, Monitor& monitor)
      : program_(program),
        settings_(settings),
        monitor_(monitor),
        state_(program, std::move(start), monitor.checkpoint()),
        vertex_(state_.vertex()),
        restarts_left_(100 + program.variables() / 20) {}

  Answer run() {
    try {
      return answer(solve());
    } catch (const Stopped& stopped) {
      settle_after_stop();
      return answer(stopped.status);
    } catch (const GaveUp&) {
      settle_after_stop();
      return answer(Status::numerical_failure);
    }
  }

 private:
  enum class Phase { one, two };

  Status solve() {
    for (round_ = 0;; ++round_) {
      return_to_true_curves();
      if (is_feasible(kPrimal) && has_proof(kPrimal)) return Status::unbounded;
      if (is_feasible(kPrimal) && is_feasible(kDual)) return Status::optimal;
      if (round_ == kMostRounds) return has_proof(kPrimal) ? Status::unbounded : Status::optimal;
      if (round_ >= 2) state_.discard_tableau_if_used();

      const Space lead = choose_lead();
      const bool knew_ray = has_proof(kPrimal);
      make_feasible(other(lead));
      if (!has_proof(kDual) && knew_ray == has_proof(kPrimal)) pivot(lead, Phase::two);
      if (has_proof(kDual)) return Status::infeasible;
    }
  }

  // A direction of values proves the prices infeasible, and one of prices the values.
  bool has_proof(Space space) const { return !proof_[space].empty(); }
  bool is_feasible(Space space) const {
    return state_.worst_violation(space) <= settings_.feasibility;
  }
  double harris() const {
    return settings_.feasibility * std::max(0.1, kHarrisOverFeasibility * std::pow(0.05, round_));
  }

  Space choose_lead() const {
    if (has_proof(kPrimal)) return kPrimal;  // only a feasible point is missing
    if (round_ == 0) return settings_.lead.value_or(is_feasible(kPrimal) ? kDual : kPrimal);
    return state_.worst_violation(kPrimal) > state_.worst_violation(kDual) ? kPrimal : kDual;
  }

  void return_to_true_curves() {
    state_.adopt(program_.curves);
    state_.recompute();
    for (const auto& [k, allowance] : excused_) {
      if (vertex_.violation(k) <= allowance) vertex_.shift_to_fit(k, 0);
    }
  }

  void make_feasible(Space keep) {
    const auto needs_phase_one = [&] {
      state_.flip_to_fit(keep, harris());
      return state_.worst_violation(keep) > kLargestShift;
    };
    if (needs_phase_one() && !has_proof(kPrimal) && phase_ones_++ < kMostPhaseOnes) {
      if (keep == kDual) {
        pivot_in_free_variables(state_.tableau(), monitor_);
        state_.recompute();
      }
      if (needs_phase_one()) phase_one(keep);
    }
    shift_to_fit(keep);
  }

  void phase_one(Space keep) {
    const Space lead = other(keep);
    state_.adopt(phase_one_curves(vertex_, keep), keep);
    state_.recompute();
    state_.flip_to_fit(keep, 0);
    pivot(lead, Phase::one);
    state_.recompute();
    std::vector<double> direction = vertex_.at[lead];
    return_to_true_curves();
    state_.flip_to_fit(keep, harris());
    const Evidence evidence = weigh_direction(program_.curves, lead, direction);
    if (!is_feasible(keep) && evidence.clear && evidence.clean &&
        settings_.convinces(lead, direction)) {
      proof_[lead] = std::move(direction);
    }
  }

  void shift_to_fit(Space space) {
    for (Index k = 0; k < vertex_.size(); ++k) {
      if (vertex_.pinned[k] == space || vertex_.violation(k) <= settings_.feasibility) continue;
      vertex_.shift_to_fit(k, harris() * (1 + parallel::unit_noise(k)));
    }
  }

  // Pivots until the leading space is feasible or is proved not to be.
  void pivot(Space lead, Phase phase) {
    PivotingTask task = task_for(lead, phase);
    std::map<Index, int> times_blocked;
    for (;;) {
      if (phase == Phase::two) task.objective = program_.objective(vertex_.at[kPrimal]);
      const Ending ending = pivot_until_feasible(state_.tableau(), task, monitor_);
      if (ending.kind == Ending::Kind::feasible) return;
      if (ending.kind == Ending::Kind::endless || restarts_left_-- == 0) throw GaveUp();
      bool excuse = false;
      if (ending.kind == Ending::Kind::blocked) {
        // The line may be wrong, or its small entries may matter: rebuild, then look closer.
        const int times = ++times_blocked[ending.variable];
        if (times == 2) task.negligible_rate = kCarefulNegligibleRate;
        excuse = times >= 3;
        if (phase == Phase::two && try_proof(other(lead), ending, excuse)) return;
      }
      state_.discard_tableau_if_used();
      state_.recompute();
      state_.flip_to_fit(other(lead), kLargestShift);
      shift_to_fit(other(lead));
      if (excuse) {
        if (phase == Phase::two) excused_[ending.variable] = 2 * vertex_.violation(ending.variable);
        vertex_.shift_to_fit(ending.variable, 0);
      }
    }
  }

  PivotingTask task_for(Space lead, Phase phase) const {
    constexpr std::array kNames = {"dual phase 1", "dual", "primal phase 1", "primal"};
    return {.lead = lead,
            .phase = kNames.at(2 * lead + (phase == Phase::two ? 1 : 0)),
            .objective = std::numeric_limits<double>::quiet_NaN(),
            .feasibility = settings_.feasibility,
            .harris = harris(),
            .negligible_rate = kNegligibleRate,
            .perturbation = settings_.perturbation * std::pow(0.1, std::min(round_, 5)),
            .most_steps = 10'000 + 100 * program_.variables()};
  }

  bool try_proof(Space space, const Ending& ending, bool last_chance) {
    std::vector<double> direction = state_.edge(ending.variable, ending.direction);
    const Evidence evidence = weigh_direction(program_.curves, space, direction);
    if (!evidence.clear || !(evidence.clean || last_chance)) return false;
    if (!settings_.convinces(space, direction)) return false;
    proof_[space] = std::move(direction);
    return true;
  }

  // Leaves a point of the true problem: exact for its basis if the factor is quick to make.
  void settle_after_stop() {
    monitor_.grant_grace();
    try {
      return_to_true_curves();
    } catch (const Stopped&) {
      vertex_.force_basic_count(program_.rows());
      const std::span values(vertex_.at[kPrimal]);
      std::ranges::fill(values.last(program_.rows()), 0);
      program_.matrix.add_product(values.first(program_.columns()), values.last(program_.rows()),
                                  Precision::working);
    }
  }

  Answer answer(Status status) {
    Answer found{status, std::move(static_cast<Point&>(vertex_)), {}};
    if (status == Status::unbounded) found.ray = std::move(proof_[kPrimal]);
    if (status == Status::infeasible) found.ray = std::move(proof_[kDual]);
    return found;
  }

  const Program& program_;
  const SimplexSettings& settings_;
  Monitor& monitor_;
  BasisState state_;
  Vertex& vertex_;
  int round_ = 0;
  int phase_ones_ = 0;
  Index restarts_left_;
  Coordinates proof_;
  // Violations that no pivot can lessen and no direction proves; `verify` has the last word.
  std::map<Index, double> excused_;
};

}  // namespace

Answer solve_by_simplex(const Program& program, Point start, const SimplexSettings& settings,
                        Monitor& monitor) {
  return Simplex(program, std::move(start), settings, monitor).run();
}

}  // namespace denselp
