// Small models run side by side, a thread each. Those that turn out to be large then run one after
// another on all threads.
#include <atomic>

#include "apps/cli/batch/allotment.hpp"
#include "apps/cli/batch/ledger.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "parallel/runtime/tasks.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {
namespace {

constexpr double kBytesForASmallModel = 100e6;

// False if it is left for later.
bool work_on(const Task& task, const BatchArguments& arguments, Ledger& ledger,
             bool beside_others) {
  if (was_interrupted()) return true;
  try {
    const std::optional<io::BatchRecord> record =
        run_job(arguments, task, ledger.setting(beside_others));
    if (record) ledger.enter(task.model, *record);
    return record.has_value();
  } catch (const io::FileError& error) {
    ledger.give_up(error.what());
    return true;
  }
}

}  // namespace

ExitStatus run_batch(const BatchArguments& arguments) {
  count_checkpoint_requests();
  exit_on_interrupt();
  const parallel::ThreadBudget budget(choose_threads(arguments.options.threads));
  parallel::set_memory_budget(choose_memory_limit(arguments.memory_limit));
  Ledger ledger(arguments);
  flag_interrupts();

  const std::vector<Task>& tasks = ledger.to_do();
  std::vector<char> done(tasks.size());
  if (parallel::threads() > 1) {
    const double room = std::clamp(parallel::available_memory() / kBytesForASmallModel, 1.0,
                                   1.0 * parallel::threads());
    // Each takes the next model when it is free, so a slow one has none waiting behind it.
    std::atomic<std::size_t> next = 0;
    parallel::for_tasks(static_cast<Index>(room), [&](Index /*worker*/) {
      for (std::size_t place = next++; place < tasks.size(); place = next++)
        done[place] = work_on(tasks[place], arguments, ledger, true) ? 1 : 0;
    });
  }
  for (std::size_t place = 0; place < tasks.size(); ++place) {
    if (done[place] == 0) work_on(tasks[place], arguments, ledger, false);
  }
  return ledger.close();
}

}  // namespace denselp::cli
