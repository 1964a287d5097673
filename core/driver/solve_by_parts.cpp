#include "core/driver/solve_by_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/control/side_by_side.hpp"
#include "core/transform/completion.hpp"
#include "core/transform/independent_parts.hpp"

namespace denselp {
namespace {

bool allows_parts(const Model& model, const Options& options, const Monitor& monitor) {
  return options.method == Method::automatic && options.proof == Proof::rigorous &&
         options.presolve && options.crossover && !options.trace && !monitor.keeps_snapshots() &&
         !monitor.limits_iterations() && monitor.processes() == 1 &&
         model.matrix.storage().is_plain();
}

// Stages of one kind are listed once.
StageLog log_of_all(const std::vector<Result>& results) {
  Result all;
  const auto kind = [](const SolveStage& s) {
    return std::tuple(s.method, s.form, s.on_dual, s.end);
  };
  for (const Result& result : results) {
    all.efforts.insert(all.efforts.end(), result.efforts.begin(), result.efforts.end());
    for (const SolveStage& stage : result.stages) {
      auto same = std::ranges::find(all.stages, kind(stage), kind);
      if (same == all.stages.end()) {
        all.stages.push_back(stage);
        continue;
      }
      same->iterations += stage.iterations;
      same->seconds += stage.seconds;
    }
  }
  return StageLog(all);
}

// Gives the whole its status and its objective, and its verdict where that follows.
void add_up(const Model& model, const std::vector<Result>& results, Certified& whole) {
  Verification verdict{.proved = true, .grade = Grade::enclosed};
  Ball objective{model.offset};
  Ball lower = objective;
  Ball upper = objective;
  double sum = 0;
  double magnitude = 0;
  for (const Result& result : results) {
    if (was_stopped(result.status)) whole.solution.status = result.status;
    verdict.proved = verdict.proved && result.status == Status::optimal;
    if (!verdict.proved) continue;
    verdict.grade = std::min(verdict.grade, result.verification.grade);
    verdict.change = std::max(verdict.change, result.verification.change);
    objective = objective.minus({-result.objective.value()});
    lower = lower.minus({-result.verification.optimum_lower});
    upper = upper.minus({-result.verification.optimum_upper});
    sum += result.objective.value();
    magnitude += std::abs(result.objective.value());
  }
  verdict.optimum_lower = lower.lower();
  verdict.optimum_upper = upper.upper();
  const Certified sums{{.status = Status::optimal, .objective = objective.high}, verdict};
  if (!(verdict.proved && 2 * std::abs(sum) >= magnitude && sums.bluntness() <= 1))
    return complete_solution(model, whole.solution);
  whole.solution.status = Status::optimal;
  whole.solution.objective = objective.high;
  whole.verdict = verdict;
}

}  // namespace

std::optional<JoinedParts> solve_by_parts(const Model& model, const Options& options,
                                          Monitor& monitor) {
  if (!allows_parts(model, options, monitor)) return std::nullopt;
  const IndependentParts parts(model);
  if (parts.size() == 0) return std::nullopt;
  monitor.note(fmt::format("the model falls into {} independent parts", parts.size()));

  const Stopwatch stopwatch;
  JoinedParts joined{{{.status = Status::numerical_failure, .basis = slack_basis_of(model)}}};
  Solution& whole = joined.whole.solution;
  whole.values = whole.reduced_costs = std::vector<double>(model.columns());
  whole.activities = whole.duals = std::vector<double>(model.rows());
  std::vector<Result> results(parts.size());
  SharedObserver observer(options.observer, "parts");
  const auto solve_part = [&](Index part) {
    Options own{.time_limit = std::max(0.0, options.time_limit - monitor.seconds()),
                .observer = &observer};
    if (options.basis) own.basis = parts.basis_of(part, *options.basis);
    Result& result = results[part] = solve(parts.model_of(part), own);
    parts.place(part, result, whole);
    static_cast<Solution&>(result) = {.status = result.status, .objective = result.objective};
    observer.count_solve();
  };
  if (parts.size() >= 2 * parallel::threads() || !deserves_all_threads(model)) {
    observer.run(parts.size(), solve_part);
  } else {
    for (Index part = 0; part < parts.size(); ++part) solve_part(part);
  }

  double proving = 0;
  double all = 1e-9;
  for (const Result& result : results) {
    proving += result.verify_seconds;
    all += result.verify_seconds + result.solve_seconds;
  }
  joined.seconds_proving = stopwatch.seconds() * proving / all;
  monitor.append(log_of_all(results));
  add_up(model, results, joined.whole);
  return joined;
}

}  // namespace denselp
