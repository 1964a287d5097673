#include "parallel/runtime/blas_turn.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <vector>

#include "parallel/runtime/memory.hpp"
#include "parallel/runtime/span_meter.hpp"
#include "parallel/runtime/team.hpp"

// Weak, so that another vendor's BLAS links too.
extern "C" {
__attribute__((weak)) char* openblas_get_config();
__attribute__((weak)) void* blas_memory_alloc(int position);
__attribute__((weak)) void blas_memory_free(void* buffer);
}

namespace denselp::parallel {
namespace {

std::mutex threaded_call;
std::atomic<int> callers{0};

int read_blas_thread_limit() {
  constexpr int kBuffersOfASerialBuild = 50;
  if (openblas_get_config == nullptr) return kMaxParts;
  const char* const most = std::strstr(openblas_get_config(), "MAX_THREADS=");
  if (most == nullptr) return kBuffersOfASerialBuild;
  return static_cast<int>(
      std::clamp<long>(std::strtol(std::strchr(most, '=') + 1, nullptr, 10), 1, kMaxParts));
}

// OpenBLAS keeps a buffer that is freed, so under a memory limit they are all mapped now, while a
// refusal can be reported. The second and later ones leave the solve at least as much as they take.
int callers_with_a_buffer() {
  pthread_atfork([] { threaded_call.lock(); }, [] { threaded_call.unlock(); },
                 [] {
                   threaded_call.unlock();
                   callers = 0;
                 });
  if (blas_memory_alloc == nullptr || !has_limit_on_mappings()) return blas_thread_limit();
  std::vector<void*> buffers;
  buffers.reserve(available_threads());
  require_memory(kBlasBufferBytes);
  do {
    buffers.push_back(blas_memory_alloc(0));
  } while (std::ssize(buffers) < available_threads() &&
           available_memory() > static_cast<double>((buffers.size() + 2) * kBlasBufferBytes));
  std::ranges::for_each(buffers, blas_memory_free);
  return static_cast<int>(buffers.size());
}

}  // namespace

int blas_thread_limit() {
  static const int limit = read_blas_thread_limit();
  return limit;
}

BlasTurn::BlasTurn(double flops) {
  static const int most_callers = callers_with_a_buffer();
  const bool is_threaded = threads() > 1 && Team::led_by_this_thread() == nullptr;
  if (SpanMeter* const meter = SpanMeter::of_this_thread()) {
    metered_parts_ = is_threaded ? meter->parts_of_blas_call(flops, threads()) : 1;
    budget_.emplace(1);
    if (metered_parts_ > 1) meter->begin_region();
  } else if (omp_in_parallel() == 0 && omp_get_max_threads() > 1) {
    budget_.emplace(is_threaded ? threads_at_once(threads()) : 1);
    if (is_threaded) threaded_call_ = std::unique_lock(threaded_call);
  }
  while (callers.fetch_add(1, std::memory_order_acquire) >= most_callers) {
    callers.fetch_sub(1, std::memory_order_relaxed);
    std::this_thread::yield();
  }
}

BlasTurn::~BlasTurn() {
  callers.fetch_sub(1, std::memory_order_release);
  if (metered_parts_ > 1) SpanMeter::of_this_thread()->end_even_region(metered_parts_);
}

}  // namespace denselp::parallel
