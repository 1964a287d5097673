#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>

#include "apps/cli/common/checkpoints.hpp"
#include "apps/cli/common/commands.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/files.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "apps/cli/common/progress_log.hpp"
#include "apps/cli/common/runs.hpp"
#include "core/analysis/path.hpp"
#include "core/control/monitor.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/matrix/matrix_storage.hpp"
#include "core/model/quadratic.hpp"
#include "core/program/program.hpp"
#include "io/mps/basis_file.hpp"
#include "io/report/reports.hpp"
#include "io/vipr/vipr_file.hpp"
#include "parallel/runtime/threads.hpp"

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

bool save_vipr(const std::string& path, const Run<Rational>& run) {
  if (run.result.status == Status::optimal || run.result.status == Status::infeasible) {
    return save(path, [&](io::OutputFile& file) { io::write_vipr(run.model, run.result, file); });
  }
  if (!path.empty())
    warn("VIPR holds proofs of optimality and infeasibility alone, so none is written");
  return true;
}

template <class Number>
std::string report_page(const SolveArguments& arguments, const Run<Number>& run,
                        const Options& options, History history) {
  const Model model = in_doubles(run.model);
  const Result result = in_doubles(run.result);
  history.read_seconds = run.read_seconds;
  const Stopwatch stopwatch;
  const auto seconds_left = [&] {
    return options.time_limit - run.read_seconds - result.solve_seconds - result.verify_seconds -
           stopwatch.seconds();
  };
  if (model.columns() == 2 && !is_quadratic(model) && history.path.empty() && !result.ellipsoid)
    run_until_stopped(seconds_left(), [&] { history.path = replay_path(model, options, result); });
  return report_in_time(
      {title_of(arguments.model), model, result, io::facts_of(run.result), history, run.warnings},
      seconds_left(), io::solve_report);
}

template <class Number>
bool write_answer(const SolveArguments& arguments, const Run<Number>& run, const Options& options,
                  const History& history) {
  const BasicResult<Number>& result = run.result;
  bool saved = save_solution(arguments.output, arguments.format, run.model, result,
                             run.read_seconds, run.warnings);
  if (result.basis) {
    saved &= save(arguments.write_basis, [&](io::OutputFile& file) {
      io::write_basis(in_doubles(run.model), *result.basis, file);
    });
  } else if (!arguments.write_basis.empty()) {
    warn("this answer has no basis, so none is written");
  }
  if constexpr (kIsExact<Number>) saved &= save_vipr(arguments.vipr, run);
  if (run.is_read) {
    saved &= save(arguments.report, [&](io::OutputFile& file) {
      file.write(report_page(arguments, run, options, history));
    });
  } else if (!arguments.report.empty()) {
    warn("the model was not read, so no report is written");
  }
  if (!output_is_taken(arguments)) {
    for (const auto& [label, text] : io::facts_of(result)) answer_line(label, text);
    if (arguments.output.empty() && is_answer(result.status)) {
      constexpr Index kMostLines = 20;
      const io::Passages excerpt = io::solution_excerpt(
          run.model, result, kMostLines, "-o FILE writes it all, and --format table prints it.");
      std::fputs(io::plain_text(excerpt).c_str(), stdout);
    }
  }
  return saved;
}

// Processes that see different files would not stay in step.
void check_all_resume(const Model& model, const Snapshot& earlier, const std::string& path) {
  const parallel::Processes* const processes = processes_of(model.matrix);
  const auto own = static_cast<double>(earlier.iterations);
  if (processes != nullptr && processes->any(processes->total(own) != own * processes->size()))
    throw io::FileError(path, "is not the same file for every process");
}

// The model of denselp-mpi may be a folder of arrays.
std::vector<std::string> files_of_model(const std::string& path) {
  std::vector<std::string> files{path};
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(path, ignored)) {
    if (entry.path().extension() == ".npy") files.push_back(entry.path());
  }
  return files;
}

}  // namespace

