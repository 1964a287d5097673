#include "parallel/runtime/team.hpp"

#include <omp.h>

#include <algorithm>
#include <thread>

#include "parallel/runtime/span_meter.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kWorkWorthATeam = 40'000;
constexpr int kSpinsBeforeYielding = 2'000;

thread_local Team* led_team = nullptr;

template <class Condition>
void wait_until(const Condition& holds) {
  for (int spins = 0; !holds();) {
    if (spins == kSpinsBeforeYielding) {
      std::this_thread::yield();
      continue;
    }
    ++spins;
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    asm volatile("yield");
#endif
  }
}

}  // namespace

Team* Team::led_by_this_thread() { return led_team; }

Team::Posting Team::post(int parts) {
  const Posting posting{posting_.load(std::memory_order_relaxed).number + std::uint64_t{1},
                        static_cast<std::uint64_t>(parts)};
  posting_.store(posting, std::memory_order_release);
  return posting;
}

// The leader does not go on before this share is done, so whoever takes it finds its job in place.
void Team::take_if_offered(int member, Posting posting) {
  Desk& desk = desks_[member];
  std::uint64_t last = desk.taken.load(std::memory_order_relaxed);
  if (last >= posting.number || !desk.taken.compare_exchange_strong(last, posting.number)) return;
  for (int part = member; part < static_cast<int>(posting.parts); part += size())
    error_.guard([&] { (*job_)(part); });
  desk.done.store(posting.number, std::memory_order_release);
}

void Team::run(int parts, const Job& job) {
  const int members = std::min(parts, size());
  job_ = &job;
  const Posting posting = post(parts);
  led_team = nullptr;  // a loop inside a part is not split again
  for (int member = 0; member < members; ++member) take_if_offered(member, posting);
  led_team = this;
  for (int member = 1; member < members; ++member) {
    wait_until(
        [&] { return desks_[member].done.load(std::memory_order_acquire) == posting.number; });
  }
  error_.rethrow();
}

void Team::serve(int member) {
  for (Posting posting{};;) {
    wait_until([&, last = std::uint64_t{posting.number}] {
      posting = posting_.load(std::memory_order_acquire);
      return posting.number != last;
    });
    if (posting.parts == 0) return;
    if (member < static_cast<int>(posting.parts)) take_if_offered(member, posting);
  }
}

void Team::lead(const std::function<void()>& body) {
  led_team = this;
  error_.guard(body);
  led_team = nullptr;
  post(0);
}

void with_team(Index largest_work, const std::function<void()>& body) {
  if (largest_work < kWorkWorthATeam || led_team != nullptr || threads() == 1) return body();
  // A member that no loop can feed would only spin.
  const bool is_metered = SpanMeter::of_this_thread() != nullptr;
  const int most = is_metered ? threads() : threads_at_once(threads());
  Team team(static_cast<int>(std::min<Index>(most, largest_work / kWorkPerTeamPart)));
  if (is_metered) {
    team.lead(body);
    return team.error_.rethrow();
  }
#pragma omp parallel num_threads(team.size())
  {
    const StandardArithmetic arithmetic;
    if (const int member = omp_get_thread_num(); member == 0) {
      team.lead(body);
    } else {
      team.serve(member);
    }
  }
  team.error_.rethrow();
}

}  // namespace denselp::parallel
