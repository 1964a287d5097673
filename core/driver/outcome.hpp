// The result of a solve as it stands: the latest claim, and what is known of it.
#pragma once

#include "core/control/monitor.hpp"
#include "core/proof/certifier.hpp"

namespace denselp {

class Outcome {
 public:
  Outcome(const Model& model, const Options& options, Monitor& monitor);

  const Result& result() const { return result_; }
  bool is_proved() const { return result_.verification.proved; }

  // These replace the claim.
  void set_unchecked(const Solution& claim) { static_cast<Solution&>(result_) = claim; }
  // It counts as proved if its KKT residuals are within the tolerance.
  void set_and_verify_residuals(Solution claim);
  // The certifier has failed on it, however small its residuals are.
  void set_unproved(Solution claim);
  void set_certified(Certified certified);

  // Bounds that cross are their own proof. False if there are none.
  bool accept_crossed_bounds();
  // A rigorous answer to the same model replaces a claim that it contradicts.
  void overrule_if_contradicted(const Result& rigorous);
  // Enters in the record and the log that the claim is given up, and how the solve goes on.
  void reject(std::string_view going_on);
  void fail() { result_.status = Status::numerical_failure; }
  // For a stop while no method runs.
  void stop(Status status);

  // Where no enclosure has bounded the optimum, the claim's own duals and values may.
  void bound_optimum_if_needed();
  Result release(double seconds_examining = 0);

 private:
  const Model& model_;
  const Options& options_;
  Monitor& monitor_;
  Result result_;
};

// For the result of a model whose numbers differ by that much from those that were read.
void add_change(Result& result, double change);

}  // namespace denselp
