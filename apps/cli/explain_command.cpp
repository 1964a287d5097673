#include <fmt/format.h>

#include <cstdio>

#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/files.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "apps/cli/common/progress_log.hpp"
#include "apps/cli/common/runs.hpp"
#include "core/analysis/explain.hpp"
#include "core/control/monitor.hpp"
#include "io/cases/cases_file.hpp"
#include "io/explanation/explanation_file.hpp"
#include "io/report/reports.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {
namespace {

constexpr Index kMaxLines = 30;

// The parts of an explanation count no iterations, so it shows their names and the time.
class PhaseLog : public Observer {
 public:
  PhaseLog(bool quiet, const Stopwatch& since_start) : quiet_(quiet), since_start_(since_start) {}
  void progress(const Progress& progress) override {
    const double seconds = since_start_.seconds();
    if (!quiet_ && line_.is_due(progress.seconds))
      line_.show(fmt::format("{:.1f} s  {}", seconds, progress.phase), progress.seconds);
  }
  bool interrupted() override { return was_interrupted(); }

 private:
  bool quiet_;
  const Stopwatch& since_start_;
  LiveLine line_;
};

struct Explained {
  Model model;
  Result result;
  History history;
  Explanation explanation;
  io::Warnings warnings;
};

Explained read_and_explain(const ExplainArguments& arguments) {
  const Stopwatch stopwatch;
  const auto within_limit = [&](Observer* observer) {
    return Options{.time_limit = std::max(0.0, arguments.time_limit - stopwatch.seconds()),
                   .observer = observer};
  };
  Explained found;
  auto& [model, result, history, explanation, warnings] = found;
  std::optional<Cases> direction;
  explanation.stopped = run_until_stopped(arguments.time_limit, [&] {
    found.model = io::read_model(arguments.model,
                                 keeping_warnings(read_options(arguments.relax), found.warnings));
    if (!arguments.along.empty()) direction = io::read_direction(arguments.along, found.model);
  });
  if (explanation.stopped) {
    result.status = *explanation.stopped;
    result.verification.reason = "stopped before the model was read";
    return found;
  }
  history.read_seconds = stopwatch.seconds();
  {
    ProgressLog log(arguments.quiet);
    result = solve(
        model, log.watching(within_limit(nullptr), arguments.report.empty() ? nullptr : &history));
  }
  PhaseLog log(arguments.quiet, stopwatch);
  explanation = explain(model, result, {arguments.perturb, arguments.trials, arguments.seed},
                        within_limit(&log));
  if (was_stopped(result.status)) explanation.stopped = result.status;
  if (!direction || explanation.stopped) return found;
  if (result.status != Status::optimal) {
    warn("the model has no optimum for a path to begin at");
    return found;
  }
  Options options = within_limit(&log);
  options.basis = result.basis;
  explanation.path = solve_path(model, *direction, arguments.until, options);
  if (was_stopped(explanation.path->beyond)) explanation.stopped = explanation.path->beyond;
  return found;
}

}  // namespace

ExitStatus run_explain(const ExplainArguments& arguments) {
  check_outputs({arguments.output, arguments.write_subset, arguments.report},
                {arguments.model, arguments.along});
  warn_of_endings({{arguments.output, "JSON"}, {arguments.report, "HTML"}});
  flag_interrupts();
  const parallel::ThreadBudget budget(choose_threads(arguments.threads));
  const Stopwatch stopwatch;
  const Explained found = read_and_explain(arguments);
  const Model& model = found.model;
  const Result& result = found.result;
  const Explanation& explanation = found.explanation;
  if (!explanation.conflict && !arguments.write_subset.empty())
    warn(explanation.stopped ? "no subset was found, so none is written"
                             : "the model is not infeasible, so no subset is written");
  if (arguments.perturb && !explanation.stopped && result.status != Status::optimal)
    warn("the model has no optimum to perturb");

  bool saved = save(arguments.output, [&](io::OutputFile& file) {
    file.write(io::explanation_json(model, result, explanation, found.warnings));
  });
  const Index most = arguments.all
                         ? model.rows() + 2 * model.columns() + 2 +
                               (explanation.path ? std::ssize(explanation.path->breakpoints) : 0)
                         : kMaxLines;
  saved &= save(arguments.report, [&](io::OutputFile& file) {
    file.write(report_in_time({title_of(arguments.model), model, result, io::facts_of(result),
                               found.history, found.warnings},
                              arguments.time_limit - stopwatch.seconds(),
                              [&](const io::SolvedModel& solved) {
                                return io::explanation_report(solved, explanation, most);
                              }));
  });
  if (!io::is_standard_output(arguments.output) && !io::is_standard_output(arguments.report) &&
      !io::is_standard_output(arguments.write_subset)) {
    answer_line("status", to_string(result.status));
    if (result.status == Status::optimal)
      answer_line("objective", io::describe_objective(*result.objective));
    answer_line("proved", result.verification.proved ? "yes" : "no: " + result.verification.reason);
    std::fputs(io::plain_text(io::explanation_text(model, result, explanation, most)).c_str(),
               stdout);
  }
  if (explanation.conflict && !arguments.write_subset.empty()) {
    for (const std::string& text :
         io::write_model(explanation.conflict->model, arguments.write_subset))
      warn(text);
  }
  if (!saved) return kBadInput;
  return explanation.stopped ? kStopped : result.verification.proved ? kProved : kNotProved;
}

}  // namespace denselp::cli
