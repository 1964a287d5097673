#include "core/driver/scheduler/side_run.hpp"

namespace denselp {

SideRun::SideRun(std::unique_ptr<Resumable> method, Monitor& monitor)
    : method_(std::move(method)),
      monitor_(monitor),
      began_(monitor.work()),
      others_(parallel::threads() - 1),
      ending_(std::async(std::launch::async, [this] {
        const parallel::ThreadBudget budget(1);
        SideCounts::entered = &counts_;
        return method_->advance(kInfinity);
      })) {}

std::optional<Answer> SideRun::answer(bool is_last) {
  const double due = is_last ? kInfinity : (monitor_.work() - began_) / 2;
  while (counts_.work <= due &&
         ending_.wait_for(std::chrono::microseconds(200)) != std::future_status::ready) {
    try {
      monitor_.check();
    } catch (const Stopped& stopped) {
      if (!is_last) return std::nullopt;
      counts_.limit = -1;
      ending_.wait();
      Answer reached = method_->take_answer();
      return Answer{stopped.status, std::move(reached.point)};
    }
  }
  if (counts_.work > due || (ending_.get() != Ending::claims && !is_last)) return std::nullopt;
  SolveStage stage = method_->stage();
  if (stage.method == Method::automatic) stage.method = Method::dual;
  stage.iterations = counts_.iterations;
  monitor_.end_stage(SolveStage::End::too_slow);
  monitor_.append(stage);
  return method_->take_answer();
}

}  // namespace denselp
