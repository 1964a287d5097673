#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "apps/cli/files.hpp"
#include "apps/cli/interrupts.hpp"
#include "apps/cli/progress_log.hpp"
#include "core/analysis/path.hpp"
#include "core/control/monitor.hpp"
#include "core/exact/solve_exactly.hpp"
#include "io/mps/basis_file.hpp"
#include "io/report/reports.hpp"
#include "io/vipr_file.hpp"
#include "parallel/threads.hpp"

namespace denselp::cli {
namespace {

bool output_is_taken(const SolveArguments& arguments) {
  return std::ranges::any_of(
      std::array{arguments.output, arguments.write_basis, arguments.vipr, arguments.report},
      io::is_standard_output);
}

Model in_doubles(const Model& model) { return model; }
Model in_doubles(const ExactModel& model) { return rounded(model); }
Result in_doubles(const Result& result) { return result; }
Result in_doubles(const ExactResult& result) { return rounded(result); }

template <class Number>
struct Run {
  BasicModel<Number> model;
  BasicResult<Number> result;
  Options options;
  History history;
};

template <class Number>
Run<Number> read_and_solve(const SolveArguments& arguments,
                           BasicResult<Number> (*solver)(const BasicModel<Number>&,
                                                         const Options&)) {
  const Stopwatch stopwatch;
  Run<Number> run{io::read_model<Number>(arguments.model, read_options(arguments.relax)),
                  {},
                  arguments.options};
  Options& options = run.options;
  if (!arguments.read_basis.empty())
    options.basis = io::read_basis(io::TextFile::read(arguments.read_basis), in_doubles(run.model));
  run.history.read_seconds = stopwatch.seconds();
  options.time_limit = std::max(0.0, options.time_limit - run.history.read_seconds);

  flag_interrupts();
  if (!arguments.quiet) {
    log_machine();
    log_line(fmt::format("{}: {}, read in {:.3f} s", arguments.model, io::describe_size(run.model),
                         run.history.read_seconds));
  }
  ProgressLog log(arguments.quiet, output_is_taken(arguments));
  try {
    run.result =
        solver(run.model, log.watching(options, arguments.report.empty() ? nullptr : &run.history));
  } catch (const parallel::OutOfMemory& error) {
    throw io::FileError(arguments.model, fmt::format("cannot be solved: {}", error.what()));
  }
  return run;
}

bool save_vipr(const std::string& path, const Run<Rational>& run) {
  if (run.result.status == Status::optimal || run.result.status == Status::infeasible) {
    return save(path, [&](io::OutputFile& file) { io::write_vipr(run.model, run.result, file); });
  }
  if (!path.empty())
    warn("VIPR holds proofs of optimality and infeasibility alone, so none is written");
  return true;
}

template <class Number>
std::string report_page(const SolveArguments& arguments, const Run<Number>& run) {
  const Model model = in_doubles(run.model);
  const Result result = in_doubles(run.result);
  History history = run.history;
  if (model.columns() == 2 && history.path.empty() && !result.ellipsoid)
    history.path = replay_path(model, run.options, result);
  return io::solve_report(
      {title_of(arguments.model), model, result, io::facts_of(run.result), history});
}

template <class Number>
ExitStatus report(const SolveArguments& arguments, const Run<Number>& run) {
  const BasicResult<Number>& result = run.result;
  bool saved = save_solution(arguments.output, arguments.format, run.model, result,
                             run.history.read_seconds);
  if (result.basis) {
    saved &= save(arguments.write_basis, [&](io::OutputFile& file) {
      io::write_basis(in_doubles(run.model), *result.basis, file);
    });
  } else if (!arguments.write_basis.empty()) {
    warn("this answer has no basis, so none is written");
  }
  if constexpr (kIsExact<Number>) saved &= save_vipr(arguments.vipr, run);
  saved &= save(arguments.report,
                [&](io::OutputFile& file) { file.write(report_page(arguments, run)); });
  if (!output_is_taken(arguments)) {
    for (const auto& [label, text] : io::facts_of(result)) answer_line(label, text);
  }
  if (!saved) return kBadInput;
  if (result.verification.proved) return kProved;
  return result.status == Status::numerical_failure ? kNotProved : kStopped;
}

}  // namespace

ExitStatus run_solve(const SolveArguments& arguments) {
  check_outputs({arguments.output, arguments.write_basis, arguments.vipr, arguments.report},
                {arguments.model});
  check_outputs({arguments.output, arguments.vipr, arguments.report}, {arguments.read_basis});
  exit_on_interrupt();
  const parallel::ThreadBudget budget(choose_threads(arguments.options.threads));
  if (arguments.exact || !arguments.vipr.empty())
    return report(arguments, read_and_solve(arguments, solve_exactly));
  if (arguments.options.method != Method::q_simplex)
    return report(arguments, read_and_solve(arguments, solve));

  const Run<Rational> exact = read_and_solve(arguments, solve_exactly);
  const Model model = rounded(exact.model);
  return report(arguments,
                Run<double>{model, rounded(model, exact.result), exact.options, exact.history});
}

}  // namespace denselp::cli
