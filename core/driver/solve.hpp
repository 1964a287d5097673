// `solve`, with the options that only denselp's own callers have.
#pragma once

#include "denselp/solve.hpp"

namespace denselp {

struct BasisMemory;

struct InternalOptions {
  BasisMemory* memory = nullptr;  // the factor and the tableau, kept between the solves of a series
  bool may_use_exact = true;      // to solve in rationals where doubles do not decide
  const Solution* claim = nullptr;  // to certify before any method runs
};

Result solve_with(const Model& model, const Options& options, const InternalOptions& internal);

}  // namespace denselp