void prepare_solve(const SolveArguments& arguments) {
  check_outputs({arguments.output, arguments.write_basis, arguments.vipr, arguments.report,
                 arguments.checkpoint},
                files_of_model(arguments.model));
  // A basis may be brought up to date in its own file.
  check_apart({arguments.output, arguments.vipr, arguments.report, arguments.checkpoint},
              {arguments.read_basis});
  warn_of_endings(
      {{arguments.output, format_name(solution_format_for(arguments.output, arguments.format))},
       {arguments.write_basis, "BAS"},
       {arguments.vipr, "VIPR"},
       {arguments.report, "HTML"}});
  if (arguments.checkpoint.empty()) return;
  // It will be overwritten and removed, so it must not be anything else.
  std::error_code ignored;
  if (io::is_standard_output(arguments.checkpoint) ||
      std::filesystem::is_other(arguments.checkpoint, ignored))
    throw io::FileError(arguments.checkpoint, "a checkpoint needs an ordinary file");
  if (std::filesystem::exists(arguments.checkpoint, ignored))
    io::read_checkpoint(io::TextFile::read(arguments.checkpoint));
}

ExitStatus finish_solve(const SolveArguments& arguments, AnyRun run, bool speaks) {
  Options options = arguments.options;
  if (!is_read(run)) {
    const auto write = [&](const auto& own) { return write_answer(arguments, own, options, {}); };
    if (speaks && !std::visit(write, run)) return kBadInput;
    return kStopped;
  }
  if (!arguments.vipr.empty())
    std::visit([](const auto& own) { require_linear(own.model, "--vipr"); }, run);
  const auto model = [&] { return model_in_doubles(run); };
  if (!arguments.read_basis.empty())
    options.basis = io::read_basis(io::TextFile::read(arguments.read_basis), model());
  flag_interrupts();
  if (speaks && !arguments.quiet) {
    log_machine();
    std::visit(
        [&](const auto& own) {
          log_line(fmt::format("{}: {}, read in {:.3f} s", arguments.model,
                               io::describe_size(own.model), own.read_seconds));
        },
        run);
  }
  History history;
  {
    ProgressLog log(arguments.quiet || !speaks, output_is_taken(arguments));
    CheckpointFile checkpoint(
        arguments.checkpoint, arguments, model,
        speaks ? [&](const std::string& text) { log.note(text); } : CheckpointFile::Say());
    if (arguments.resume) checkpoint.resume(options);
    if (arguments.resume && !arguments.exact)
      check_all_resume(model(), checkpoint.earlier(), arguments.checkpoint);
    Options watched = log.watching(options, arguments.report.empty() ? nullptr : &history);
    if (!arguments.checkpoint.empty()) watched.keeper = &checkpoint;
    try {
      solve_run(run, arguments, watched);
    } catch (const parallel::OutOfMemory& error) {
      throw io::FileError(arguments.model, fmt::format("cannot be solved: {}", error.what()));
    }
  }
  return std::visit(
      [&](const auto& own) {
        if (speaks && !write_answer(arguments, own, options, history)) return kBadInput;
        if (was_stopped(own.result.status)) return kStopped;
        if (std::error_code ignored; speaks && !arguments.checkpoint.empty())
          std::filesystem::remove(arguments.checkpoint, ignored);
        return own.result.verification.proved ? kProved : kNotProved;
      },
      run);
}

ExitStatus run_solve(const SolveArguments& arguments) {
  if (!arguments.cases.empty()) return run_cases(arguments);
  prepare_solve(arguments);
  if (!arguments.checkpoint.empty()) count_checkpoint_requests();
  flag_interrupts();
  const parallel::ThreadBudget budget(choose_threads(arguments.options.threads));
  AnyRun run = read_run(arguments, arguments.model, read_options(arguments.relax));
  // Nothing looks at the flag while a basis is read.
  if (is_read(run) && !arguments.read_basis.empty()) exit_on_interrupt();
  return finish_solve(arguments, std::move(run));
}

}  // namespace denselp::cli
