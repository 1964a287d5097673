// One attempt is: presolve and scale, run the stages, postsolve. Its claim is not yet checked.
#pragma once

#include <array>

#include "core/control/monitor.hpp"
#include "core/control/thresholds.hpp"
#include "core/transform/working_form.hpp"

namespace denselp {

struct Attempt {
  enum class By {
    users_method,
    warm_simplex,   // from the basis that the attempt before ended at
    other_simplex,  // the primal, or the dual if the user asked for the primal
    barrier,
  };

  const char* description;  // completes "going on ..."
  By by;
  bool presolve = true;
  Equilibration equilibration = Equilibration::logarithms_then_norms;
  double feasibility = threshold::kFeasibility;
};

inline constexpr std::array<Attempt, 4> kAttempts{{
    {.description = "", .by = Attempt::By::users_method},
    {.description = "without presolve",
     .by = Attempt::By::warm_simplex,
     .presolve = false,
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

// A simplex's ray lies on an edge of the cone of rays, where rounding may decide. The barrier's
// lies inside it.
inline constexpr Attempt kForAnInnerRay{.description = "by the barrier, for a ray with more room",
                                        .by = Attempt::By::barrier};

// Attempts that ask for the same working form share it.
class Attempts {
 public:
  Attempts(const Model& model, const Options& options, Monitor& monitor,
           const ScaledMatrix* equilibrated = nullptr)
      : model_(model), options_(options), monitor_(monitor), equilibrated_(equilibrated) {}

  // A stop before any method has run throws Stopped.
  Solution run(const Attempt& attempt, const std::optional<Basis>& basis);

 private:
  Solution claim_by(const Attempt& attempt, const std::optional<Basis>& basis);

  const Model& model_;
  const Options& options_;
  Monitor& monitor_;
  const ScaledMatrix* equilibrated_;  // as in InternalOptions
  std::optional<WorkingForm> form_;
  std::pair<bool, Equilibration> transforms_;  // of the form
};

// The first of their claims that has a status or a basis, unproved, for a method that needs another
// model solved. The bounds must not cross.
Result find_claim(const Model& model, const Options& options);

}  // namespace denselp
