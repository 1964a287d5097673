// Measures on one core how a computation would run on many: its work, and its span (Blumofe and
// Leiserson, "Scheduling multithreaded computations by work stealing", 1999).
//
// While a meter lives, its thread's loops are split as for that many threads, and their parts run
// in turn. A region is then taken to last as long as its longest part, or as its memory traffic if
// that is longer, plus the cost of meeting. The time between regions is serial. The BLAS's own
// threads cannot be seen, and are taken to share a large call evenly.
#pragma once

#include <chrono>
#include <csignal>
#include <functional>

#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {

struct ProjectedMachine {
  int threads = 32;
  double bytes_per_second = 200e9;
  double cache_bytes = 128e6;
  double seconds_to_open_a_region = 3e-6;
  double seconds_for_a_team_to_meet = 1e-6;
};

struct Span {  // in seconds
  double serial = 0;
  double in_regions = 0;  // on one thread
  double projected = 0;   // of both, on the machine
  Index regions = 0;
};

class SpanMeter {
 public:
  explicit SpanMeter(const ProjectedMachine& machine);
  ~SpanMeter();
  SpanMeter(const SpanMeter&) = delete;
  SpanMeter& operator=(const SpanMeter&) = delete;

  static SpanMeter* of_this_thread() { return active_; }
  bool is_in_region() const { return is_in_region_ != 0; }  // also for a signal's handler
  Span so_far() const;

  // Is called as each region ends, with its projected seconds. Its own time is not counted.
  void watch_regions(std::function<void(double)> watcher) { watcher_ = std::move(watcher); }

  // The next region touches that many numbers.
  void expect(Index numbers) { numbers_ = numbers; }
  // Each part goes to the thread that falls free first.
  void run(Index parts, int workers, const std::function<void(Index)>& job);

  static int parts_of_blas_call(double flops, int threads);
  void begin_region();
  void end_even_region(int parts);
  // For a region whose caller has worked out how long it would last.
  void end_region(double work, double longest);

 private:
  using Clock = std::chrono::steady_clock;

  static inline thread_local SpanMeter* active_ = nullptr;
  ProjectedMachine machine_;
  PretendedThreads threads_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point region_start_;
  double in_regions_ = 0;  // with the metering itself
  Span span_;
  std::function<void(double)> watcher_;
  Index numbers_ = 0;
  volatile std::sig_atomic_t is_in_region_ = 0;
};

}  // namespace denselp::parallel
