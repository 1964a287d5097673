#include "core/quadratic/kkt_system.hpp"

#include "core/matrix/transposing.hpp"
#include "denselp/blocks.hpp"

namespace denselp {
namespace {

Matrix kkt_matrix(const Model& model) {
  const Index n = model.columns();
  const Matrix negated_identity =
      matrix_of_columns<double>(n, n, [](Index j, const auto& add) { add(j, -1.0); });
  return matrix_of_blocks({{model.hessian, transposed(model.matrix), negated_identity},
                           {model.matrix, Block(), Block()}});
}

ExactMatrix kkt_matrix(const BasicModel<Rational>& model) {
  const Index n = model.columns();
  const Index order = n + model.rows();
  const ExactMatrix rows = transposed(model.matrix);
  return matrix_of_columns<Rational>(order, order + n, [&](Index j, const auto& add) {
    if (j >= order) return void(add(j - order, Rational(-1)));
    if (j >= n) return rows.storage().column(j - n).for_nonzeros(add);
    model.hessian.storage().column(j).for_nonzeros(add);
    model.matrix.storage().column(j).for_nonzeros(
        [&](Index i, const Rational& entry) { add(n + i, entry); });
  });
}

}  // namespace

template <class Number>
KktSystem<Number>::KktSystem(const Model& model) : model_(model), matrix_(kkt_matrix(model)) {}

template <class Number>
BasicModel<Number> KktSystem<Number>::program_at(const Basis& active) const {
  Model program(matrix_);
  program.offset = model_.offset;
  for (Index k = 0; k < variables(); ++k) {
    BasicInterval<Number> value = bounds_of(model_, k);
    BasicInterval<Number> multiplier{};
    if (const BasisStatus status = status_in(active, k); status != BasisStatus::basic) {
      const bool is_fixed = value.lower == value.upper;
      const bool rises = (status == BasisStatus::lower) == (sign_of(k) > 0);
      if (status != BasisStatus::free)
        multiplier = {is_fixed || !rises ? -kInfinity : 0, is_fixed || rises ? kInfinity : 0};
      const Number bound = status == BasisStatus::free ? Number() : bound_at(model_, k, status);
      value = {bound, bound};
      program.cost[multiplier_of(k)] = bound / (is_column(k) ? 2 : -2);
    }
    set_bounds(program, value_of(k), value);
    set_bounds(program, multiplier_of(k), multiplier);
    if (!is_column(k)) continue;
    program.cost[k] = model_.cost[k] / 2;
    program.row_lower[k] = program.row_upper[k] = Number() - model_.cost[k];
  }
  return program;
}

template <class Number>
Basis KktSystem<Number>::basis_at(const Basis& active) const {
  Basis basis{std::vector(matrix_.columns(), BasisStatus::lower),
              std::vector(matrix_.rows(), BasisStatus::lower)};
  for (Index k = 0; k < variables(); ++k)
    status_in(basis, dependent_of(active, k)) = BasisStatus::basic;
  return basis;
}

template <class Number>
BasicSolution<Number> KktSystem<Number>::solution_from(
    Basis active, const BasicSolution<Number>& of_program) const {
  BasicSolution<Number> solution{Status::optimal, of_program.objective};
  for (Index k = 0; k < variables(); ++k) {
    const Number& multiplier = of_program.values[multiplier_of(k)];
    if (is_column(k)) {
      solution.values.push_back(of_program.values[k]);
      solution.reduced_costs.push_back(multiplier);
    } else {
      solution.activities.push_back(of_program.activities[k]);
      solution.duals.push_back(Number() - multiplier);
    }
    const auto [lower, upper] = bounds_of(model_, k);
    if (BasisStatus& status = status_in(active, k); lower == upper && status != BasisStatus::basic)
      status = multiplier * sign_of(k) < 0 ? BasisStatus::upper : BasisStatus::lower;
  }
  solution.basis = std::move(active);
  return solution;
}

template class KktSystem<double>;
template class KktSystem<Rational>;

}  // namespace denselp
