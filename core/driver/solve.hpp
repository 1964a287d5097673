// `solve`, with the options that only denselp's own callers have.
#pragma once

#include "denselp/solve.hpp"

namespace denselp {

struct Convexity;
struct ScaledMatrix;

struct InternalOptions {
  // The model's matrix as a series of solves keeps it. Presolve is then left out.
  const ScaledMatrix* equilibrated = nullptr;
  bool may_use_exact = true;        // to solve in rationals where doubles do not decide
  const Solution* claim = nullptr;  // to certify before any method runs
  // Where a series keeps the proof that its objective is convex.
  std::optional<Convexity>* convexity = nullptr;
};

Result solve_with(const Model& model, const Options& options, const InternalOptions& internal);

}  // namespace denselp
