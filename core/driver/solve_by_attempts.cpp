#include "core/driver/solve_by_attempts.hpp"

#include <utility>

#include "core/control/settings.hpp"
#include "core/control/thresholds.hpp"
#include "core/driver/attempt.hpp"
#include "core/driver/claim_by_parts.hpp"
#include "core/driver/outcome.hpp"
#include "core/methods/exact/exact_work.hpp"

namespace denselp {
namespace {

// The exact solver's own models are solved by default, whatever the user chose for theirs.
Result find_claim_by_default(const Model& model, const Options& given) {
  InterruptRelay relay(given.observer);
  return find_claim(model, {.time_limit = given.time_limit,
                            .iteration_limit = given.iteration_limit,
                            .basis = given.basis,
                            .observer = &relay});
}

class SolveByAttempts {
 public:
  SolveByAttempts(const Model& model, const Options& options, const InternalOptions& internal,
                  Monitor& monitor)
      : model_(model),
        options_(options),
        internal_(internal),
        monitor_(monitor),
        certifier_(model, internal.may_use_exact ? find_claim_by_default : InnerSolve(), monitor),
        attempts_(model, options, monitor, internal.equilibrated),
        outcome_(model, options, monitor) {}

  Result run() {
    if (outcome_.accept_crossed_bounds()) return outcome_.release();
    try {
      if (!run_attempts()) take_last_resort();
    } catch (const Stopped& stopped) {
      outcome_.stop(stopped.status);
    }
    outcome_.bound_optimum_if_needed();
    return outcome_.release(certifier_.seconds_examining());
  }

 private:
  // These return true where the solve is over: it is proved, or a limit has stopped it.
  bool run_attempts() {
    if (internal_.claim != nullptr && accepts(certifier_.certify(*internal_.claim))) return true;
    if (internal_.equilibrated == nullptr && is_settled_by_parts()) return true;
    for (const Attempt& attempt : kAttempts) {
      if (&attempt != &kAttempts.front()) outcome_.reject(attempt.description);
      Solution claim = attempts_.run(attempt, outcome_.result().basis);
      if ((&attempt == &kAttempts.front() && proves_ray_at_once(claim)) || judge(std::move(claim)))
        return true;
    }
    return false;
  }

  bool is_settled_by_parts() {
    std::optional<Solution> claim = claim_by_parts(model_, options_, monitor_);
    if (!claim) return false;
    if (claim->status != Status::numerical_failure) return judge(std::move(*claim));
    outcome_.set_unchecked(*claim);  // for its basis, from which a simplex finds the ray
    return false;
  }

  // On a large model, the barrier costs less than to correct a ray that does not hold as it stands.
  bool proves_ray_at_once(const Solution& claim) {
    if (!has_ray(claim.status) || options_.method != Method::automatic ||
        options_.proof != Proof::rigorous || monitor_.work() < threshold::kWorkWorthAnotherRay ||
        monitor_.log().stages().back().method == Method::barrier)
      return false;
    outcome_.set_unchecked(claim);
    if (accepts(certifier_.certify_as_it_stands(claim))) return true;
    outcome_.set_unproved(claim);
    outcome_.reject(kForAnInnerRay.description);
    Solution inner = attempts_.run(kForAnInnerRay, std::nullopt);
    if (was_stopped(inner.status)) throw Stopped{inner.status};
    outcome_.set_unchecked(inner);
    return accepts(certifier_.certify_as_it_stands(inner));
  }

  bool judge(Solution claim) {
    if (was_stopped(claim.status)) {
      monitor_.keep_last_basis(claim.basis);
      outcome_.set_and_verify_residuals(std::move(claim));
      return true;
    }
    outcome_.set_unchecked(claim);
    if (proves_by_residuals_if_asked(claim) || accepts(certifier_.certify(claim))) return true;
    outcome_.set_unproved(std::move(claim));
    return false;
  }

  // The user has asked for no more than residuals, or for an interior point, which has no basis to
  // enclose. A small model's interior point is held against a rigorous answer even so.
  bool proves_by_residuals_if_asked(const Solution& claim) {
    const bool is_interior = !claim.basis && !options_.crossover;
    if (options_.proof == Proof::rigorous && !is_interior) return false;
    outcome_.set_and_verify_residuals(claim);
    if (outcome_.is_proved() && options_.proof == Proof::rigorous && internal_.may_use_exact &&
        least_exact_work(model_, std::nullopt) <= threshold::kExactWorkOnAnInteriorPoint)
      outcome_.overrule_if_contradicted(rigorous_answer());
    return outcome_.is_proved();
  }

  // Silent, and with a record of its own. It is not proved where the first attempt fails.
  Result rigorous_answer() const {
    InterruptRelay relay(options_.observer);
    const Options options{.time_limit = monitor_.remaining().time_limit, .observer = &relay};
    Monitor monitor(options);
    Result result;
    try {
      Solution claim = Attempts(model_, options, monitor).run(kAttempts.front(), std::nullopt);
      if (was_stopped(claim.status)) return result;
      if (auto found = Certifier(model_, find_claim_by_default, monitor).certify(std::move(claim)))
        result = {std::move(found->solution), found->verdict};
    } catch (const Stopped&) {
      return result;
    }
    record_work(result, options, monitor);
    return result;
  }

  void take_last_resort() {
    outcome_.reject("in exact arithmetic, if that is affordable");
    if (!accepts(certifier_.decide_exactly(outcome_.result(), threshold::kExactWorkAsLastResort)))
      outcome_.fail();
  }

  bool accepts(std::optional<Certified> certified) {
    if (certified) outcome_.set_certified(std::move(*certified));
    return certified.has_value();
  }

  const Model& model_;
  const Options& options_;
  const InternalOptions& internal_;
  Monitor& monitor_;
  Certifier certifier_;
  Attempts attempts_;
  Outcome outcome_;
};

}  // namespace

Result solve_by_attempts(const Model& model, const Options& options,
                         const InternalOptions& internal, Monitor& monitor) {
  return SolveByAttempts(model, options, internal, monitor).run();
}

}  // namespace denselp
