// The thread budget, and the one way in which a loop is split.
//
// A loop is cut into parts that depend only on its size and on the budget, and partial results are
// joined in the order of the parts. So one input and one budget give one answer, bit for bit,
// whichever thread runs a part.
#pragma once

#include <array>
#include <concepts>

#include "parallel/runtime/arithmetic.hpp"
#include "parallel/runtime/index.hpp"

namespace denselp::parallel {

// The least of the CPU affinity, the control group's quota, SLURM_CPUS_PER_TASK, OpenMP's settings
// and what the BLAS can serve.
int available_threads();

// The calling thread's budget. OpenMP loops, TBB tasks and the BLAS all follow it.
int threads();

// What a call that asks for that many may use. Zero asks for all.
int threads_granted(int wanted);

// OpenMP grants the whole of it, whatever OMP_DYNAMIC says. Every entrance takes one, so it also
// sets the standard arithmetic. Each loop below does so for the threads that join it.
class ThreadBudget {
 public:
  explicit ThreadBudget(int threads);
  ~ThreadBudget();
  ThreadBudget(const ThreadBudget&) = delete;
  ThreadBudget& operator=(const ThreadBudget&) = delete;

 private:
  StandardArithmetic arithmetic_;
  int previous_;
  bool was_dynamic_;  // in which case OpenMP might grant fewer threads
};

// While it lives, this thread's work is split as on a machine with that many, whatever this one
// has.
class PretendedThreads {
 public:
  explicit PretendedThreads(int threads);
  ~PretendedThreads();
  PretendedThreads(const PretendedThreads&) = delete;
  PretendedThreads& operator=(const PretendedThreads&) = delete;

 private:
  int outer_;
  ThreadBudget budget_;
};

// How many of those may run at once, in one OpenMP region or one call of the BLAS.
int threads_at_once(int threads);

// A borrowed callable that takes the number of a part.
class Job {
 public:
  template <std::invocable<int> F>
  Job(const F& callable)
      : callable_(&callable),
        call_([](const void* f, int part) { (*static_cast<const F*>(f))(part); }) {}
  void operator()(int part) const { call_(callable_, part); }

 private:
  const void* callable_;
  void (*call_)(const void*, int);
};

constexpr int kMaxParts = 256;

// Numbers that a part must touch to repay its start: microseconds for an OpenMP region, a tenth of
// that for a team that is already waiting.
constexpr Index kWorkPerRegionPart = 40'000;
constexpr Index kWorkPerTeamPart = 6'000;

// How many parts pay for a loop that touches this many numbers; one where threads would slow it.
int parts_for(Index work);

// A part's share of [0, size). Shares start on multiples of kShareGrain, so no two write one cache
// line.
constexpr Index kShareGrain = 16;
Range share(Index size, int part, int parts);

// Calls body(i) for a part's items below the size, where the costly ones may stand together. They
// are dealt in enough hands to come out even, and in long ones, so that two parts seldom write one
// cache line or page.
template <std::invocable<Index> F>
void for_dealt_items(Index size, int part, int parts, const F& body) {
  const Index hand = size / (Index{16} * parts) + 1;
  for (Index first = part * hand; first < size; first += parts * hand) {
    for (Index i = first; i < size && i < first + hand; ++i) body(i);
  }
}

// Runs job(0) ... job(parts - 1) side by side, and passes on an exception that one throws.
void for_parts(int parts, Job job);

// The same for parts of uneven length, which are begun in their order.
void for_parts_as_threads_fall_free(int parts, Job job);

template <std::invocable<Range> F>
void for_ranges(Index size, Index work_per_item, const F& body) {
  const int parts = parts_for(size * work_per_item);
  for_parts(parts, [&](int part) { body(share(size, part, parts)); });
}

// Folds body(part) over the parts, in their order.
template <std::invocable<int> F, class Join>
auto reduce_parts(int parts, const F& body, const Join& join) {
  if (parts == 1) return body(0);
  union Slot {  // left uninitialised: this runs several times a pivot
    Slot() {}   // NOLINT(modernize-use-equals-default)
    decltype(body(0)) value;
  };
  std::array<Slot, kMaxParts> partial;
  for_parts(parts, [&](int part) { partial[part].value = body(part); });
  auto total = partial[0].value;
  for (int part = 1; part < parts; ++part) total = join(total, partial[part].value);
  return total;
}

template <std::invocable<Range> F, class Join>
auto reduce_ranges(Index size, Index work_per_item, const F& body, const Join& join) {
  const int parts = parts_for(size * work_per_item);
  return reduce_parts(parts, [&](int part) { return body(share(size, part, parts)); }, join);
}

// Calls body(i) for each i below the size.
template <std::invocable<Index> F>
void for_each_index(Index size, Index work_per_item, const F& body) {
  for_ranges(size, work_per_item, [&](Range range) {
    for (Index i = range.begin; i < range.end; ++i) body(i);
  });
}

}  // namespace denselp::parallel
