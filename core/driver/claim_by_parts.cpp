#include "core/driver/claim_by_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/control/side_by_side.hpp"
#include "core/driver/attempt.hpp"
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

}  // namespace

std::optional<Solution> claim_by_parts(const Model& model, const Options& options,
                                       Monitor& monitor) {
  if (!allows_parts(model, options, monitor)) return std::nullopt;
  const IndependentParts parts(model);
  if (parts.size() == 0) return std::nullopt;
  monitor.note(fmt::format("the model falls into {} independent parts", parts.size()));

  Solution whole{.status = Status::optimal, .basis = slack_basis_of(model)};
  whole.values = std::vector<double>(model.columns());
  whole.duals = std::vector<double>(model.rows());
  std::vector<Result> results(parts.size());
  SharedObserver observer(options.observer, "parts");
  const auto solve_part = [&](Index part) {
    Options own{.time_limit = std::max(0.0, options.time_limit - monitor.seconds()),
                .observer = &observer};
    if (options.basis) own.basis = parts.basis_of(part, *options.basis);
    Result& result = results[part] = find_claim(parts.model_of(part), own);
    parts.place(part, result, whole);
    static_cast<Solution&>(result) = {.status = result.status};
    observer.count_solve();
  };
  if (parts.size() >= 2 * parallel::threads() || !deserves_all_threads(model)) {
    observer.run(parts.size(), solve_part);
  } else {
    for (Index part = 0; part < parts.size(); ++part) solve_part(part);
  }

  monitor.append(log_of_all(results));
  for (const Result& result : results) {
    if (result.status != Status::optimal && !was_stopped(whole.status))
      whole.status = was_stopped(result.status) ? result.status : Status::numerical_failure;
  }
  complete_solution(model, whole);
  return whole;
}

}  // namespace denselp
