#include "core/quadratic/no_optimum.hpp"

#include <algorithm>

#include "core/model/properties.hpp"
#include "core/verify/residuals.hpp"

namespace denselp {
namespace {

template <class Number>
BasicModel<Number> flat_directions_of(const BasicModel<Number>& model) {
  const Index m = model.rows();
  const Index n = model.columns();
  BasicModel<Number> cone(matrix_of_columns<Number>(m + n, n, [&](Index j, const auto& add) {
    model.matrix.storage().column(j).for_nonzeros(add);
    model.hessian.storage().column(j).for_nonzeros(
        [&](Index i, const Number& entry) { add(m + i, entry); });
  }));
  cone.sense = model.sense;
  cone.cost = model.cost;
  for (Index k = 0; k < n + m + n; ++k) {
    const auto [lower, upper] = k < n + m ? bounds_of(model, k) : BasicInterval<Number>{};
    set_bounds(cone, k,
               {is_infinite(lower) ? lower : Number(), is_infinite(upper) ? upper : Number()});
  }
  return cone;
}

}  // namespace

template <class Number>
std::optional<BasicResult<Number>> prove_no_optimum(
    const BasicModel<Number>& model,
    const std::type_identity_t<std::function<BasicResult<Number>(const BasicModel<Number>&)>>&
        solve_linear) {
  BasicModel<Number> constraints = model;
  constraints.hessian = {};
  std::ranges::fill(constraints.cost, 0);
  BasicResult<Number> found = solve_linear(constraints);
  if (found.status == Status::infeasible) return found;
  if (found.status != Status::optimal) return std::nullopt;
  BasicResult<Number> ray = solve_linear(flat_directions_of(model));
  if (ray.status != Status::unbounded) return std::nullopt;
  found.status = Status::unbounded;
  found.objective = model.offset + objective_at(model, found.values);
  found.duals = found.reduced_costs = {};
  found.column_ray = std::move(ray.column_ray);
  found.verification = {.proved = true,
                        .grade = std::min(found.verification.grade, ray.verification.grade),
                        .change = std::max(found.verification.change, ray.verification.change)};
  return found;
}

template std::optional<Result> prove_no_optimum(const Model&,
                                                const std::function<Result(const Model&)>&);
template std::optional<ExactResult> prove_no_optimum(
    const ExactModel&, const std::function<ExactResult(const ExactModel&)>&);

}  // namespace denselp
