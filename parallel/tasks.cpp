#include "parallel/tasks.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <optional>

#include "parallel/checkpoint.hpp"
#include "parallel/threads.hpp"

#if defined(__has_feature)
#if __has_feature(thread_sanitizer)
#include <sanitizer/tsan_interface.h>
#define DENSELP_TELLS_RACE_DETECTOR
#endif
#endif

namespace denselp::parallel {
namespace {

// The race detector does not see TBB's own synchronisation.
struct HandOver {
#ifdef DENSELP_TELLS_RACE_DETECTOR
  void give() { __tsan_release(this); }
  void take() { __tsan_acquire(this); }
#else
  void give() {}
  void take() {}
#endif
};

}  // namespace

void for_tasks(Index count, const std::function<void(Index)>& task) {
  const int workers = std::min(threads(), available_threads());
  const auto run_alone = [&](Index i) {
    AmbientCheckpoint::poll();
    const ThreadBudget one(1);
    task(i);
  };
  if (count <= 1 || workers == 1) {
    for (Index i = 0; i < count; ++i) run_alone(i);
    return;
  }
  // Workers take long to find a new arena, and elimination comes here at every pivot.
  thread_local std::optional<tbb::task_arena> arena;
  if (!arena || arena->max_concurrency() != workers) arena.emplace(workers);
  static HandOver to_workers;
  static HandOver to_caller;
  const auto run_handed = [&](Index i) {
    to_workers.take();
    run_alone(i);
    to_caller.give();
  };
  to_workers.give();
  arena->execute([&] { tbb::parallel_for(Index{0}, count, run_handed); });
  to_caller.take();
}

void for_task_ranges(Index size, Index length, const std::function<void(Range)>& task) {
  for_tasks((size + length - 1) / length,
            [&](Index t) { task({t * length, std::min(size, (t + 1) * length)}); });
}

}  // namespace denselp::parallel
