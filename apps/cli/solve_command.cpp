#include <fmt/core.h>

#include <algorithm>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "apps/cli/files.hpp"
#include "apps/cli/interrupts.hpp"
#include "apps/cli/progress_log.hpp"
#include "core/control/monitor.hpp"
#include "io/model_file.hpp"
#include "io/mps/basis_file.hpp"
#include "parallel/blas_info.hpp"
#include "parallel/memory.hpp"
#include "parallel/threads.hpp"

namespace denselp::cli {
namespace {

void log_start(const SolveArguments& arguments, const Model& model, double read_seconds) {
  const parallel::BlasInfo blas = parallel::blas_info();
  log_line(fmt::format("denselp {}; threads: {}; BLAS: {}; kernel: {}", DENSELP_VERSION,
                       parallel::threads(), blas.build, blas.kernel));
  warn_about_blas();
  log_line(
      fmt::format("{}: {}, read in {:.3f} s", arguments.model, describe_size(model), read_seconds));
}

Result solve_with_log(const SolveArguments& arguments, const Model& model, Options options) {
  ProgressLog log(arguments.quiet);
  options.observer = &log;
  try {
    return solve(model, options);
  } catch (const parallel::OutOfMemory& error) {
    throw io::FileError(arguments.model, fmt::format("cannot be solved: {}", error.what()));
  }
}

void print_answer(const Result& result) {
  answer_line("status", to_string(result.status));
  if (result.objective && result.status != Status::unbounded)
    answer_line("objective", fmt::format("{:.15g}", *result.objective));
  answer_line("proved", result.verification.proved ? "yes" : "no: " + result.verification.reason);
  answer_line("residuals", describe_residuals(result.status, result.verification));
  std::string work = fmt::format("{}, {} iterations", to_string(result.method), result.iterations);
  for (const auto& [method, iterations] : result.efforts) {
    if (method != result.method)
      work += method == Method::crossover
                  ? fmt::format(", {} of them crossover pivots", iterations)
                  : fmt::format(", {} of them by {} to finish", iterations, to_string(method));
  }
  answer_line("method", work);
  answer_line("seconds", fmt::format("{:.3f} to solve, {:.3f} to verify", result.solve_seconds,
                                     result.verify_seconds));
}

}  // namespace

ExitStatus run_solve(const SolveArguments& arguments) {
  const Stopwatch stopwatch;
  check_outputs({arguments.output, arguments.write_basis}, {arguments.model});
  check_outputs({arguments.output}, {arguments.read_basis});
  exit_on_interrupt();
  Options options = arguments.options;
  options.threads = choose_threads(options.threads);
  const parallel::ThreadBudget budget(options.threads);
  const Model model = io::read_model(arguments.model, read_options(arguments.relax));
  if (!arguments.read_basis.empty())
    options.basis = io::read_basis(io::TextFile::read(arguments.read_basis), model);
  const double read_seconds = stopwatch.seconds();
  options.time_limit = std::max(0.0, options.time_limit - read_seconds);

  flag_interrupts();
  if (!arguments.quiet) log_start(arguments, model, read_seconds);
  const Result result = solve_with_log(arguments, model, std::move(options));

  bool saved = save_solution(arguments.output, arguments.format, model, result, read_seconds);
  if (const auto& basis = result.basis) {
    saved = save(arguments.write_basis,
                 [&](io::OutputFile& file) { io::write_basis(model, *basis, file); }) &&
            saved;
  } else if (!arguments.write_basis.empty()) {
    warn("this answer has no basis, so none is written");
  }
  if (!io::is_standard_output(arguments.output) && !io::is_standard_output(arguments.write_basis))
    print_answer(result);
  if (!saved) return kBadInput;
  if (result.verification.proved) return kProved;
  return result.status == Status::numerical_failure ? kNotProved : kStopped;
}

}  // namespace denselp::cli
