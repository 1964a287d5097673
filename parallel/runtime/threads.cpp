#include "parallel/runtime/threads.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>

#include "parallel/runtime/affinity.hpp"
#include "parallel/runtime/blas_turn.hpp"
#include "parallel/runtime/cgroup.hpp"
#include "parallel/runtime/first_error.hpp"
#include "parallel/runtime/span_meter.hpp"
#include "parallel/runtime/team.hpp"

namespace denselp::parallel {
namespace {

// A child of `fork` would wait for ever on its parent's OpenMP threads. GCC's runtime ends them at
// either kind of pause. LLVM's crashes after a hard one, and handles a fork by itself.
[[gnu::constructor]] void release_threads_before_each_fork() {
  pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

thread_local int pretended = 0;

// The largest team that OpenMP grants and the BLAS can serve.
int largest_team() {
  static const int size =
      omp_get_max_active_levels() == 0 ? 1 : std::min(omp_get_thread_limit(), blas_thread_limit());
  return size;
}

int count_available_threads() {
  int count = std::min(omp_get_num_procs(), largest_team());
  if (const auto& processors = processors_of_places())
    count = std::min(count, CPU_COUNT(&*processors));
  if (const auto quota = cgroup_cpu_limit()) {
    count = std::min(count, static_cast<int>(std::ceil(*quota)));
  }
  for (const char* variable : {"OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"}) {
    const char* const text = std::getenv(variable);
    const long wanted = text != nullptr ? std::strtol(text, nullptr, 10) : 0;
    if (wanted > 0 && wanted < count) count = static_cast<int>(wanted);
  }
  return std::clamp(count, 1, kMaxParts);
}

}  // namespace

int available_threads() {
  static const int count = count_available_threads();
  return pretended > 0 ? pretended : count;
}

int threads_at_once(int threads) { return std::min(threads, largest_team()); }

PretendedThreads::PretendedThreads(int threads)
    : outer_(std::exchange(pretended, threads)), budget_(threads) {}
PretendedThreads::~PretendedThreads() { pretended = outer_; }

int threads() {
  const SpanMeter* const meter = SpanMeter::of_this_thread();
  if (meter != nullptr && meter->is_in_region()) return 1;
  if (const Team* team = Team::led_by_this_thread()) return team->size();
  if (omp_in_parallel() != 0) return 1;
  return std::min(omp_get_max_threads(), pretended > 0 ? kMaxParts : largest_team());
}

int threads_granted(int wanted) {
  const int available = std::min(available_threads(), threads());
  return wanted > 0 ? std::min(wanted, available) : available;
}

// OpenBLAS's OpenMP build reads the same setting at every call.
ThreadBudget::ThreadBudget(int threads)
    : previous_(omp_get_max_threads()), was_dynamic_(omp_get_dynamic() != 0) {
  omp_set_num_threads(std::max(threads, 1));
  if (was_dynamic_) omp_set_dynamic(0);
}

ThreadBudget::~ThreadBudget() {
  omp_set_num_threads(previous_);
  if (was_dynamic_) omp_set_dynamic(1);
}

int parts_for(Index work) {
  if (SpanMeter* const meter = SpanMeter::of_this_thread()) meter->expect(work);
  if (work < 2 * kWorkPerTeamPart) return 1;
  const Index grain = Team::led_by_this_thread() != nullptr ? kWorkPerTeamPart : kWorkPerRegionPart;
  return static_cast<int>(std::clamp<Index>(work / grain, 1, threads()));
}

Range share(Index size, int part, int parts) {
  const auto edge = [&](int p) { return std::min(size, round_up(size * p / parts, kShareGrain)); };
  return {edge(part), edge(part + 1)};
}

void for_parts(int parts, Job job) {
  if (parts == 1) return job(0);
  if (parts == 0) return;
  if (SpanMeter* const meter = SpanMeter::of_this_thread(); meter != nullptr && threads() > 1)
    return meter->run(parts, threads(), [&](Index part) { job(static_cast<int>(part)); });
  if (Team* team = Team::led_by_this_thread()) return team->run(parts, job);
  FirstError error;
#pragma omp parallel for schedule(static, 1) num_threads(threads_at_once(threads()))
  for (int part = 0; part < parts; ++part) {
    const StandardArithmetic arithmetic;
    error.guard([&] { job(part); });
  }
  error.rethrow();
}

void for_parts_as_threads_fall_free(int parts, Job job) {
  if (SpanMeter::of_this_thread() != nullptr || parts <= threads()) return for_parts(parts, job);
  std::atomic<int> next = 0;
  for_parts(threads(), [&](int /*thread*/) {
    for (int part = next++; part < parts; part = next++) job(part);
  });
}

}  // namespace denselp::parallel
