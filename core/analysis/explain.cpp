#include "core/analysis/explain.hpp"

#include "core/analysis/conflict.hpp"
#include "core/analysis/perturbation.hpp"
#include "core/analysis/ranging.hpp"
#include "core/analysis/uniqueness.hpp"
#include "core/control/monitor.hpp"
#include "core/model/quadratic.hpp"

namespace denselp {
namespace {

// Unlike `Stopped`, it passes through the inner solves.
struct ExplanationStopped {
  Status status;
};

}  // namespace

Explanation explain(const Model& model, const Result& result, const PerturbationPlan& perturbation,
                    const Options& options) {
  const Stopwatch stopwatch;
  std::string_view phase;
  const auto check = [&] {
    if (stopwatch.seconds() >= options.time_limit) throw ExplanationStopped{Status::time_limit};
    if (options.observer == nullptr) return;
    if (options.observer->interrupted()) throw ExplanationStopped{Status::interrupted};
    options.observer->progress({.phase = phase, .seconds = stopwatch.seconds()});
  };
  const auto begin = [&](std::string_view next) {
    phase = next;
    check();
  };
  const parallel::AmbientCheckpoint limits([&] {
    check();
    parallel::AmbientCheckpoint::poll();
  });
  Explanation explanation;
  try {
    if (result.status == Status::infeasible) {
      begin("seeking the infeasible subset");
      find_conflict(model, result, explanation.conflict);
    }
    if (result.status != Status::optimal) return explanation;
    require_linear(model, "ranging");
    begin("ranging");
    explanation.ranging = find_ranging(model, result);
    begin("seeking another optimum");
    explanation.uniqueness = find_uniqueness(model, result);
    if (const auto& [of, trials, seed] = perturbation; of) {
      begin("solving under random errors");
      explanation.perturbed = *of;
      explanation.perturbations = study_perturbations(model, result, *of, trials, seed);
    }
  } catch (const ExplanationStopped& stopped) {
    explanation.stopped = stopped.status;
  }
  return explanation;
}

}  // namespace denselp
