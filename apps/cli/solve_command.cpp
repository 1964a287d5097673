#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "apps/cli/files.hpp"
#include "apps/cli/interrupts.hpp"
#include "apps/cli/progress_log.hpp"
#include "core/control/monitor.hpp"
#include "core/exact/solve_exactly.hpp"
#include "io/mps/basis_file.hpp"
#include "io/vipr_file.hpp"
#include "parallel/blas_info.hpp"
#include "parallel/threads.hpp"

namespace denselp::cli {
namespace {

bool output_is_taken(const SolveArguments& arguments) {
  return std::ranges::any_of(std::array{arguments.output, arguments.write_basis, arguments.vipr},
                             io::is_standard_output);
}

// Basis files need only a model's names.
Model in_doubles(const Model& model) { return model; }
Model in_doubles(const ExactModel& model) { return rounded(model); }

template <class Number>
struct Run {
  BasicModel<Number> model;
  BasicResult<Number> result;
  double read_seconds;
};

template <class Number>
Run<Number> read_and_solve(const SolveArguments& arguments,
                           BasicResult<Number> (*solver)(const BasicModel<Number>&,
                                                         const Options&)) {
  const Stopwatch stopwatch;
  Options options = arguments.options;
  Run<Number> run{io::read_model<Number>(arguments.model, read_options(arguments.relax))};
  if (!arguments.read_basis.empty())
    options.basis = io::read_basis(io::TextFile::read(arguments.read_basis), in_doubles(run.model));
  run.read_seconds = stopwatch.seconds();
  options.time_limit = std::max(0.0, options.time_limit - run.read_seconds);

  flag_interrupts();
  if (!arguments.quiet) {
    const parallel::BlasInfo blas = parallel::blas_info();
    log_line(fmt::format("denselp {}; threads: {}; BLAS: {}; kernel: {}", DENSELP_VERSION,
                         parallel::threads(), blas.build, blas.kernel));
    warn_about_blas();
    log_line(fmt::format("{}: {}, read in {:.3f} s", arguments.model, describe_size(run.model),
                         run.read_seconds));
  }
  ProgressLog log(arguments.quiet, output_is_taken(arguments));
  options.observer = &log;
  try {
    run.result = solver(run.model, options);
  } catch (const parallel::OutOfMemory& error) {
    throw io::FileError(arguments.model, fmt::format("cannot be solved: {}", error.what()));
  }
  return run;
}

template <class Number>
void print_answer(const BasicResult<Number>& result) {
  answer_line("status", to_string(result.status));
  if (result.objective && result.status != Status::unbounded)
    answer_line("objective", describe_objective(*result.objective));
  answer_line("proved", !result.verification.proved ? "no: " + result.verification.reason
                        : kIsExact<Number>          ? "yes, exactly"
                                                    : "yes");
  if (!kIsExact<Number>)
    answer_line("residuals", describe_residuals(result.status, result.verification));
  std::string work = fmt::format("{}, {} iterations", to_string(result.method), result.iterations);
  for (const auto& [method, iterations] : result.efforts) {
    if (method == result.method) continue;
    work += method == Method::crossover
                ? fmt::format(", {} of them crossover pivots", iterations)
                : fmt::format(", {} of them by {} to finish", iterations, to_string(method));
  }
  answer_line("method", work);
  answer_line("seconds", fmt::format("{:.3f} to solve, {:.3f} to verify", result.solve_seconds,
                                     result.verify_seconds));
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
ExitStatus report(const SolveArguments& arguments, const Run<Number>& run) {
  const BasicResult<Number>& result = run.result;
  bool saved =
      save_solution(arguments.output, arguments.format, run.model, result, run.read_seconds);
  if (result.basis) {
    saved &= save(arguments.write_basis, [&](io::OutputFile& file) {
      io::write_basis(in_doubles(run.model), *result.basis, file);
    });
  } else if (!arguments.write_basis.empty()) {
    warn("this answer has no basis, so none is written");
  }
  if constexpr (kIsExact<Number>) saved &= save_vipr(arguments.vipr, run);
  if (!output_is_taken(arguments)) print_answer(result);
  if (!saved) return kBadInput;
  if (result.verification.proved) return kProved;
  return result.status == Status::numerical_failure ? kNotProved : kStopped;
}

}  // namespace

ExitStatus run_solve(const SolveArguments& arguments) {
  check_outputs({arguments.output, arguments.write_basis, arguments.vipr}, {arguments.model});
  check_outputs({arguments.output, arguments.vipr}, {arguments.read_basis});
  exit_on_interrupt();
  const parallel::ThreadBudget budget(choose_threads(arguments.options.threads));
  const bool in_integers = arguments.options.method == Method::q_simplex;
  if (arguments.options.trace && !in_integers)
    warn("this method has no tables to trace; q-simplex has");
  if (arguments.exact || !arguments.vipr.empty())
    return report(arguments, read_and_solve(arguments, solve_exactly));
  if (!in_integers) return report(arguments, read_and_solve(arguments, solve));

  const Run<Rational> exact = read_and_solve(arguments, solve_exactly);
  const Model model = rounded(exact.model);
  return report(arguments, Run<double>{model, rounded(model, exact.result), exact.read_seconds});
}

}  // namespace denselp::cli
