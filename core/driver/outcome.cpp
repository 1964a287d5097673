#include "core/driver/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/driver/audit.hpp"
#include "core/driver/stopped_start.hpp"
#include "core/proof/working_point.hpp"
#include "core/transform/own_bounds.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {

Outcome::Outcome(const Model& model, const Options& options, Monitor& monitor)
    : model_(model), options_(options), monitor_(monitor) {
  result_.basis = options.basis;
}

void Outcome::set_and_verify_residuals(Solution claim) {
  if (is_answer(claim.status)) enforce_own_bounds(model_, claim);
  static_cast<Solution&>(result_) = std::move(claim);
  const Stopwatch stopwatch;
  result_.verification = verify_valid(model_, result_, options_.tolerance);
  result_.verify_seconds += stopwatch.seconds();
  if (result_.status == Status::numerical_failure)
    result_.verification.reason = "the method did not converge";
}

void Outcome::set_unproved(Solution claim) {
  set_and_verify_residuals(std::move(claim));
  Verification& verification = result_.verification;
  if (verification.proved) verification.reason = "its residuals are small, but they prove nothing";
  verification.proved = false;
  verification.grade = Grade::none;
}

void Outcome::set_certified(Certified certified) {
  // A method whose status was wrong must not be named as the only one.
  if (certified.solution.status != result_.status && !monitor_.log().efforts().empty())
    monitor_.credit(Method::dual);
  static_cast<Solution&>(result_) = std::move(certified.solution);
  const Stopwatch stopwatch;
  make_point_work(model_, result_);
  result_.verification = with_residuals(certified.verdict, model_, result_);
  result_.verify_seconds += stopwatch.seconds();
}

bool Outcome::accept_crossed_bounds() {
  if (!has_crossed_bounds(model_)) return false;
  set_certified({{.status = Status::infeasible, .row_ray = std::vector<double>(model_.rows())},
                 {.proved = true, .grade = Grade::enclosed}});
  return true;
}

void Outcome::overrule_if_contradicted(const Result& rigorous) {
  if (rigorous.verification.grade < Grade::nearby) return;
  const bool agrees =
      rigorous.status == result_.status &&
      (rigorous.status != Status::optimal ||
       agrees_with_optimum(model_, result_.objective.value(), rigorous, options_.tolerance));
  if (agrees) return;
  monitor_.note(fmt::format("{} holds only within the tolerance; a rigorous answer overrules it",
                            to_string(result_.status)));
  monitor_.reject_claim();
  monitor_.append(StageLog(rigorous));
  set_certified({rigorous, rigorous.verification});
}

void Outcome::reject(std::string_view going_on) {
  monitor_.reject_claim();
  monitor_.note(
      fmt::format("not yet proved: {}; going on {}", result_.verification.reason, going_on));
}

void Outcome::stop(Status status) {
  monitor_.end_stage(SolveStage::End::stopped);
  set_and_verify_residuals(stopped_start(model_, result_, status));
}

void Outcome::bound_optimum_if_needed() {
  if (result_.verification.grade > Grade::residual || has_ray(result_.status)) return;
  const Stopwatch stopwatch;
  const Interval optimum = bound_optimum(model_, result_);
  result_.verification.optimum_lower = optimum.lower;
  result_.verification.optimum_upper = optimum.upper;
  result_.verify_seconds += stopwatch.seconds();
}

Result Outcome::release(double seconds_examining) {
  result_.verify_seconds += seconds_examining;
  return std::move(result_);
}

void add_change(Result& result, double change) {
  Verification& verification = result.verification;
  if (verification.grade < Grade::nearby || result.status == Status::infeasible) return;
  verification.grade = Grade::nearby;
  verification.change = std::max(verification.change, change);
}

}  // namespace denselp
