#include "core/methods/exact/exact_method.hpp"

#include <utility>

#include "core/methods/exact/basis_audit.hpp"
#include "core/methods/exact/exact_work.hpp"
#include "core/methods/exact/q_simplex.hpp"
#include "core/methods/exact/refinement.hpp"
#include "core/program/program.hpp"
#include "core/transform/auxiliary_models.hpp"
#include "core/transform/completion.hpp"

namespace denselp {
namespace {

class ExactSolver {
 public:
  ExactSolver(const ExactModel& model, GivenBasis given, const InnerSolve& inner_solve,
              Monitor& monitor)
      : model_(model), given_(given), inner_solve_(inner_solve), monitor_(monitor) {}

  ExactSolution run(const std::optional<Basis>& start) {
    try {
      return decide(start);
    } catch (const Stopped& stopped) {
      ExactSolution solution = exactly(best_);
      solution.status = stopped.status;
      return solution;
    }
  }

 private:
  ExactSolution decide(const std::optional<Basis>& start) {
    const Model approximate = rounded(model_);
    best_ = start && given_ != GivenBasis::any ? Solution{.status = Status::optimal, .basis = start}
                                               : solve_in_doubles(approximate, start);
    if (was_stopped(best_.status)) throw Stopped{best_.status};
    if (best_.basis && (best_.status == Status::infeasible || best_.status == Status::unbounded)) {
      const auto interruptible = monitor_.ambient_checkpoint();
      monitor_.afford(exact_basis_work(model_, *best_.basis));
      BasisAudit audit = audit_basis(model_, best_);
      audit.solution.basis = best_.basis;
      if (audit.verification.proved) return std::move(audit.solution);
    }
    std::optional<ExactSolution> refined;
    if (best_.basis) refined = refine(model_, approximate.matrix, *best_.basis, monitor_);
    if (refined && refined->status != Status::numerical_failure) return std::move(*refined);

    monitor_.note("deciding feasibility exactly");
    ExactSolution point = optimise(feasibility_model(model_), with_one_more_column(best_.basis));
    if (*point.objective > 0)
      return {
          .status = Status::infeasible, .basis = best_.basis, .row_ray = std::move(point.duals)};
    point.values.pop_back();

    monitor_.note("the model is feasible; looking for an improving ray");
    if (ExactSolution direction = optimise(recession_model(model_), std::nullopt);
        *direction.objective != 0) {
      ExactSolution unbounded{.status = Status::unbounded,
                              .values = std::move(point.values),
                              .basis = best_.basis,
                              .column_ray = std::move(direction.values)};
      complete_solution(model_, unbounded);
      return unbounded;
    }
    return finish(model_, refined ? std::move(*refined)
                                  : refine(model_, approximate.matrix,
                                           basis_or_slacks(model_, best_.basis), monitor_));
  }

  // For a model that has an optimum.
  ExactSolution optimise(const ExactModel& model, const std::optional<Basis>& start) {
    const Model approximate = rounded(model);
    const Solution guess = solve_in_doubles(approximate, start);
    if (was_stopped(guess.status)) throw Stopped{guess.status};
    return finish(model,
                  refine(model, approximate.matrix, basis_or_slacks(model, guess.basis), monitor_));
  }

  ExactSolution finish(const ExactModel& model, ExactSolution refined) {
    if (refined.status != Status::numerical_failure) return refined;
    monitor_.end_stage(SolveStage::End::not_converged);
    ExactSolution solution = solve_by_q_simplex(model, &*refined.basis, monitor_);
    if (was_stopped(solution.status)) throw Stopped{solution.status};
    return solution;
  }

  Solution solve_in_doubles(const Model& model, const std::optional<Basis>& start) {
    monitor_.end_stage(SolveStage::End::finished);
    Options options = monitor_.remaining();
    options.basis = start;
    options.crossover = true;
    if (std::exchange(auxiliary_, true)) {
      options.keeper = nullptr;
      if (options.method == Method::ellipsoid) options.method = Method::automatic;
    }
    Result result = inner_solve_(model, options);
    if (result.ellipsoid) monitor_.ellipsoid = result.ellipsoid;
    monitor_.append(StageLog(result));
    return result;
  }

  static Basis basis_or_slacks(const ExactModel& model, const std::optional<Basis>& basis) {
    return basis.value_or(slack_basis_of(model));
  }
  static std::optional<Basis> with_one_more_column(std::optional<Basis> basis) {
    if (basis) basis->columns.push_back(BasisStatus::lower);
    return basis;
  }

  const ExactModel& model_;
  GivenBasis given_;
  const InnerSolve& inner_solve_;
  Monitor& monitor_;
  bool auxiliary_ = false;  // every solve in doubles but the first
  Solution best_;           // what a stop reports
};

}  // namespace

ExactSolution solve_by_exact_refinement(const ExactModel& model, const std::optional<Basis>& start,
                                        GivenBasis given, const InnerSolve& inner_solve,
                                        Monitor& monitor) {
  return ExactSolver(model, given, inner_solve, monitor).run(start);
}

}  // namespace denselp
