#include <fmt/core.h>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "io/model_file.hpp"
#include "io/solution_json.hpp"
#include "io/text/encoding.hpp"

namespace denselp::cli {
namespace {

// Empty where they agree, or where either has no names.
std::string first_mismatch(const char* kind, const std::vector<std::string>& in_model,
                           const std::vector<std::string>& in_solution) {
  for (std::size_t k = 0; k < std::min(in_model.size(), in_solution.size()); ++k) {
    if (in_model[k] == in_solution[k]) continue;
    return fmt::format("the solution is of another model: its {} {} is {}, and the model's is {}",
                       kind, k, io::in_quotes(in_solution[k]), io::in_quotes(in_model[k]));
  }
  return "";
}

}  // namespace

ExitStatus run_verify(const VerifyArguments& arguments) {
  const Model model = io::read_model(arguments.model, read_options(arguments.relax));
  const auto [solution, column_names, row_names] =
      io::read_solution(io::TextFile::read(arguments.solution));
  const Verification verification = verify(model, solution, arguments.tolerance);
  std::string reason = first_mismatch("column", model.column_names, column_names);
  if (reason.empty()) reason = first_mismatch("row", model.row_names, row_names);
  if (reason.empty()) reason = verification.reason;

  answer_line("claim", to_string(solution.status));
  if (solution.status == Status::optimal && solution.objective)
    answer_line("objective", fmt::format("{:.15g}", *solution.objective));
  answer_line("proved", reason.empty() ? "yes" : "no: " + reason);
  answer_line("residuals", describe_residuals(solution.status, verification));
  return reason.empty() ? kProved : kNotProved;
}

}  // namespace denselp::cli
