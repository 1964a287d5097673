// One attempt is: transform, run the policy's stages, map back. Its claim is not yet checked.
#pragma once

#include "core/control/monitor.hpp"
#include "core/transform/equilibration.hpp"

namespace denselp {

struct BasisMemory;

struct Attempt {
  enum class By { choice, warm_simplex, other_simplex, barrier };

  const char* description;
  bool presolve;
  Equilibration equilibration;
  double feasibility;
  By by;
};

// A stop before any method has run throws Stopped.
Solution run_attempt(const Model& model, const Attempt& attempt, const Options& options,
                     const std::optional<Basis>& basis, BasisMemory* memory, Monitor& monitor);

}  // namespace denselp
