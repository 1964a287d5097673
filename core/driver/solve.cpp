// One attempt is: transform, run the policy's stages, map back, verify. An answer that is not
// proved is worked on by the next attempt, with tighter tolerances or in other units.
#include "core/driver/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/control/monitor.hpp"
#include "core/driver/determined_basis.hpp"
#include "core/driver/far_bounds.hpp"
#include "core/driver/own_bounds.hpp"
#include "core/driver/policy.hpp"
#include "core/driver/second_opinion.hpp"
#include "core/driver/settings.hpp"
#include "core/driver/stopped_start.hpp"
#include "core/ellipsoid/ellipsoid_method.hpp"
#include "core/exact/solve_exactly.hpp"
#include "core/model/names.hpp"
#include "core/model/spread.hpp"
#include "core/textbook/textbook.hpp"
#include "core/transform/completion.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

constexpr Index kMostExactEntries = 40'000;
constexpr Index kMostEntriesToConfirm = 10'000;
constexpr Index kMostGatheredEntries = 4'000'000;
constexpr double kLeastLeanWorthPivots = 1e-13;

struct Attempt {
  const char* description;
  bool presolve;
  Equilibration equilibration;
  double feasibility;
  enum class By { choice, warm_simplex, other_simplex, cold_simplex, barrier } by;
};

constexpr Equilibration kUsual = Equilibration::logarithms_then_norms;
using By = Attempt::By;
constexpr Attempt kTighter{"with tighter tolerances", true, kUsual, 1e-12, By::warm_simplex};
constexpr std::array<Attempt, 8> kAttempts{{
    {"", true, kUsual, 1e-9, By::choice},
    kTighter,
    {"without presolve", false, kUsual, 1e-11, By::warm_simplex},
    {"without scaling", false, Equilibration::none, 1e-9, By::warm_simplex},
    {"with another scaling", false, Equilibration::norms, 1e-11, By::warm_simplex},
    {"from the start, by another simplex", false, Equilibration::norms, 1e-10, By::other_simplex},
    {"from the start, by the barrier", false, Equilibration::norms, 1e-10, By::barrier},
    {"from the start, without scaling", false, Equilibration::none, 1e-10, By::cold_simplex},
}};

// A tilt must outweigh the rounding, and yet it makes a gap of its own. Mostly the basis needs no
// change, and a tight tolerance is slow at a degenerate vertex.
constexpr Attempt kSameBasis{"", true, kUsual, 1e-9, By::warm_simplex};
constexpr std::array<std::pair<double, Attempt>, 4> kTilts{
    {{2e-14, kSameBasis}, {1e-15, kSameBasis}, {2e-14, kTighter}, {1e-11, kTighter}}};

// A spread matrix has no presolve and no simplex. It is always scaled, since an interior point
// passes the tolerance too easily in tiny units.
constexpr std::array<Attempt, 2> kSpreadAttempts{{
    {"", false, kUsual, 0, By::barrier},
    {"with another scaling", false, Equilibration::norms, 0, By::barrier},
}};

Method method_for(By by, Method wanted) {
  const Method simplex =
      wanted == Method::dual || wanted == Method::primal ? wanted : Method::automatic;
  switch (by) {
    case By::choice: return wanted;
    case By::warm_simplex: return simplex;
    case By::other_simplex: return wanted == Method::primal ? Method::dual : Method::primal;
    case By::cold_simplex: return wanted == Method::primal ? Method::primal : Method::dual;
    case By::barrier: break;
  }
  return Method::barrier;
}

Solution run_attempt(const Model& model, const Attempt& attempt, const Options& options,
                     const std::optional<Basis>& basis, BasisMemory* memory, Monitor& monitor) {
  if (attempt.by == By::choice && is_textbook_simplex(options.method))
    return solve_by_textbook_simplex(model, options, monitor);
  if (attempt.by == By::choice && options.method == Method::ellipsoid)
    return solve_by_ellipsoid(model, options, monitor);
  // Until a method runs, a stop throws to the Prover. The checks of a spread matrix are collective,
  // and so cannot follow each process's own work.
  const Spread* const spread = model.matrix.storage().spread();
  std::optional<parallel::AmbientCheckpoint> limits;
  if (spread == nullptr) limits.emplace(monitor.checkpoint());
  WorkingForm form(model, attempt.presolve && options.presolve, attempt.equilibration);
  const Program& program = form.program();
  if (spread != nullptr) {
    const Request request{.method = Method::barrier, .crossover = false};
    return Stages(model, form, request, monitor).by_barrier({.on_dual = spread->share.of_rows});
  }
  if (program.variables() < model.rows() + model.columns()) {
    monitor.note(fmt::format("presolved to {} rows, {} columns, {} nonzeros", program.rows(),
                             program.columns(), program.matrix.unscaled.nonzeros()));
  }
  std::optional<Basis> start;
  if (attempt.by <= By::warm_simplex)
    start = basis ? basis : determined_basis(model, monitor.checkpoint());
  limits.reset();
  return run_policy(model, form,
                    {.method = method_for(attempt.by, options.method),
                     .start = start ? &*start : nullptr,
                     .start_is_determined = start && !basis,
                     .only_pivots = attempt.by == By::warm_simplex || (start && !basis),
                     .crossover = options.crossover,
                     .feasibility = attempt.feasibility,
                     .memory = attempt.by == By::choice ? memory : nullptr},
                    monitor);
}

