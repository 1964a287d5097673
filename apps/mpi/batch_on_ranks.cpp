// Rank zero keeps the ledger and hands out the models, while a second thread of its own solves some
// too. Every other rank reports on its last model and gets the next, until it is sent nothing.
//
// An order is a model's path, label and name, its earlier record and its reference files, each
// ended by a zero byte. A report is a record's line, or the cause of a failure to write after an
// exclamation mark, or nothing.
#include <atomic>
#include <future>

#include "apps/cli/batch/allotment.hpp"
#include "apps/cli/batch/ledger.hpp"
#include "apps/cli/common/console.hpp"
#include "apps/cli/common/interrupts.hpp"
#include "apps/mpi/ranks.hpp"
#include "parallel/runtime/memory.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::cli {
namespace {

std::string order_for(const Task& task) {
  const io::ListedModel& model = task.model;
  std::string order = model.path + '\0' + model.label + '\0' + model.name + '\0' +
                      (task.earlier ? io::record_line(*task.earlier) : "") + '\0';
  for (const std::string& file : task.reference_files) order += file + '\0';
  return order;
}

Task task_in(std::string_view order) {
  const auto take_part = [&] {
    std::string part(order.substr(0, order.find('\0')));
    order.remove_prefix(part.size() + 1);
    return part;
  };
  Task task{{take_part(), take_part(), take_part()}};
  task.earlier = io::parse_record(take_part());
  while (!order.empty()) task.reference_files.push_back(take_part());
  return task;
}

std::string carry_out(const Task& task, const BatchArguments& arguments,
                      const JobSetting& setting) {
  try {
    const std::optional<io::BatchRecord> record = run_job(arguments, task, setting);
    return record ? io::record_line(*record) : "";
  } catch (const io::FileError& error) {
    return fmt::format("!{}", error.what());
  }
}

void serve(const parallel::World& world, const BatchArguments& arguments) {
  const auto say = [&](const std::string& text) {
    if (!arguments.quiet || text.starts_with("warning")) log_line(text);
  };
  for (std::string report;;) {
    world.send(0, report);
    const std::string order = world.receive().text;
    if (order.empty()) return;
    report = carry_out(task_in(order), arguments, {say});
  }
}

class Dispatcher {
 public:
  explicit Dispatcher(Ledger& ledger) : ledger_(ledger) {}

  // Takes the report on a rank's last model, if it had one, and gives its next or null. The largest
  // files go first, so that no rank starts one when the others are about to run out.
  const Task* exchange(const Task* last, const std::string& report) {
    try {
      if (last != nullptr && report.empty()) interrupt();
      if (report.starts_with('!')) ledger_.give_up(report.substr(1));
      if (const auto record = io::parse_record(report); record && last != nullptr)
        ledger_.enter(last->model, *record);
    } catch (const io::FileError& error) {
      ledger_.give_up(error.what());
    }
    const std::size_t taken = taken_++;
    return taken < ledger_.to_do().size() && !was_interrupted()
               ? &ledger_.to_do().rbegin()[static_cast<Index>(taken)]
               : nullptr;
  }

 private:
  Ledger& ledger_;
  std::atomic<std::size_t> taken_ = 0;
};

void lead(const parallel::World& world, const BatchArguments& arguments, Ledger& ledger) {
  Dispatcher dispatcher(ledger);
  std::future<void> own_work = std::async(std::launch::async, [&, threads = parallel::threads()] {
    const parallel::ThreadBudget budget(threads);
    for (const Task* task = dispatcher.exchange(nullptr, ""); task != nullptr;)
      task = dispatcher.exchange(task, carry_out(*task, arguments, ledger.setting(false)));
  });
  std::vector<const Task*> given(world.size());
  for (int serving = world.size() - 1; serving > 0;) {
    const auto [rank, report] = world.receive();
    given[rank] = dispatcher.exchange(given[rank], report);
    world.send(rank, given[rank] != nullptr ? order_for(*given[rank]) : "");
    serving -= given[rank] == nullptr ? 1 : 0;
  }
  own_work.get();
}

}  // namespace

ExitStatus batch_on_ranks(const parallel::World& world, const BatchArguments& arguments) {
  count_checkpoint_requests();
  flag_interrupts();
  const parallel::ThreadBudget budget(threads_for_rank(world, arguments.options.threads));
  std::optional<Ledger> ledger;
  if (!all_succeed(world, [&] {
        parallel::set_memory_budget(
            choose_memory_limit(arguments.memory_limit, world.neighbours()));
        if (world.rank() == 0) ledger.emplace(arguments);
      }))
    return kBadInput;
  if (!ledger) {
    serve(world, arguments);
    world.receive();  // asleep, where a collective call would spin beside a rank that still works
    return kProved;
  }
  lead(world, arguments, *ledger);
  const auto [status, error] = run_guarded([&] { return ledger->close(); });
  if (!error.empty()) log_line("error: " + error);
  for (int rank = 1; rank < world.size(); ++rank) world.send(rank, "");
  return status;
}

}  // namespace denselp::cli
