// One attempt is: transform, choose a plan, run its method, map back, verify. An answer that is not
// proved is worked on by the next attempt, with tighter tolerances or in other units.
#include "denselp/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/control/monitor.hpp"
#include "core/driver/methods.hpp"
#include "core/driver/settings.hpp"
#include "core/ellipsoid/ellipsoid_method.hpp"
#include "core/exact/solve_exactly.hpp"
#include "core/model/names.hpp"
#include "core/model/spread.hpp"
#include "core/textbook/textbook.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

struct Attempt {
  const char* description;
  bool presolve;
  Equilibration equilibration;
  double feasibility;
  enum class By { choice, warm_simplex, other_simplex, cold_simplex, barrier } by;
};

constexpr Equilibration kUsual = Equilibration::logarithms_then_norms;
using By = Attempt::By;
constexpr std::array<Attempt, 8> kAttempts{{
    {"", true, kUsual, 1e-9, By::choice},
    {"with tighter tolerances", true, kUsual, 1e-12, By::warm_simplex},
    {"without presolve", false, kUsual, 1e-11, By::warm_simplex},
    {"without scaling", false, Equilibration::none, 1e-9, By::warm_simplex},
    {"with another scaling", false, Equilibration::norms, 1e-11, By::warm_simplex},
    {"from the start, by another simplex", false, Equilibration::norms, 1e-10, By::other_simplex},
    {"from the start, by the barrier", false, Equilibration::norms, 1e-10, By::barrier},
    {"from the start, without scaling", false, Equilibration::none, 1e-10, By::cold_simplex},
}};

// A spread matrix has no presolve and no simplex.
constexpr std::array<Attempt, 3> kSpreadAttempts{{
    {"", false, kUsual, 0, By::barrier},
    {"with another scaling", false, Equilibration::norms, 0, By::barrier},
    {"without scaling", false, Equilibration::none, 0, By::barrier},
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
                     const std::optional<Basis>& basis, Monitor& monitor) {
  if (attempt.by == By::choice && is_textbook_simplex(options.method))
    return solve_by_textbook_simplex(model, options, monitor);
  if (attempt.by == By::choice && options.method == Method::ellipsoid)
    return solve_by_ellipsoid(model, options, monitor);
  WorkingForm form(model, attempt.presolve && options.presolve, attempt.equilibration);
  const Program& program = form.program();
  if (const Spread* const spread = model.matrix.storage().spread()) {
    if (spread->share.of_rows) form.dualise();
    return run_method(model, form, {{Method::barrier, spread->share.of_rows}, nullptr, false},
                      monitor);
  }
  if (program.variables() < model.rows() + model.columns()) {
    monitor.note(fmt::format("presolved to {} rows, {} columns, {} nonzeros", program.rows(),
                             program.columns(), program.matrix.unscaled.nonzeros()));
  }
  const Basis* const start = basis && attempt.by <= By::warm_simplex ? &*basis : nullptr;
  const Plan plan = choose_plan(program, method_for(attempt.by, options.method),
                                start != nullptr || attempt.by == By::warm_simplex);
  monitor.note(fmt::format("method: {}", plan.describe()));
  if (plan.dualise) form.dualise();
  return run_method(model, form, {plan, start, options.crossover, attempt.feasibility}, monitor);
}

void verify_into(Result& result, const Model& model, Solution solution) {
  static_cast<Solution&>(result) = std::move(solution);
  const Stopwatch stopwatch;
  result.verification = verify_valid(model, result, kDefaultTolerance);
  result.verify_seconds += stopwatch.seconds();
}

void solve_until_proved(Result& result, const Model& model, const Options& options,
                        Monitor& monitor) {
  if (has_crossed_bounds(model)) {
    return verify_into(
        result, model,
        {.status = Status::infeasible, .row_ray = std::vector<double>(model.rows())});
  }
  result.basis = options.basis;
  const bool spread = model.matrix.storage().spread() != nullptr;
  for (const Attempt& attempt : spread ? std::span<const Attempt>(kSpreadAttempts) : kAttempts) {
    if (!result.verification.reason.empty()) {
      monitor.note(fmt::format("not yet proved: {}; going on {}", result.verification.reason,
                               attempt.description));
    }
    verify_into(result, model, run_attempt(model, attempt, options, result.basis, monitor));
    if (was_stopped(result.status)) monitor.keep_last_basis(result.basis);
    if (result.verification.proved || was_stopped(result.status)) return;
  }
  result.status = Status::numerical_failure;
}

}  // namespace

Result solve(const Model& model, const Options& options) {
  const Spread* const spread = model.matrix.storage().spread();
  Monitor monitor(options, spread != nullptr ? &spread->processes : nullptr);
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(threads_for(options));
  validate(model);
  if (options.method == Method::q_simplex)
    return rounded(model, solve_exactly(exactly(model), options));

  Result result;
  solve_until_proved(result, model, options, monitor);
  record_work(result, options, monitor);
  return result;
}

}  // namespace denselp
