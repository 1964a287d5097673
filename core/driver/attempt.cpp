#include "core/driver/attempt.hpp"

#include <fmt/format.h>

#include "core/control/settings.hpp"
#include "core/driver/policy/policy.hpp"
#include "core/driver/rank_revealing_basis.hpp"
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

Solution claim_by(const Model& model, const Attempt& attempt, const Options& options,
                  const std::optional<Basis>& basis, BasisMemory* memory, Monitor& monitor) {
  // The classical methods work on the model as given.
  if (attempt.by == By::users_method && is_textbook_simplex(options.method))
    return solve_by_textbook_simplex(model, options, monitor);
  if (attempt.by == By::users_method && options.method == Method::ellipsoid)
    return solve_by_ellipsoid(model, options, find_claim, monitor);

  auto interruptible = monitor.ambient_checkpoint();
  WorkingForm form(model, attempt.presolve && options.presolve, attempt.equilibration);
  if (const Program& program = form.program();
      program.variables() < model.rows() + model.columns()) {
    monitor.note(fmt::format("presolved to {} rows, {} columns, {} nonzeros", program.rows(),
                             program.columns(), program.matrix.unscaled.nonzeros()));
  }
  std::optional<Basis> start;
  if (attempt.by == By::users_method || attempt.by == By::warm_simplex)
    start = basis ? basis : rank_revealing_basis(model, monitor.checkpoint());
  interruptible.reset();  // from here on a method catches the stop, and answers with its point

  const bool start_is_rank_revealing = start && !basis;
  return run_policy(model, form,
                    {.method = method_for(attempt.by, options.method),
                     .start = start ? &*start : nullptr,
                     .start_is_rank_revealing = start_is_rank_revealing,
                     .only_simplex = attempt.by == By::warm_simplex || start_is_rank_revealing,
                     .crossover = options.crossover,
                     .feasibility = attempt.feasibility,
                     .memory = attempt.by == By::users_method ? memory : nullptr},
                    monitor);
}

}  // namespace

Solution run_attempt(const Model& model, const Attempt& attempt, const Options& options,
                     const std::optional<Basis>& basis, BasisMemory* memory, Monitor& monitor) {
  Solution claim = claim_by(model, attempt, options, basis, memory, monitor);
  monitor.end_stage(stage_end_for(claim.status));
  return claim;
}

Result find_claim(const Model& model, const Options& options) {
  Monitor monitor(options);
  Result result;
  Solution& claim = result;
  claim.basis = options.basis;
  try {
    for (const Attempt& attempt : kAttempts) {
      claim = run_attempt(model, attempt, options, claim.basis, nullptr, monitor);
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