class Prover {
 public:
  Prover(const Model& model, const Options& options, const Extras& extras, Monitor& monitor)
      : model_(model),
        options_(options),
        extras_(extras),
        monitor_(monitor),
        spread_(model.matrix.storage().spread()) {}

  Result run() {
    if (has_crossed_bounds(model_)) {
      settles({.status = Status::infeasible, .row_ray = std::vector<double>(model_.rows())});
      return result_;
    }
    result_.basis = options_.basis;
    try {
      if (!settles_by_attempts()) {
        if (spread_ != nullptr && entries() <= kMostGatheredEntries) return solve_gathered();
        if (!settles_by_last_resort()) give_up();
      }
      if (result_.verification.proved && (exact_ || leans_on_tolerance(result_.verification)))
        confirm();
    } catch (const Stopped& stopped) {
      if (!result_.verification.proved) settles(stopped_start(model_, result_, stopped.status));
    }
    return std::move(result_);
  }

 private:
  bool settles_by_attempts() {
    for (const Attempt& attempt :
         spread_ != nullptr ? std::span<const Attempt>(kSpreadAttempts) : kAttempts) {
      if (attempt.by != By::choice && !result_.verification.reason.empty())
        go_on(attempt.description);
      if (settles(
              run_attempt(model_, attempt, options_, result_.basis, extras_.memory, monitor_)) ||
          settles_by_tilting())
        return true;
      if (entries() > kMostExactEntries && !blame().empty()) break;
    }
    return false;
  }

  Result solve_gathered() {
    go_on("with the whole matrix in each process");
    Result found =
        solve_with(whole_model(), inner_options(nullptr, monitor_.remaining().iteration_limit),
                   {.may_go_exact = extras_.may_go_exact});
    monitor_.add_all(found.efforts);
    return found;
  }

  bool settles_by_last_resort() {
    if (extras_.may_go_exact && entries() <= kMostExactEntries) {
      go_on("in exact arithmetic");
      exact_ = rounded(solve_exactly(
          exactly(model_), inner_options(options_.observer, monitor_.remaining().iteration_limit)));
      monitor_.add_all(std::exchange(exact_->efforts, {}));
      if (settles(*exact_) || settles_by_tilting()) return true;
    }
    if (leaning_optimum_) check(std::move(*leaning_optimum_));
    return result_.verification.proved;
  }

  void give_up() {
    if (std::string cause = blame(); !cause.empty()) result_.verification.reason = std::move(cause);
    result_.status = Status::numerical_failure;
  }

  void go_on(const char* how) const {
    monitor_.note(fmt::format("not yet proved: {}; going on {}", result_.verification.reason, how));
  }

  void check(Solution claim) {
    static_cast<Solution&>(result_) = std::move(claim);
    const Stopwatch stopwatch;
    result_.verification = verify_valid(model_, result_, kDefaultTolerance);
    result_.verify_seconds += stopwatch.seconds();
    if (result_.status == Status::numerical_failure)
      result_.verification.reason = "the method did not converge";
  }

  // Whether it is proved, or is where a limit stopped the solve.
  bool settles(const Solution& claim) {
    Solution strict = claim;
    const bool is_claim = claim.status <= Status::unbounded && !has_crossed_bounds(model_);
    const bool moved = is_claim && enforce_own_bounds(model_, strict);
    check(std::move(strict));
    if (was_stopped(claim.status)) monitor_.keep_last_basis(claim.basis);
    if (moved && !result_.verification.proved && claim.status == Status::optimal &&
        verify_valid(model_, claim, kDefaultTolerance).proved)
      leaning_optimum_ = claim;
    return result_.verification.proved || was_stopped(claim.status);
  }

  bool lacks_only_the_gap() const {
    return result_.status == Status::optimal && result_.basis &&
           std::max(result_.verification.primal, result_.verification.dual) <= kDefaultTolerance;
  }

  // Empty unless the model's bounds leave no proof in doubles.
  std::string blame() const {
    return lacks_only_the_gap() ? blame_far_bounds(model_, result_) : "";
  }

