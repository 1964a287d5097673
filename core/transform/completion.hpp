// The parts of a solution that follow from its values and its duals.
#pragma once

#include "core/model/quadratic.hpp"
#include "core/verify/residuals.hpp"

namespace denselp {

// Sets the objective, the activities and, where there are duals, the reduced costs.
template <class Number>
void complete_solution(const BasicModel<Number>& model, BasicSolution<Number>& solution) {
  if (solution.status == Status::infeasible) return;
  solution.objective = model.offset + objective_at(model, solution.values);
  solution.activities = times_with_magnitude(model.matrix, solution.values).value;
  if (solution.status == Status::unbounded) return;
  solution.reduced_costs = transposed_times_with_magnitude(model.matrix, solution.duals).value;
  const std::vector<Number> slopes = hessian_times(model, solution.values).value;
  for (Index j = 0; j < model.columns(); ++j)
    solution.reduced_costs[j] = model.cost[j] + slopes[j] - solution.reduced_costs[j];
}

}  // namespace denselp
