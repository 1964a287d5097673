#include "core/driver/solve_exactly.hpp"

#include <fmt/format.h>

#include "core/control/settings.hpp"
#include "core/driver/attempt.hpp"
#include "core/driver/solve_quadratic.hpp"
#include "core/methods/classical/textbook.hpp"
#include "core/methods/exact/q_simplex.hpp"
#include "core/model/names.hpp"
#include "core/model/properties.hpp"
#include "core/model/quadratic.hpp"
#include "core/program/program.hpp"
#include "core/verify/basis_system.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

ExactSolution answer(const ExactModel& model, const Options& options, Monitor& monitor) {
  if (is_quadratic(model)) return solve_quadratic_exactly(model, options, monitor);
  if (has_crossed_bounds(model))
    return {.status = Status::infeasible, .row_ray = std::vector<Rational>(model.rows())};
  if (options.method == Method::q_simplex)
    return solve_by_q_simplex(model, options.basis ? &*options.basis : nullptr, monitor);
  if (is_textbook_simplex(options.method))
    return solve_by_textbook_simplex(model, options, monitor);
  return solve_by_exact_refinement(model, options.basis, GivenBasis::any, find_claim, monitor);
}

}  // namespace

ExactResult solve_exactly(const ExactModel& model, const Options& options) {
  Monitor monitor(options);
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  check_method_takes(model, options.method);
  ExactResult result;
  static_cast<ExactSolution&>(result) = answer(model, options, monitor);
  monitor.end_stage(stage_end_for(result.status));
  if (was_stopped(result.status)) {
    if (options.method == Method::q_simplex || is_textbook_simplex(options.method))
      monitor.keep_last_basis(result.basis);
    result.verification.reason =
        fmt::format("the status {} claims no answer", to_string(result.status));
  } else if (result.status == Status::numerical_failure) {
    result.verification.reason = "refinement gets no further";
  } else {
    const Stopwatch stopwatch;
    result.verification = verify_exactly(model, result);
    result.verify_seconds = stopwatch.seconds();
    if (!result.verification.proved) result.status = Status::numerical_failure;
  }
  record_work(result, options, monitor);
  return result;
}

Result rounded(const ExactResult& exact) {
  return {rounded(static_cast<const ExactSolution&>(exact)),
          exact.verification,
          exact.method,
          exact.efforts,
          exact.iterations,
          exact.threads,
          exact.solve_seconds,
          exact.verify_seconds,
          exact.pivoting,
          exact.ellipsoid,
          exact.stages};
}

Result rounded(const Model& model, const ExactResult& exact) {
  Result result = rounded(exact);
  if (!result.values.empty()) result.activities = activities_at(model.matrix, result.values);
  result.verification = with_residuals(exact.verification, model, result);
  return result;
}

}  // namespace denselp
