#include "core/analysis/explain.hpp"

#include "core/analysis/conflict.hpp"
#include "core/analysis/perturbation.hpp"
#include "core/analysis/ranging.hpp"
#include "core/analysis/uniqueness.hpp"

namespace denselp {

Explanation explain(const Model& model, const Result& result,
                    const PerturbationPlan& perturbation) {
  Explanation explanation;
  if (result.status == Status::infeasible) explanation.conflict = find_conflict(model, result);
  if (result.status != Status::optimal) return explanation;
  explanation.ranging = find_ranging(model, result);
  explanation.uniqueness = find_uniqueness(model, result);
  if (const auto& [of, trials, seed] = perturbation; of) {
    explanation.perturbed = *of;
    explanation.perturbations = study_perturbations(model, result, *of, trials, seed);
  }
  return explanation;
}

}  // namespace denselp
