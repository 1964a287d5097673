#include <fmt/format.h>

#include <cmath>

#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/console.hpp"
#include "core/driver/audit.hpp"
#include "core/methods/exact/basis_audit.hpp"
#include "core/model/properties.hpp"
#include "core/verify/residuals.hpp"
#include "core/verify/verify_valid.hpp"
#include "io/mps/basis_file.hpp"
#include "io/solution/stored_solution.hpp"

namespace denselp::cli {
namespace {

bool is_basis_file(const io::TextFile& file) {
  std::string_view text = file.text();
  const std::string_view word = io::take_word(text);
  return word.starts_with('*') ||
         io::is_any_keyword(word, {"NAME", "XU", "XL", "UL", "LL", "BS", "ENDATA"});
}

// A right basis does not excuse numbers that are not its own. Empty where they are.
std::string stated_mismatch(const ExactModel& model, const Solution& stated,
                            const ExactSolution& exact, double tolerance) {
  if (stated.status != Status::optimal) return "";
  const auto differs = [&](double given, const Rational& value) {
    return !(relative(given - to_double(value), std::abs(to_double(value))) <= tolerance);
  };
  if (stated.objective && differs(*stated.objective, *exact.objective))
    return fmt::format("the basis is optimal, but the file's objective {} is not its objective",
                       *stated.objective);
  if (stated.values.empty()) return "";
  const Model approximate = rounded(model);
  if (std::ssize(stated.values) != model.columns() ||
      differs(approximate.offset + objective_at(approximate, stated.values), *exact.objective) ||
      primal_residual(approximate, stated.values,
                      times_with_magnitude(approximate.matrix, stated.values))
              .residual > tolerance) {
    return "the basis is optimal, but the file's point is not";
  }
  return "";
}

// Rounded numbers are no part of an exact proof, but they must not be wrong.
Verification decided_exactly(const ExactModel& model, const io::StoredSolution& stored,
                             double tolerance) {
  const Solution& claim = stored.solution;
  Verification found = audit_exactly(model, {.status = claim.status});
  const bool has_part =
      claim.status == Status::unbounded && !(claim.values.empty() && claim.column_ray.empty());
  if (!found.proved || !has_part) return found;
  const Verification of_part = audit_claim(rounded(model), claim, tolerance, stored.rounding());
  return of_part.proved ? found : of_part;
}

BasisAudit audit(const ExactModel& model, const io::StoredSolution& stored, double tolerance) {
  if (stored.exact) return {*stored.exact, audit_exactly(model, *stored.exact)};
  if (lacks_certificate(stored.solution)) return {{}, decided_exactly(model, stored, tolerance)};
  if (!stored.solution.basis) {
    BasisAudit as_given{exactly(stored.solution)};
    as_given.verification = verify(rounded(model), stored.solution, tolerance);
    if (as_given.verification.proved)
      as_given.verification = verify_exactly(model, as_given.solution);
    if (!as_given.verification.proved)
      as_given.verification.reason = "the file has no basis, and its numbers are no exact proof: " +
                                     as_given.verification.reason;
    return as_given;
  }
  BasisAudit found = audit_basis(model, stored.solution);
  if (!found.verification.proved) return found;
  found.verification.reason = stated_mismatch(model, stored.solution, found.solution,
                                              std::max(tolerance, 10 * stored.rounding()));
  found.verification.proved = found.verification.reason.empty();
  return found;
}

}  // namespace

ExitStatus run_verify_exactly(const VerifyArguments& arguments) {
  const ExactModel model = io::read_model<Rational>(arguments.model, read_options(arguments.relax));
  const io::TextFile file = io::TextFile::read(arguments.solution);
  io::StoredSolution stored =
      is_basis_file(file) ? io::StoredSolution{{.status = Status::optimal,
                                                .basis = io::read_basis(file, rounded(model))}}
                          : io::read_solution(file);
  const std::string mismatch = io::match_to_model(stored, model);
  const auto [solution, verification] = mismatch.empty() ? audit(model, stored, arguments.tolerance)
                                                         : BasisAudit{{}, {.reason = mismatch}};

  const bool is_decided = lacks_certificate(stored.solution);
  answer_line("claim", fmt::format("{}{}", to_string(stored.solution.status),
                                   is_decided                               ? ""
                                   : stored.exact || !stored.solution.basis ? ", by its numbers"
                                                                            : ", by its basis"));
  if (solution.status == Status::optimal && solution.objective)
    answer_line("objective", io::describe_objective(*solution.objective));
  answer_line("proved", verification.proved ? "yes, exactly" : "no: " + verification.reason);
  if (is_decided && verification.proved) answer_line("proof", io::kOwnProof);
  return verification.proved ? kProved : kNotProved;
}

}  // namespace denselp::cli
