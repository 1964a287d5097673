#include "core/driver/distributed_solve.hpp"

#include "core/control/settings.hpp"
#include "core/driver/local_solve.hpp"
#include "core/driver/outcome.hpp"
#include "core/matrix/layout.hpp"
#include "core/methods/interior/interior_method.hpp"

namespace denselp {
namespace {

// It is always scaled, since an interior point passes the tolerance too easily in tiny units.
Solution run_distributed_barrier(const Model& model, Equilibration equilibration,
                                 Monitor& monitor) {
  const WorkingForm form(model, false, equilibration);
  Orientations orientations(form.program());
  // The normal equations need the distributed lines as columns.
  const bool on_dual = layout_of(model.matrix).share(model.matrix).of_rows;
  InteriorMethod barrier(form, orientations, false, monitor, EliminationPlan{.on_dual = on_dual});
  monitor.set_objective_factor(form.objective_factor());
  monitor.begin_stage(barrier.stage());
  barrier.advance(kInfinity);
  Solution claim = form.solution_of(barrier.take_answer());
  monitor.end_stage(stage_end_for(claim.status));
  return claim;
}

// On one thread and with no time limit, so that every process comes to the same answer.
Result solve_gathered(const Model& model, const Options& options, const InternalOptions& internal,
                      std::int64_t iteration_limit) {
  Model whole = model;
  whole.matrix = layout_of(model.matrix).gathered(model.matrix);
  const Options own{.threads = 1,
                    .iteration_limit = iteration_limit,
                    .proof = options.proof,
                    .tolerance = options.tolerance};
  const parallel::ThreadBudget budget(1);
  Monitor monitor(own);
  Result result = solve_locally(whole, own, internal, monitor);
  record_work(result, own, monitor);
  return result;
}

}  // namespace

Result solve_distributed(const Model& model, const Options& options,
                         const InternalOptions& internal, Monitor& monitor) {
  Outcome outcome(model, options, monitor);
  if (outcome.accept_crossed_bounds()) return outcome.release();
  const auto is_settled = [&] {
    return outcome.is_proved() || was_stopped(outcome.result().status);
  };
  const Index entries = model.rows() * model.columns();

  outcome.set_and_verify_residuals(
      run_distributed_barrier(model, Equilibration::logarithms_then_norms, monitor));
  if (!is_settled()) {
    outcome.reject("with another scaling");
    outcome.set_and_verify_residuals(run_distributed_barrier(model, Equilibration::norms, monitor));
  }
  if (!is_settled() && entries <= threshold::kEntriesAlwaysAffordable) {
    outcome.reject("with the whole matrix in each process");
    Result found = solve_gathered(model, options, internal, monitor.remaining().iteration_limit);
    monitor.append(StageLog(found));
    return found;
  }
  if (!is_settled()) outcome.fail();
  if (outcome.is_proved() && options.proof == Proof::rigorous && internal.may_use_exact &&
      entries <= threshold::kMaxEntriesGatheredToConfirm)
    outcome.overrule_if_contradicted(
        solve_gathered(model, options, internal, Options().iteration_limit));
  outcome.bound_optimum_if_needed();
  return outcome.release();
}

}  // namespace denselp
