// The quadratic term of an objective: x'Qx / 2 with Q = hessian + s F'F, where F is the model's
// `hessian_factor` and s is its minimising sign.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "core/matrix/exact_matrix.hpp"
#include "core/matrix/products.hpp"
#include "denselp/model.hpp"

namespace denselp {

template <class Number>
bool is_quadratic(const BasicModel<Number>& model) {
  return model.hessian.nonzeros() > 0 || model.hessian_factor.nonzeros() > 0;
}

// Throws std::invalid_argument for a quadratic model. `what` names the thing that cannot take it.
template <class Number>
void require_linear(const BasicModel<Number>& model, std::string_view what) {
  if (!is_quadratic(model)) return;
  throw std::invalid_argument(
      std::string(what).append(" needs a linear objective, and this model's is quadratic"));
}

// Q x, which is zero for a linear model.
template <class Number>
BasicProduct<Number> hessian_times(const BasicModel<Number>& model,
                                   std::type_identity_t<std::span<const Number>> x);

// x'Qx / 2.
template <class Number>
Number quadratic_term(const BasicModel<Number>& model,
                      std::type_identity_t<std::span<const Number>> x);

bool is_symmetric(const Matrix& q);

// (Q + Q') / 2.
template <class Number>
typename MatrixOf<Number>::Type symmetric_part(const typename MatrixOf<Number>::Type& q);

// The part of `validate` for Q. Mirrored entries may differ by the rounding of computed numbers.
void check_hessian(const Model& model);

// An equivalent model without a factor. After the model's own lines it has a free column t and a
// row F x - t = 0 for each row of F, and the term is s t't / 2.
template <class Number>
BasicModel<Number> with_factor_as_rows(const BasicModel<Number>& model);

}  // namespace denselp