  // Leaves the result as it was where it fails. It takes a simplex, and so the whole matrix.
  bool settles_by_tilting() {
    if (spread_ != nullptr || !lacks_only_the_gap()) return false;
    const Result plain = result_;
    for (const auto& [share, attempt] : kTilts) {
      const std::optional<Model> tilted = tilted_from_far_bounds(model_, plain, share);
      Solution claim = tilted
                           ? run_attempt(*tilted, attempt, options_, plain.basis, nullptr, monitor_)
                           : Solution(plain);
      if (claim.status != Status::optimal) break;
      drop_stray_duals(model_, claim);
      complete_solution(model_, claim);
      if (settles(claim)) return true;
    }
    result_ = plain;
    return false;
  }

  Index entries() const { return model_.rows() * model_.columns(); }

  Model whole_model() const {
    Model whole = model_;
    if (spread_ != nullptr) whole.matrix = gathered(model_.matrix);
    return whole;
  }

  // For a solve that goes on from the present basis.
  Options inner_options(Observer* observer, std::int64_t iteration_limit) const {
    // The processes' clocks and threads differ, and they must come to the same answer.
    if (spread_ != nullptr) return {.threads = 1, .iteration_limit = iteration_limit};
    return {.time_limit = monitor_.remaining().time_limit,
            .iteration_limit = iteration_limit,
            .basis = result_.basis,
            .observer = observer};
  }

  // A stop, or a second opinion that agrees, leaves the proved answer as it is.
  void confirm() {
    InterruptRelay relay(options_.observer);
    if (!exact_ && extras_.may_go_exact && entries() <= kMostEntriesToConfirm)
      exact_ = rounded(
          solve_exactly(exactly(whole_model()), inner_options(&relay, Options().iteration_limit)));
    if (exact_) return defer_to(*exact_);
    if (spread_ == nullptr && result_.basis) confirm_by_tighter_pivots(relay);
  }

  void defer_to(const Result& exact) {
    if (!overrules(model_, exact, result_)) return;
    overrule_by("exact arithmetic", exact.efforts);
    if (settles(exact)) return;
    const Result unproved = result_;
    if (settles_by_tilting() && !overrules(model_, exact, result_)) return;
    result_ = unproved;
    result_.verification.reason = beyond_doubles(exact.status, result_.verification.reason);
    result_.status = Status::numerical_failure;
  }

  void confirm_by_tighter_pivots(Observer& relay) {
    const double lean = worst_infeasibility(result_.verification);
    if (lean < kLeastLeanWorthPivots) return;
    Options options = inner_options(&relay, std::min(model_.rows(), model_.columns()) + 100);
    options.presolve = options_.presolve;
    Monitor inner(options);
    Solution tight = run_attempt(model_, kTighter, options, result_.basis, nullptr, inner);
    if (!overrules(model_, tight, result_)) return;
    enforce_own_bounds(model_, tight);
    const Verification verdict = verify_valid(model_, tight, kDefaultTolerance);
    // A ray's residual is magnified by a small amount, and cannot be weighed against a point's.
    const bool is_better = result_.status == Status::optimal
                               ? worst_infeasibility(verdict) <= lean / 10
                               : !leans_on_tolerance(verdict);
    if (!verdict.proved || !is_better) return;
    overrule_by("a tighter one", inner.efforts());
    check(std::move(tight));
  }

  void overrule_by(const char* what, const std::vector<Effort>& efforts) {
    monitor_.note(fmt::format("{} holds only within the tolerance; {} overrules it",
                              to_string(result_.status), what));
    monitor_.add_all(efforts);
    if (efforts.empty())
      monitor_.add({Method::dual, 0});  // or the first method would get the credit
  }

  const Model& model_;
  const Options& options_;
  const Extras& extras_;
  Monitor& monitor_;
  const Spread* spread_;
  Result result_;
  std::optional<Result> exact_;  // rounded; no claim that it overrules may stand
  // Proved only as it came. That is the contract's proof, and it serves if nothing better is found.
  std::optional<Solution> leaning_optimum_;
};

}  // namespace

Result solve(const Model& model, const Options& options) { return solve_with(model, options, {}); }

Result solve_with(const Model& model, const Options& options, const Extras& extras) {
  const Spread* const spread = model.matrix.storage().spread();
  Monitor monitor(options, spread != nullptr ? &spread->processes : nullptr);
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  validate(model);
  if (options.method == Method::q_simplex)
    return rounded(model, solve_exactly(exactly(model), options));

  Result result = Prover(model, options, extras, monitor).run();
  record_work(result, options, monitor);
  return result;
}

}  // namespace denselp
