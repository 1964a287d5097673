#include "core/driver/solve.hpp"

#include <cassert>

#include "core/control/settings.hpp"
#include "core/driver/outcome.hpp"
#include "core/driver/solve_by_attempts.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/driver/solve_quadratic.hpp"
#include "core/matrix/matrix_storage.hpp"
#include "core/model/quadratic.hpp"
#include "core/model/rounding.hpp"

namespace denselp {

Result solve(const Model& model, const Options& options) { return solve_with(model, options, {}); }

Result solve_with(const Model& model, const Options& options, const InternalOptions& internal) {
  const InStep in_step(processes_of(model.matrix));
  Monitor monitor(options);
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  validate(model);
  check_method_takes(model, options.method);
  if (options.method == Method::q_simplex)
    return rounded(model, solve_exactly(exactly(model), options));

  const std::optional<Uncrossed> mended = uncrossed(model);
  const auto solve_mended = is_quadratic(model) ? solve_quadratic : solve_by_attempts;
  Result result = solve_mended(mended ? mended->model : model, options, internal, monitor);
  if (mended) add_change(result, mended->change);
  record_work(result, options, monitor);
  assert(is_answer(result.status) == result.verification.proved);
  return result;
}

}  // namespace denselp
