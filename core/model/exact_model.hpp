// A model and a solution in rationals, and the ways between them and doubles.
#pragma once

#include "core/matrix/exact_matrix.hpp"
#include "denselp/solve.hpp"

namespace denselp {

using ExactModel = BasicModel<Rational>;
using ExactSolution = BasicSolution<Rational>;
using ExactResult = BasicResult<Rational>;

// Every double is a rational number.
ExactModel exactly(const Model& model);
// With each decimal in place of the double that stands for it; see core/number/meaning.hpp.
struct MeantModel {
  ExactModel model;
  bool differs;  // from the doubles
};
MeantModel as_meant(const Model& model);
// The nearest doubles, with the largest double for a coefficient beyond it.
Model rounded(const ExactModel& model);

// Likewise. What is not a finite number counts as zero.
ExactSolution exactly(const Solution& solution);
Solution rounded(const ExactSolution& solution);

}  // namespace denselp
