#include "parallel/runtime/span_meter.hpp"

#include <algorithm>
#include <queue>
#include <vector>

#include "parallel/runtime/first_error.hpp"
#include "parallel/runtime/team.hpp"

namespace denselp::parallel {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

SpanMeter::SpanMeter(const ProjectedMachine& machine)
    : machine_(machine), threads_(machine.threads) {
  active_ = this;
}

SpanMeter::~SpanMeter() { active_ = nullptr; }

Span SpanMeter::so_far() const {
  Span span = span_;
  span.serial = seconds_since(start_) - in_regions_;
  span.projected += span.serial;
  return span;
}

void SpanMeter::run(Index parts, int workers, const std::function<void(Index)>& job) {
  begin_region();
  std::priority_queue free_at{std::greater<>(), std::vector<double>(workers)};
  double work = 0;
  double longest = 0;
  FirstError error;
  const Index numbers = numbers_;
  for (Index part = 0; part < parts; ++part) {
    const Clock::time_point start = Clock::now();
    error.guard([&] { job(part); });
    const double seconds = seconds_since(start);
    const double end = free_at.top() + seconds;
    free_at.pop();
    free_at.push(end);
    work += seconds;
    longest = std::max(longest, end);
  }
  numbers_ = numbers;
  end_region(work, longest);
  error.rethrow();
}

// OpenBLAS gives a thread no less than about this much.
int SpanMeter::parts_of_blas_call(double flops, int threads) {
  constexpr double kFlopsOfAPart = 5e5;
  return static_cast<int>(std::clamp(flops / kFlopsOfAPart, 1.0, static_cast<double>(threads)));
}

void SpanMeter::begin_region() {
  region_start_ = Clock::now();
  is_in_region_ = 1;
}

void SpanMeter::end_even_region(int parts) {
  const double work = seconds_since(region_start_);
  end_region(work, work / parts);
}

void SpanMeter::end_region(double work, double longest) {
  const double bytes = sizeof(double) * static_cast<double>(std::exchange(numbers_, 0));
  const double traffic = bytes > machine_.cache_bytes ? bytes / machine_.bytes_per_second : 0;
  span_.in_regions += work;
  const double projected =
      std::max(longest, std::min(traffic, work)) + (Team::led_by_this_thread() != nullptr
                                                        ? machine_.seconds_for_a_team_to_meet
                                                        : machine_.seconds_to_open_a_region);
  span_.projected += projected;
  ++span_.regions;
  if (watcher_) watcher_(projected);
  is_in_region_ = 0;
  in_regions_ += seconds_since(region_start_);
}

}  // namespace denselp::parallel
