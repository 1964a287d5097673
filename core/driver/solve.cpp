// One attempt is: formulate, scale, run a method, map back, verify. An answer that is not proved
// is worked on by the next attempt, with tighter tolerances or in other units.
#include "denselp/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "core/control/monitor.hpp"
#include "core/simplex/simplex.hpp"
#include "core/simplex/vertex.hpp"
#include "core/transform/formulation.hpp"
#include "core/transform/scaling.hpp"
#include "core/verify/residuals.hpp"
#include "core/verify/verify_valid.hpp"
#include "parallel/threads.hpp"

namespace denselp {
namespace {

struct Attempt {
  const char* description;
  Equilibration equilibration;
  double feasibility;
  bool warm;          // from the basis that the attempt before left
  bool other_method;  // than the one asked for
};

constexpr std::array<Attempt, 6> kAttempts{{
    {"", Equilibration::logarithms_then_norms, 1e-9, true, false},
    {"with tighter tolerances", Equilibration::logarithms_then_norms, 1e-12, true, false},
    {"without scaling", Equilibration::none, 1e-9, true, false},
    {"with another scaling", Equilibration::norms, 1e-11, true, false},
    {"from the start, by the other simplex", Equilibration::norms, 1e-10, false, true},
    {"from the start, without scaling", Equilibration::none, 1e-10, false, false},
}};

void check_options(const Model& model, const Options& options) {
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

std::optional<Space> lead_of(Method method, bool other_method) {
  if (method == Method::automatic && !other_method) return std::nullopt;
  return (method == Method::primal) != other_method ? kDual : kPrimal;
}

Solution run_attempt(const Model& model, const Attempt& attempt, Method method,
                     const std::optional<Basis>& basis, Monitor& monitor) {
  Program program = formulate(model);
  const Scaling scaling(program, attempt.equilibration);
  monitor.set_objective_factor(minimising_sign(model) / scaling.objective_factor());
  Point start = basis && attempt.warm ? point_of_basis(model, *basis) : slack_basis(program);
  scaling.apply(start);

  SimplexSettings settings{lead_of(method, attempt.other_method), attempt.feasibility};
  settings.convinces = [&](Space space, std::span<const double> scaled) {
    std::vector<double> direction(scaled.begin(), scaled.end());
    scaling.undo(space, direction);
    const std::vector<double> ray = ray_of(model, space, direction);
    const Worst worst =
        space == kPrimal ? improving_ray_residual(model, ray) : farkas_residual(model, ray);
    return worst.residual <= kDefaultTolerance / 2;
  };
  Answer answer = solve_by_simplex(program, std::move(start), settings, monitor);
  scaling.undo(answer);
  return solution_of(model, answer);
}

bool was_stopped(Status status) {
  return status == Status::time_limit || status == Status::iteration_limit ||
         status == Status::interrupted;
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
    verify_into(result, model, run_attempt(model, attempt, options.method, result.basis, monitor));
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
