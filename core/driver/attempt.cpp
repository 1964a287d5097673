#include "core/driver/attempt.hpp"

#include <fmt/format.h>

#include "core/control/settings.hpp"
#include "core/driver/rank_revealing_basis.hpp"
#include "core/driver/scheduler/lineup.hpp"
#include "core/driver/stopped_start.hpp"
#include "core/methods/classical/textbook.hpp"
#include "core/methods/ellipsoid/ellipsoid_method.hpp"
#include "core/model/names.hpp"

namespace denselp {
namespace {

using By = Attempt::By;

Method method_for(By by, Method wanted) {
  const Method simplex =
      wanted == Method::dual || wanted == Method::primal ? wanted : Method::automatic;
  switch (by) {
    case By::users_method: return wanted;
    case By::warm_simplex: return simplex;
    case By::other_simplex: return wanted == Method::primal ? Method::dual : Method::primal;
    case By::barrier: break;
  }
  return Method::barrier;
}

}  // namespace

Solution Attempts::claim_by(const Attempt& attempt, const std::optional<Basis>& basis) {
  // The classical methods work on the model as given.
  if (attempt.by == By::users_method && is_textbook_simplex(options_.method))
    return solve_by_textbook_simplex(model_, options_, monitor_);
  if (attempt.by == By::users_method && options_.method == Method::ellipsoid)
    return solve_by_ellipsoid(model_, options_, find_claim, monitor_);

  auto interruptible = monitor_.ambient_checkpoint();
  const ScaledMatrix* const known =
      attempt.equilibration == Attempt().equilibration ? equilibrated_ : nullptr;
  const std::pair transforms{attempt.presolve && options_.presolve && known == nullptr,
                             attempt.equilibration};
  if (std::exchange(transforms_, transforms) != transforms || !form_) {
    const Program& program =
        form_.emplace(model_, transforms.first, transforms.second, known).program();
    if (program.variables() < model_.rows() + model_.columns()) {
      monitor_.note(fmt::format("presolved to {} rows, {} columns, {} nonzeros", program.rows(),
                                program.columns(), program.matrix.unscaled.nonzeros()));
    }
  }
  std::optional<Basis> start;
  if (attempt.by == By::users_method || attempt.by == By::warm_simplex)
    start = basis ? basis : rank_revealing_basis(model_, monitor_.checkpoint());
  interruptible.reset();  // from here on a method catches the stop, and answers with its point

  const bool start_is_rank_revealing = start && !basis;
  return run_lineup(*form_,
                    {.method = method_for(attempt.by, options_.method),
                     .start = start ? &*start : nullptr,
                     .start_is_rank_revealing = start_is_rank_revealing,
                     .only_simplex = attempt.by == By::warm_simplex || start_is_rank_revealing,
                     .crossover = options_.crossover,
                     .feasibility = attempt.feasibility},
                    monitor_);
}

Solution Attempts::run(const Attempt& attempt, const std::optional<Basis>& basis) {
  Solution claim = claim_by(attempt, basis);
  monitor_.end_stage(stage_end_for(claim.status));
  return claim;
}

Result find_claim(const Model& model, const Options& options) {
  Monitor monitor(options);
  Result result;
  Solution& claim = result;
  claim.basis = options.basis;
  try {
    Attempts attempts(model, options, monitor);
    for (const Attempt& attempt : kAttempts) {
      claim = attempts.run(attempt, claim.basis);
      if (claim.status != Status::numerical_failure || claim.basis) break;
      monitor.reject_claim();
    }
  } catch (const Stopped& stopped) {
    claim = stopped_start(model, claim, stopped.status);
  }
  if (was_stopped(claim.status)) monitor.keep_last_basis(claim.basis);
  record_work(result, options, monitor);
  return result;
}

}  // namespace denselp
