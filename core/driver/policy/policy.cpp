#include "core/driver/policy/policy.hpp"

#include <algorithm>

#include "core/driver/policy/cost_model.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"

namespace denselp {
namespace {

class Policy {
 public:
  Policy(const Model& model, WorkingForm& form, const StageSettings& settings, Monitor& monitor)
      : settings_(settings),
        monitor_(monitor),
        costs_(form.program(), monitor.checkpoint()),
        runner_(model, form, settings, monitor),
        is_trivial_(form.program().variables() == 0 ||
                    (form.program().matrix.unscaled.nonzeros() == 0 && settings.crossover)),
        has_tableau_(settings.memory != nullptr && settings.memory->tableau != nullptr) {}

  Solution run() {
    runner_.use_working_set(uses_working_set());
    if (is_trivial_) return runner_.run_simplex_to_the_end();
    if (settings_.method == Method::barrier) return runner_.run_barrier(costs_.barrier().plan);
    if (settings_.method == Method::pdhg) return run_named_pdhg();
    if (settings_.method != Method::automatic || settings_.only_simplex ||
        costs_.simplex() < threshold::kNegligibleWork)
      return runner_.run_simplex_to_the_end();

    if (std::optional<Solution> claim = try_simplex()) return std::move(*claim);
    if (std::optional<Solution> claim = try_pdhg_and_simplex()) return std::move(*claim);
    return runner_.run_barrier(costs_.barrier().plan);
  }

 private:
  Solution run_named_pdhg() {
    std::optional<Solution> stopped = runner_.run_pdhg_for_start(
        {.max_passes = threshold::kPdhgLimitFactorIfRequested * threshold::kMaxPdhgPasses,
         .before_progress_test =
             threshold::kPdhgLimitFactorIfRequested * threshold::kPdhgPassesBeforeProgressTest});
    return stopped ? std::move(*stopped) : runner_.run_simplex_to_the_end();
  }

  // A warm start gets a short trial even where a cold solve would leave the simplex out.
  std::optional<Solution> try_simplex() {
    const bool comes_first = simplex_comes_first();
    if (!comes_first && settings_.start == nullptr) return std::nullopt;
    const double share = comes_first ? 1 : threshold::kShareForWarmStart;
    const double overrun = comes_first ? threshold::kMaxOverrun : 1;
    const auto is_too_much = [&](double work) {
      return a_later_stage_takes_less_than(work / share);
    };
    return run_simplex_until(is_too_much, overrun);
  }

  std::optional<Solution> try_pdhg_and_simplex() {
    if (!pdhg_pays()) return std::nullopt;
    const double alternative = std::min(costs_.simplex(), costs_.barrier().work);
    const double affordable_passes = threshold::kShareForPdhg * alternative / costs_.pdhg_pass();
    if (std::optional<Solution> stopped = runner_.run_pdhg_for_start(
            {.max_passes = std::min(threshold::kMaxPdhgPasses, affordable_passes),
             .before_progress_test = threshold::kPdhgPassesBeforeProgressTest}))
      return stopped;
    return run_simplex_until([&](double work) { return costs_.barrier().work < work; },
                             threshold::kMaxOverrun);
  }

  // The simplex hands over once the estimate of its remaining work is too much. On a working set
  // that is max(work left by its trend, work spent / overrun), so that a false trend cannot hold it
  // for ever. The whole simplex has no trend, and is taken to be halfway: the estimate is the work
  // spent.
  template <class IsTooMuch>
  std::optional<Solution> run_simplex_until(const IsTooMuch& is_too_much, double overrun) {
    const double before = monitor_.work();
    return runner_.run_simplex([&](double work_left) {
      const double spent = monitor_.work() - before;
      const double estimate = uses_working_set() ? std::max(work_left, spent / overrun) : spent;
      return estimate > threshold::kNegligibleWork && is_too_much(estimate);
    });
  }

  // Not for a sparse program, whose revised pivots are cheap and whose degeneracy shows new
  // violators in each round. Nor where an earlier solve has left its whole tableau.
  bool uses_working_set() const {
    if (settings_.method == Method::dual || settings_.method == Method::primal) return false;
    return costs_.is_thin() ||
           (costs_.is_dense() && costs_.simplex() > threshold::kWorkWorthAWorkingSet &&
            !has_tableau_);
  }

  // With uncorrelated columns PDHG converges quickly, and the optimal basis is large.
  bool simplex_comes_first() {
    if (!costs_.is_dense()) return true;
    if (costs_.has_flat_spectrum() && pdhg_pays()) return false;
    return !a_later_stage_takes_less_than(costs_.working_set_lower_bound());
  }

  bool pdhg_pays() {
    return costs_.is_dense() && costs_.pdhg() < costs_.simplex() && !costs_.looks_like_minimax() &&
           costs_.pdhg() < costs_.barrier().work && costs_.barrier().plan.sparse_rows.empty() &&
           !costs_.has_graded_spectrum();
  }

  bool a_later_stage_takes_less_than(double work) {
    return (costs_.pdhg() < work && pdhg_pays()) || barrier_takes_less_than(work);
  }

  // The spectrum is sampled last, since that takes a millisecond or more.
  bool barrier_takes_less_than(double work) {
    return costs_.barrier_takes_less_than(work) &&
           (!costs_.is_dense() ||
            costs_.barrier_takes_less_than(work / threshold::kGradedBarrierFactor) ||
            !costs_.has_graded_spectrum());
  }

  const StageSettings& settings_;
  Monitor& monitor_;
  CostModel costs_;
  StageRunner runner_;
  bool is_trivial_;  // presolve has left no matrix for another method to work on
  bool has_tableau_;
};

}  // namespace

Solution run_policy(const Model& model, WorkingForm& form, const StageSettings& settings,
                    Monitor& monitor) {
  return Policy(model, form, settings, monitor).run();
}

}  // namespace denselp
