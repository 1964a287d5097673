#include "core/control/side_by_side.hpp"

#include <chrono>
#include <cmath>
#include <condition_variable>
#include <mutex>

#include "parallel/runtime/tasks.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

bool SharedObserver::interrupted() {
  if (is_calling_thread() && users_ != nullptr && users_->interrupted()) is_stopped_ = true;
  return is_stopped_;
}

void SharedObserver::count_solve() {
  const std::int64_t done = ++done_;
  if (!is_calling_thread() || users_ == nullptr || stopwatch_.seconds() < next_report_) return;
  next_report_ = stopwatch_.seconds() + 0.1;
  users_->progress({.phase = phase_,
                    .iterations = done,
                    .seconds = stopwatch_.seconds(),
                    .objective = std::nan("")});
}

void SharedObserver::run(Index count, const std::function<void(Index)>& task) {
  std::atomic<Index> next = 0;
  std::mutex mutex;
  std::condition_variable has_ended;
  Index ended = 0;
  const auto is_over = [&] { return ended == count || is_stopped_; };
  parallel::for_tasks(std::min<Index>(count, parallel::threads()), [&](Index /*worker*/) {
    try {
      for (Index own = next++; own < count; own = next++) {
        task(own);
        const std::lock_guard lock(mutex);
        ++ended;
        has_ended.notify_one();
      }
      if (!is_calling_thread()) return;
      std::unique_lock lock(mutex);
      while (!has_ended.wait_for(lock, std::chrono::milliseconds(20), is_over)) {
        parallel::AmbientCheckpoint::poll();
        interrupted();
      }
    } catch (...) {
      is_stopped_ = true;
      throw;
    }
  });
}

}  // namespace denselp
