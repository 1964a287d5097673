// The tableau of a basis, by Gauss-Jordan elimination in long floats, rounded to doubles.
//
// A matrix of powers or of dates is ill-conditioned only in its own coordinates. In a good basis's
// the same model is mostly harmless: the tableau of a polynomial fit holds Lagrange polynomials.
#pragma once

#include "core/model/exact_model.hpp"

namespace denselp {

struct RoundedTableau {
  Matrix matrix;                 // basic values = matrix times nonbasic values
  std::vector<Index> variables;  // of its columns, and then of its rows
};

// The basis must be regular. Fixed nonbasic and free basic variables are left out.
RoundedTableau long_tableau(const ExactModel& model, const Basis& basis, int bits,
                            const parallel::Checkpoint& checkpoint);

// In long floats, roughly.
double operations_for_tableau(const ExactModel& model, const Basis& basis);

}  // namespace denselp
