// The KKT conditions of a quadratic program at one active set, as a linear program:
//
//     Q x + A'w - z = -c,      row_lower <= A x <= row_upper,
//
// where z are the reduced costs and -w the duals. An *active set* is a Basis with any number of
// basic variables. A basic variable keeps its bounds and has a multiplier of zero. Any other is
// fixed at its bound b, and its multiplier has the sign for that. So complementary slackness holds
// exactly, and a convex program's optimum is any feasible point of this one. There x'Qx is linear,
// and the objective is (c'x - b'w + b'z) / 2. That lets the proofs of linear programs enclose it.
#pragma once

#include "core/matrix/exact_matrix.hpp"
#include "core/model/properties.hpp"

namespace denselp {

// The model has no factor, and must outlive it.
template <class Number>
class KktSystem {
 public:
  using Model = BasicModel<Number>;

  explicit KktSystem(const Model& model);

  const Model& model() const { return model_; }
  const typename Model::Matrix& matrix() const { return matrix_; }  // [Q A' -I; A 0 0]
  Index variables() const { return matrix_.rows(); }

  // The linear program's variables for one of the model's, and the sign that makes the second a
  // minimisation's multiplier.
  Index value_of(Index k) const { return is_column(k) ? k : matrix_.columns() + k; }
  Index multiplier_of(Index k) const { return is_column(k) ? variables() + k : k; }
  double sign_of(Index k) const { return minimising_sign(model_) * (is_column(k) ? 1 : -1); }
  // The one of the two that the active set leaves to the equations.
  Index dependent_of(const Basis& active, Index k) const {
    return status_in(active, k) == BasisStatus::basic ? value_of(k) : multiplier_of(k);
  }

  // The active set must be at the model's own bounds.
  Model program_at(const Basis& active) const;
  Basis basis_at(const Basis& active) const;
  BasicSolution<Number> solution_from(Basis active, const BasicSolution<Number>& of_program) const;

 private:
  bool is_column(Index k) const { return k < model_.columns(); }

  const Model& model_;
  typename Model::Matrix matrix_;
};

}  // namespace denselp
