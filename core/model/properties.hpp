// A model seen as n + m variables: the n columns, then the activities of the m rows.
#pragma once

#include <string>

#include "core/number/numbers.hpp"
#include "denselp/model.hpp"
#include "denselp/solution.hpp"

namespace denselp {

template <class Number>
struct BasicInterval {
  Number lower;
  Number upper;

  Number distance_to(const Number& x) const {
    return x < lower ? lower - x : x > upper ? x - upper : Number();
  }
};
using Interval = BasicInterval<double>;

template <class Number>
BasicInterval<Number> bounds_of(const BasicModel<Number>& model, Index variable) {
  const Index n = model.columns();
  if (variable < n) return {model.column_lower[variable], model.column_upper[variable]};
  return {model.row_lower[variable - n], model.row_upper[variable - n]};
}

template <class Number>
Number bound_at(const BasicModel<Number>& model, Index variable, BasisStatus side) {
  return side == BasisStatus::upper ? bounds_of(model, variable).upper
                                    : bounds_of(model, variable).lower;
}

template <class Number>
void set_bounds(BasicModel<Number>& model, Index variable,
                const std::type_identity_t<BasicInterval<Number>>& bounds) {
  const Index n = model.columns();
  (variable < n ? model.column_lower[variable] : model.row_lower[variable - n]) = bounds.lower;
  (variable < n ? model.column_upper[variable] : model.row_upper[variable - n]) = bounds.upper;
}

template <class Number>
std::string name_of(const BasicModel<Number>& model, Index variable) {
  return variable < model.columns() ? model.column_name(variable)
                                    : model.row_name(variable - model.columns());
}

template <class Number>
std::string describe(const BasicModel<Number>& model, Index variable) {
  return (variable < model.columns() ? "column " : "row ") + name_of(model, variable);
}

// The factor that turns the objective into one to minimise.
template <class Number>
double minimising_sign(const BasicModel<Number>& model) {
  return model.sense == Sense::maximize ? -1 : 1;
}

// From here up a solve makes good use of several threads, and models are better solved in turn.
template <class Number>
bool deserves_all_threads(const BasicModel<Number>& model) {
  return model.rows() * model.columns() >= 1'000'000;
}

// The first variable whose lower bound exceeds its upper, or -1.
template <class Number>
Index first_crossed(const BasicModel<Number>& model) {
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    if (const auto bounds = bounds_of(model, k); bounds.lower > bounds.upper) return k;
  }
  return -1;
}

template <class Number>
bool has_crossed_bounds(const BasicModel<Number>& model) {
  return first_crossed(model) >= 0;
}

inline BasisStatus status_in(const Basis& basis, Index variable) {
  const Index n = std::ssize(basis.columns);
  return variable < n ? basis.columns[variable] : basis.rows[variable - n];
}

inline BasisStatus& status_in(Basis& basis, Index variable) {
  const Index n = std::ssize(basis.columns);
  return variable < n ? basis.columns[variable] : basis.rows[variable - n];
}

template <class Number>
Basis slack_basis_of(const BasicModel<Number>& model) {
  return {std::vector(model.columns(), BasisStatus::lower),
          std::vector(model.rows(), BasisStatus::basic)};
}

inline bool is_same(const Basis& a, const Basis& b) {
  return a.columns == b.columns && a.rows == b.rows;
}

// The status of a nonbasic variable that is wanted at that bound, which it may not have.
template <class Number>
BasisStatus nonbasic_status(const BasicModel<Number>& model, Index variable, BasisStatus wanted) {
  const auto [lower, upper] = bounds_of(model, variable);
  if (!is_infinite(upper) && (wanted == BasisStatus::upper || is_infinite(lower)))
    return BasisStatus::upper;
  return is_infinite(lower) ? BasisStatus::free : BasisStatus::lower;
}

template <class Number>
Basis at_own_bounds(const BasicModel<Number>& model, Basis basis) {
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    BasisStatus& status = status_in(basis, k);
    if (status != BasisStatus::basic) status = nonbasic_status(model, k, status);
  }
  return basis;
}

// Optimal, infeasible or unbounded.
inline bool is_answer(Status status) { return status <= Status::unbounded; }
inline bool has_ray(Status status) {
  return status == Status::infeasible || status == Status::unbounded;
}
inline bool was_stopped(Status status) {
  return status == Status::time_limit || status == Status::iteration_limit ||
         status == Status::interrupted;
}

}  // namespace denselp
