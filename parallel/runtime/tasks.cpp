#include "parallel/runtime/tasks.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <optional>

#include "parallel/runtime/affinity.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/span_meter.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

// The race detector cannot see the synchronisation inside TBB's library, and would report every
// task. Under it, the same tasks run on OpenMP's threads.
#ifdef DENSELP_DETECTS_RACES
constexpr bool kDetectsRaces = true;
#else
constexpr bool kDetectsRaces = false;
#endif

}  // namespace

void for_tasks(Index count, const std::function<void(Index)>& task) {
  const int workers = std::min(threads(), available_threads());
  // Only this thread has the ambient checkpoint, and the others would finish their whole ranges.
  std::atomic<bool> cancelled = false;
  const auto run_alone = [&](Index i) {
    if (cancelled.load(std::memory_order_relaxed)) return;
    try {
      AmbientCheckpoint::poll();
      const ThreadBudget one(1);
      const UnpinnedThread unpinned;  // LLVM's OpenMP pins each thread that first calls it
      task(i);
    } catch (...) {
      cancelled = true;
      throw;
    }
  };
  if (count <= 1 || workers == 1) {
    for (Index i = 0; i < count; ++i) run_alone(i);
    return;
  }
  if (SpanMeter* const meter = SpanMeter::of_this_thread())
    return meter->run(count, workers, run_alone);
  if (kDetectsRaces) {
    return for_parts(workers, [&](int part) {
      for (Index i = part; i < count; i += workers) run_alone(i);
    });
  }
  const UnpinnedThread unpinned;
  // Workers take long to find a new arena, and elimination comes here at every pivot.
  thread_local std::optional<tbb::task_arena> arena;
  if (!arena || arena->max_concurrency() != workers) arena.emplace(workers);
  arena->execute([&] { tbb::parallel_for(Index{0}, count, run_alone); });
}

void for_task_ranges(Index size, Index length, const std::function<void(Range)>& task) {
  for_tasks((size + length - 1) / length,
            [&](Index t) { task({t * length, std::min(size, (t + 1) * length)}); });
}

}  // namespace denselp::parallel
