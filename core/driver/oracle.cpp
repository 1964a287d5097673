#include "denselp/oracle.hpp"

#include "core/control/settings.hpp"
#include "core/methods/ellipsoid/oracle_method.hpp"
#include "core/model/quadratic.hpp"
#include "core/model/rounding.hpp"
#include "core/program/program.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {

OracleResult solve(const Model& model, const Oracle& oracle, const Options& options) {
  if (!oracle) throw std::invalid_argument("the oracle is empty");
  if (options.method != Method::automatic && options.method != Method::ellipsoid)
    throw std::invalid_argument("only the ellipsoid method takes an oracle");
  if (options.ellipsoid.scheme == EllipsoidScheme::khachiyan)
    throw std::invalid_argument("Khachiyan's scheme needs every row, and takes no oracle");
  Options chosen = options;
  chosen.method = Method::ellipsoid;
  Monitor monitor(chosen);
  check_options(chosen, model.rows(), model.columns());
  const parallel::ThreadBudget budget(parallel::threads_granted(chosen.threads));
  validate(model);
  require_linear(model, "an oracle");
  const std::optional<Uncrossed> mended = uncrossed(model);
  const Model& known = mended ? mended->model : model;
  if (has_crossed_bounds(known)) return {solve(known, chosen), known};

  const auto inner_solve = [](const Model& inner, const Options& own) { return solve(inner, own); };
  OracleResult result = solve_by_oracle(known, oracle, chosen.ellipsoid, inner_solve, monitor);
  const Stopwatch stopwatch;
  result.verification = verify_valid(result.model, result, kDefaultTolerance);
  result.verify_seconds = stopwatch.seconds();
  if (result.status == Status::numerical_failure)
    result.verification.reason = "no ball held a provable answer; the problem may be unbounded";
  if (!result.verification.proved && !was_stopped(result.status))
    result.status = Status::numerical_failure;
  record_work(result, chosen, monitor);
  return result;
}

}  // namespace denselp
