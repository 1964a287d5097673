// One attempt is: transform, choose a plan, run its method, map back, verify. An answer that is not proved
// is worked on by the next attempt, with tighter tolerances or in other units.
#include "denselp/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "core/control/monitor.hpp"
#include "core/driver/methods.hpp"
#include "core/verify/verify_valid.hpp"
#include "parallel/threads.hpp"

namespace denselp {
namespace {

struct Attempt {
  const char* description;
  bool presolve;
  Equilibration equilibration;
  double feasibility;
  bool warm;          // from the basis that the attempt before left
  bool other_method;  // than the one asked for
};

constexpr Equilibration kUsual = Equilibration::logarithms_then_norms;
constexpr std::array<Attempt, 7> kAttempts{{
    {"", true, kUsual, 1e-9, true, false},
    {"with tighter tolerances", true, kUsual, 1e-12, true, false},
    {"without presolve", false, kUsual, 1e-11, true, false},
    {"without scaling", false, Equilibration::none, 1e-9, true, false},
    {"with another scaling", false, Equilibration::norms, 1e-11, true, false},
    {"from the start, by another simplex", false, Equilibration::norms, 1e-10, false, true},
    {"from the start, without scaling", false, Equilibration::none, 1e-10, false, false},
}};

void check_options(const Model& model, const Options& options) {
  if (options.method == Method::crossover) throw std::invalid_argument("the crossover is not a method of its own");
  if (options.threads < 0) throw std::invalid_argument("the number of threads is negative");
  if (!(options.time_limit >= 0))
    throw std::invalid_argument("the time limit must be zero or more");
  if (options.iteration_limit < 0) throw std::invalid_argument("the iteration limit is negative");
  if (options.basis && (std::ssize(options.basis->columns) != model.columns() ||
                        std::ssize(options.basis->rows) != model.rows())) {
    throw std::invalid_argument(fmt::format(
        "the basis has {} rows and {} columns, but the model has {} and {}",
        options.basis->rows.size(), options.basis->columns.size(), model.rows(), model.columns()));
  }
}

// Later attempts are always a simplex's.
Method method_for(const Attempt& attempt, Method wanted) {
  if (&attempt == kAttempts.data()) return wanted;
  if (attempt.other_method) return wanted == Method::primal ? Method::dual : Method::primal;
  return wanted == Method::barrier ? Method::automatic : wanted;
}

Solution run_attempt(const Model& model, const Attempt& attempt, const Options& options,
                     const std::optional<Basis>& basis, Monitor& monitor) {
  WorkingForm form(model, attempt.presolve, attempt.equilibration);
  const Program& program = form.program();
  if (program.variables() < model.rows() + model.columns()) {
    monitor.note(fmt::format("presolved to {} rows, {} columns, {} nonzeros", program.rows(), program.columns(), program.matrix.unscaled.nonzeros()));
  }
  const Basis* const start = basis && attempt.warm ? &*basis : nullptr;
  const bool simplex_only = start != nullptr || &attempt != kAttempts.data();
  const Plan plan = choose_plan(program, method_for(attempt, options.method), simplex_only);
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
  for (const Attempt& attempt : kAttempts) {
    if (!result.verification.reason.empty()) {
      monitor.note(fmt::format("not yet proved: {}; going on {}", result.verification.reason,
                               attempt.description));
    }
    verify_into(result, model, run_attempt(model, attempt, options, result.basis, monitor));
    if (result.verification.proved || was_stopped(result.status)) return;
  }
  result.status = Status::numerical_failure;
}

}  // namespace

Result solve(const Model& model, const Options& options) {
  Monitor monitor(options);
  check_options(model, options);
  const int available = parallel::available_threads();
  const parallel::ThreadBudget budget(options.threads == 0 ? available
                                                           : std::min(options.threads, available));
  validate(model);

  Result result;
  solve_until_proved(result, model, options, monitor);
  result.efforts = monitor.efforts();
  result.iterations = monitor.iterations();
  result.method = options.method;
  if (result.method == Method::automatic) {
    result.method = result.efforts.empty() ? Method::dual : result.efforts.front().method;
  }
  result.threads = parallel::threads();
  result.solve_seconds = monitor.seconds() - result.verify_seconds;
  return result;
}

}  // namespace denselp
