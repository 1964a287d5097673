// One attempt is: presolve and scale, run the stages, postsolve. Its claim is not yet checked.
#pragma once

#include <array>

#include "core/control/monitor.hpp"
#include "core/control/thresholds.hpp"
#include "core/transform/equilibration.hpp"

namespace denselp {

struct BasisMemory;

struct Attempt {
  enum class By {
    users_method,
    warm_simplex,   // from the basis that the attempt before ended at
    other_simplex,  // the primal, or the dual if the user asked for the primal
    barrier,
  };

  const char* description;  // completes "going on ..."
  By by;
  bool presolve;
  Equilibration equilibration;
  double feasibility;
};

inline constexpr std::array<Attempt, 4> kAttempts{{
    {.description = "",
     .by = Attempt::By::users_method,
     .presolve = true,
     .equilibration = Equilibration::logarithms_then_norms,
     .feasibility = threshold::kFeasibility},
    {.description = "without presolve",
     .by = Attempt::By::warm_simplex,
     .presolve = false,
     .equilibration = Equilibration::logarithms_then_norms,
     .feasibility = threshold::kFeasibilityOfAWarmRetry},
    {.description = "from the start, by another simplex",
     .by = Attempt::By::other_simplex,
     .presolve = false,
     .equilibration = Equilibration::norms,
     .feasibility = threshold::kFeasibilityOfAColdRetry},
    {.description = "from the start, by the barrier",
     .by = Attempt::By::barrier,
     .presolve = false,
     .equilibration = Equilibration::norms,
     .feasibility = threshold::kFeasibilityOfAColdRetry},
}};

// A stop before any method has run throws Stopped.
Solution run_attempt(const Model& model, const Attempt& attempt, const Options& options,
                     const std::optional<Basis>& basis, BasisMemory* memory, Monitor& monitor);

// The first of their claims that has a status or a basis, unproved, for a method that needs another
// model solved. The bounds must not cross.
Result find_claim(const Model& model, const Options& options);

}  // namespace denselp
