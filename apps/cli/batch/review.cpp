#include "apps/cli/batch/review.hpp"

#include <cmath>

#include "apps/cli/common/interrupts.hpp"
#include "core/control/monitor.hpp"
#include "core/driver/audit.hpp"
#include "core/verify/verify_valid.hpp"
#include "io/batch/references.hpp"
#include "io/solution/formats.hpp"

namespace denselp::cli {
namespace {

// Empty where the claim holds. A fraction answers for the numbers as read, and so is judged by
// them.
std::string fault_of_claim(io::StoredSolution& stored, const AnyRun& run, const Model& model,
                           double tolerance) {
  if (std::string mismatch = io::match_to_model(stored, model); !mismatch.empty()) return mismatch;
  const auto* const exact = std::get_if<Run<Rational>>(&run);
  if (exact != nullptr && stored.exact && verify_exactly(exact->model, *stored.exact).proved)
    return "";
  const Verification found = audit_claim(model, stored.solution, tolerance, stored.rounding());
  return found.proved ? "" : found.reason.empty() ? "it is not proved" : found.reason;
}

std::string fault_of_claims(const AnyRun& run, const std::vector<std::string>& files,
                            double tolerance) {
  const Model model = model_in_doubles(run);
  for (io::StoredSolution& stored : io::read_claims(files)) {
    const Status claim = stored.solution.status;
    if (!is_answer(claim)) continue;
    if (const std::string fault = fault_of_claim(stored, run, model, tolerance); !fault.empty())
      return fmt::format("the reference's claim of {} fails its audit: {}", to_string(claim),
                         fault);
  }
  return "";
}

bool is_described_by(const io::StoredSolution& stored, std::string_view text,
                     const io::BatchRecord& record) {
  if (record.status != to_string(stored.solution.status)) return false;
  if (stored.solution.status != Status::optimal) return record.objective.empty();
  if (!stored.solution.objective) return false;
  const double objective = *stored.solution.objective;
  for (const auto& [key, end] : {std::pair("optimum_lower", record.verification.optimum_lower),
                                 {"optimum_upper", record.verification.optimum_upper}}) {
    if (std::isfinite(end) != (text.find(key) != std::string_view::npos)) return false;
    if (std::isfinite(end) &&
        std::abs(end - objective) > kDefaultTolerance * (1 + std::abs(objective)))
      return false;
  }
  return record.objective ==
         (stored.exact ? to_text(*stored.exact->objective) : to_text(objective));
}

}  // namespace

io::ReferenceAudit audit_references(const AnyRun& run, const std::vector<std::string>& files,
                                    const BatchArguments& arguments) {
  io::ReferenceAudit audit{io::audit_identity(files, arguments.tolerance)};
  const Stopwatch stopwatch;
  const double limit = arguments.options.time_limit;
  try {
    const bool was_cut_short = run_until_stopped(limit, [&] {
                                 audit.fault = fault_of_claims(run, files, arguments.tolerance);
                               }).has_value();
    // A solve that is stopped returns, and its lack of a proof then says nothing of the claim.
    const bool may_have_stopped =
        was_interrupted() || stopwatch.seconds() >= std::max(limit, kLeastSeconds);
    if (was_cut_short || (may_have_stopped && !audit.fault.empty())) {
      if (was_interrupted()) return {};
      return {audit.of, "the audit of its reference reached the time limit", false};
    }
  } catch (const io::FileError& error) {
    return {audit.of, fmt::format("its reference is unreadable: {}", error.what()), false};
  }
  return audit;
}

bool confirms(const std::string& solution_path, const io::BatchRecord& record, const AnyRun& run) {
  try {
    const io::TextFile file = io::TextFile::read(solution_path);
    io::StoredSolution stored = io::read_solution(file);
    const Model model = model_in_doubles(run);
    if (!is_described_by(stored, file.text(), record) || record.rows != model.rows() ||
        record.columns != model.columns() || !io::match_to_model(stored, model).empty() ||
        record.verification.proved != is_answer(stored.solution.status))
      return false;
    if (!record.verification.proved) return true;
    const auto* const exact = std::get_if<Run<Rational>>(&run);
    return exact != nullptr && stored.exact
               ? verify_exactly(exact->model, *stored.exact).proved
               : verify_valid(model, stored.solution, kDefaultTolerance).proved;
  } catch (const io::FileError&) {
    return false;
  }
}

}  // namespace denselp::cli
