#include "core/driver/solve.hpp"

#include <cassert>

#include "core/control/settings.hpp"
#include "core/driver/distributed_solve.hpp"
#include "core/driver/local_solve.hpp"
#include "core/driver/outcome.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/matrix/layout.hpp"
#include "core/model/rounding.hpp"

namespace denselp {

Result solve(const Model& model, const Options& options) { return solve_with(model, options, {}); }

Result solve_with(const Model& model, const Options& options, const InternalOptions& internal) {
  Monitor monitor(options, layout_of(model.matrix).processes());
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  validate(model);
  if (options.method == Method::q_simplex)
    return rounded(model, solve_exactly(exactly(model), options));

  const std::optional<Uncrossed> mended = uncrossed(model);
  Result result = (is_local(model.matrix) ? solve_locally : solve_distributed)(
      mended ? mended->model : model, options, internal, monitor);
  if (mended) add_change(result, mended->change);
  record_work(result, options, monitor);
  assert(is_answer(result.status) == result.verification.proved);
  return result;
}

}  // namespace denselp
