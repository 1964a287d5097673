#include <fmt/format.h>

#include <array>

#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/console.hpp"
#include "core/analysis/comparison.hpp"
#include "core/driver/audit.hpp"
#include "io/solution/stored_solution.hpp"

namespace denselp::cli {
namespace {

void report_claim(const io::StoredSolution& stored, const Verification& verification,
                  double tolerance) {
  const Solution& solution = stored.solution;
  answer_line("claim",
              fmt::format("{}{}",
                          solution.status == Status::numerical_failure ? "none"
                                                                       : to_string(solution.status),
                          stored.writer == "denselp" ? "" : ", in the format of " + stored.writer));
  if (solution.status == Status::optimal && solution.objective)
    answer_line("objective", io::describe_objective(*solution.objective));
  if (solution.status == Status::numerical_failure && stored.writer != "denselp") {
    return answer_line(
        "proved",
        fmt::format(
            "no: the file says neither optimal, infeasible nor unbounded{}",
            stored.writer == "GLPK" ? " (glpsol tells the last two apart under --nopresol)" : ""));
  }
  answer_line("proved", verification.proved ? "yes" : "no: " + verification.reason);
  const bool is_decided = lacks_certificate(solution);
  if (is_decided && verification.proved) answer_line("proof", io::kOwnProof);
  if (verification.proved) answer_line("grade", io::describe_grade(verification));
  if (const std::string interval = io::describe_interval(verification); !interval.empty())
    answer_line("optimum", interval);
  if (is_decided) return;
  answer_line("residuals", solution.status == Status::optimal && solution.duals.empty()
                               ? fmt::format("primal {:.1e}", verification.primal)
                               : io::describe_residuals(solution.status, verification));
  const double worst = std::max({verification.primal, verification.dual, verification.stated});
  if (!verification.proved && worst > tolerance && worst < 100 * stored.rounding()) {
    answer_line("hint",
                fmt::format("this format rounds to {} digits, which may be why; see --tolerance",
                            stored.digits));
  }
}

ExitStatus report_comparison(const Model& model, const io::StoredSolution& stored,
                             const io::StoredSolution& reference, double tolerance) {
  constexpr std::array kVerdicts{"the same point", "a different optimal point", "the same status",
                                 "a disagreement"};
  const Comparison found =
      compare(model, {stored.solution, std::max(tolerance, stored.rounding())},
              {reference.solution, std::max(tolerance, reference.rounding())}, tolerance);
  const bool unproved_tie = found.verdict == Comparison::Verdict::other_optimum && !found.proved;
  answer_line("reference",
              fmt::format("{}: {}",
                          unproved_tie ? "a different point"
                                       : kVerdicts.at(static_cast<std::size_t>(found.verdict)),
                          found.detail));
  if (found.verdict == Comparison::Verdict::disagreement) return kNotProved;
  answer_line("together",
              found.proved ? "the claim is proved" : "neither certificate proves the claim");
  return found.proved ? kProved : kNotProved;
}

// None, after saying so, where it is another model's.
std::optional<io::StoredSolution> read_for(const Model& model, const std::string& path) {
  io::StoredSolution stored = io::read_solution(io::TextFile::read(path));
  const std::string mismatch = io::match_to_model(stored, model);
  if (mismatch.empty()) return stored;
  answer_line("proved", fmt::format("no: {}: {}", path, mismatch));
  return std::nullopt;
}

}  // namespace

ExitStatus run_verify(const VerifyArguments& arguments) {
  const Model model = io::read_model(arguments.model, read_options(arguments.relax));
  const auto stored = read_for(model, arguments.solution);
  const auto reference =
      stored && !arguments.against.empty() ? read_for(model, arguments.against) : std::nullopt;
  if (!stored || (!reference && !arguments.against.empty())) return kNotProved;

  const Verification verification =
      audit_claim(model, stored->solution, arguments.tolerance, stored->rounding());
  report_claim(*stored, verification, arguments.tolerance);
  if (reference) return report_comparison(model, *stored, *reference, arguments.tolerance);
  return verification.proved ? kProved : kNotProved;
}

}  // namespace denselp::cli
