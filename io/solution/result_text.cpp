#include "io/solution/result_text.hpp"

namespace denselp::io {
namespace {

std::string in_words(const PivotingRecord& record) {
  std::string text = fmt::format("{} in phase 1", record.phase_one_pivots);
  if (record.redundant_rows > 0)
    text += fmt::format("; redundant rows dropped: {}", record.redundant_rows);
  if (record.cycle) {
    text += fmt::format("; a cycle of {} closed at pivot {}, and Bland's rule finished",
                        record.cycle->length, record.cycle->closed_at);
  }
  return text;
}

std::string in_words(const EllipsoidRecord& record) {
  return fmt::format("{} cuts in {} bits{}{}, then {} pivots", record.cuts, record.precision,
                     record.gap ? fmt::format(" to a gap of {:.1e}", *record.gap) : "",
                     record.bound ? fmt::format(" and the bound {:.10g}", *record.bound) : "",
                     record.pivots);
}

}  // namespace

std::string describe_objective(double objective) { return fmt::format("{:.15g}", objective); }

std::string describe_objective(const Rational& objective) {
  const std::string text = to_text(objective);
  return text.size() < 20 ? text : fmt::format("{} (about {:.15g})", text, to_double(objective));
}

std::vector<std::pair<const char*, double>> residuals_of(Status status,
                                                         const Verification& verification) {
  if (status == Status::infeasible) return {{"Farkas vector", verification.ray}};
  if (status == Status::unbounded)
    return {{"primal", verification.primal}, {"ray", verification.ray}};
  return {{"primal", verification.primal},
          {"dual", verification.dual},
          {"gap", verification.gap},
          {"complementarity", verification.complementarity}};
}

std::string describe_residuals(Status status, const Verification& verification) {
  std::string text;
  for (const auto& [name, residual] : residuals_of(status, verification))
    text += fmt::format("{}{} {:.1e}", text.empty() ? "" : ", ", name, residual);
  return text;
}

std::string describe_grade(const Verification& verification) {
  switch (verification.grade) {
    case Grade::none: break;
    case Grade::residual: return "residual: its residuals are small, which bounds no error";
    case Grade::nearby:
      return fmt::format("nearby: certain of a model whose numbers differ by at most {:.1e}",
                         verification.change);
    case Grade::enclosed: return "enclosed: certain, with every rounding error bounded";
    case Grade::exact: return "exact: certain, by rational arithmetic";
  }
  return "";
}

std::string describe_interval(const Verification& verification) {
  const bool has_lower = std::isfinite(verification.optimum_lower);
  const bool has_upper = std::isfinite(verification.optimum_upper);
  if (has_lower && has_upper)
    return fmt::format("from {} to {}", verification.optimum_lower, verification.optimum_upper);
  if (has_lower) return fmt::format("at least {}", verification.optimum_lower);
  return has_upper ? fmt::format("at most {}", verification.optimum_upper) : "";
}

template <class Number>
std::vector<Fact> facts_of(const BasicResult<Number>& result) {
  std::vector<Fact> facts{{"status", std::string(to_string(result.status))}};
  if (result.objective && result.status != Status::unbounded)
    facts.push_back({"objective", describe_objective(*result.objective)});
  facts.push_back({"proved", !result.verification.proved ? "no: " + result.verification.reason
                             : kIsExact<Number>          ? "yes, exactly"
                                                         : "yes"});
  if (!kIsExact<Number>) {
    if (result.verification.proved) facts.push_back({"grade", describe_grade(result.verification)});
    if (std::string interval = describe_interval(result.verification); !interval.empty())
      facts.push_back({"optimum", std::move(interval)});
    facts.push_back({"residuals", describe_residuals(result.status, result.verification)});
  }
  std::string work = fmt::format("{}, {} iterations", to_string(result.method), result.iterations);
  for (const auto& [method, iterations] : result.efforts) {
    if (method == result.method) continue;
    work += method == Method::crossover
                ? fmt::format(", {} of them crossover pivots", iterations)
                : fmt::format(", {} of them by {}", iterations, to_string(method));
  }
  facts.push_back({"method", work});
  if (result.pivoting) facts.push_back({"pivots", in_words(*result.pivoting)});
  if (result.ellipsoid) facts.push_back({"ellipsoid", in_words(*result.ellipsoid)});
  facts.push_back({"seconds", fmt::format("{:.3f} to solve, {:.3f} to verify", result.solve_seconds,
                                          result.verify_seconds)});
  return facts;
}

template std::vector<Fact> facts_of(const Result&);
template std::vector<Fact> facts_of(const ExactResult&);

}  // namespace denselp::io
