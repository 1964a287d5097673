#include <sys/resource.h>

#include "apps/cli/common/console.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "apps/cli/common/runs.hpp"
#include "apps/mpi/ranks.hpp"
#include "core/control/monitor.hpp"
#include "core/matrix/gathering.hpp"
#include "io/npz/npz_reader.hpp"
#include "parallel/dense/blas_info.hpp"
#include "parallel/runtime/memory.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {
namespace {

// All ranks must round alike, or they would part ways at some comparison.
void check_like_processors(const parallel::World& world) {
  const auto own = static_cast<double>(parallel::vector_unit());
  const bool differ = world.any(world.total(own) != own * world.size());
  if (differ)
    throw std::invalid_argument(
        "the ranks' processors have different vector units; choose nodes of one kind");
}

void log_peak_memory(const parallel::World& world, bool quiet) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::vector<double> peaks(world.size());
  peaks[world.rank()] = static_cast<double>(usage.ru_maxrss) * 1024;
  world.sum(peaks);
  if (world.rank() == 0 && !quiet)
    log_line(fmt::format("ranks: {}; peak memory of a rank: {:.0f} MB", world.size(),
                         std::ranges::max(peaks) / 1e6));
}

}  // namespace

ExitStatus solve_on_ranks(const parallel::World& world, SolveArguments arguments) {
  const bool speaks = world.rank() == 0;
  if (!arguments.checkpoint.empty()) count_checkpoint_requests();
  flag_interrupts();
  // The number of threads decides the order of a sum, so all take the least.
  int threads = threads_for_rank(world, arguments.options.threads);
  world.fold(std::span(&threads, 1), std::ranges::min);
  const parallel::ThreadBudget budget(threads);
  check_like_processors(world);
  parallel::share_memory_among(world.neighbours());

  const Stopwatch stopwatch;
  Model model;
  io::Part part{world.rank(), world.size()};
  std::vector<std::string> warnings;
  const io::ReadOptions options = speaks ? keeping_warnings(read_options(arguments.relax), warnings)
                                         : io::ReadOptions{arguments.relax};
  std::optional<Status> stop;
  const auto read = [&] { model = io::read_part_of_model(arguments.model, options, part); };
  if (!all_succeed(world, [&] { speaks ? prepare_solve(arguments) : void(); }) ||
      !all_succeed(world, [&] { stop = run_until_stopped(arguments.options.time_limit, read); }))
    return kBadInput;
  if (world.any(stop.has_value())) {
    const Status cause =
        world.any(stop == Status::interrupted) ? Status::interrupted : Status::time_limit;
    return finish_solve(arguments, unread_run(arguments, cause, stopwatch.seconds()), speaks);
  }
  model.matrix = MatrixStorage::distributed(world, std::move(part.columns));
  if (model.columns() == 2) model.matrix = gathered(model.matrix);  // one rank draws its report
  const ExitStatus status = finish_solve(
      arguments,
      Run<double>{
          .model = std::move(model), .read_seconds = stopwatch.seconds(), .warnings = warnings},
      speaks);
  log_peak_memory(world, arguments.quiet);
  return status;
}

}  // namespace denselp::cli
