#include <fmt/core.h>

#include <cstdio>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "apps/cli/files.hpp"
#include "apps/cli/interrupts.hpp"
#include "apps/cli/progress_log.hpp"
#include "core/analysis/conflict.hpp"
#include "core/analysis/perturbation.hpp"
#include "core/analysis/ranging.hpp"
#include "core/analysis/uniqueness.hpp"
#include "io/explanation_file.hpp"
#include "parallel/threads.hpp"

namespace denselp::cli {
namespace {

constexpr Index kMostLines = 30;

Explanation explain(const ExplainArguments& arguments, const Model& model, const Result& result) {
  Explanation explanation;
  if (result.status == Status::infeasible) explanation.conflict = find_conflict(model, result);
  if (!explanation.conflict && !arguments.write_subset.empty())
    warn("the model is not infeasible, so no subset is written");
  if (result.status != Status::optimal) {
    if (arguments.perturb) warn("the model has no optimum to perturb");
    return explanation;
  }
  explanation.ranging = find_ranging(model, result);
  explanation.uniqueness = find_uniqueness(model, result);
  if (const auto perturbed = arguments.perturb) {
    explanation.perturbed = *perturbed;
    explanation.perturbations =
        study_perturbations(model, result, *perturbed, arguments.trials, arguments.seed);
  }
  return explanation;
}

Result solve_with_log(const Model& model, bool quiet) {
  ProgressLog log(quiet);
  return solve(model, {.observer = &log});
}

}  // namespace

ExitStatus run_explain(const ExplainArguments& arguments) {
  check_outputs({arguments.output, arguments.write_subset}, {arguments.model});
  exit_on_interrupt();
  const parallel::ThreadBudget budget(choose_threads(arguments.threads));
  const Model model = io::read_model(arguments.model, read_options(arguments.relax));
  const Result result = solve_with_log(model, arguments.quiet);
  const Explanation explanation = explain(arguments, model, result);

  const bool saved = save(arguments.output, [&](io::OutputFile& file) {
    file.write(io::explanation_json(model, result, explanation));
  });
  if (!io::is_standard_output(arguments.output) &&
      !io::is_standard_output(arguments.write_subset)) {
    answer_line("status", to_string(result.status));
    if (result.status == Status::optimal)
      answer_line("objective", describe_objective(*result.objective));
    answer_line("proved", result.verification.proved ? "yes" : "no: " + result.verification.reason);
    const Index most = arguments.all ? model.rows() + 2 * model.columns() + 2 : kMostLines;
    std::fputs(("\n" + io::explanation_text(model, result, explanation, most)).c_str(), stdout);
  }
  if (explanation.conflict && !arguments.write_subset.empty()) {
    for (const std::string& text :
         io::write_model(explanation.conflict->model, arguments.write_subset))
      warn(text);
  }
  return !saved ? kBadInput : result.verification.proved ? kProved : kNotProved;
}

}  // namespace denselp::cli
