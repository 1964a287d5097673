#include "core/driver/scheduler/scheduler.hpp"

#include <algorithm>

#include "core/control/thresholds.hpp"
#include "parallel/runtime/span_meter.hpp"

namespace denselp {
namespace {

// A slice is this share of the work so far, so that turns are few and none overshoots by much.
constexpr double kShareOfASlice = 0.15;
// A change of turns cools the caches, so it must promise this much.
constexpr double kDiscountOfTheRunning = 0.8;
// The last of so many adds little to any method.
constexpr int kThreadsWithOneToSpare = 8;

}  // namespace

void Scheduler::add(std::unique_ptr<Resumable> method, Part part) {
  entries_.push_back({std::move(method), part});
}

Answer Scheduler::run() {
  Answer breakdown{Status::numerical_failure};
  while (!entries_.empty()) {
    auto entry = entries_.begin();
    Ending ending = Ending::paused;
    try {
      for (entry = choose(); entry->method->sharpen_estimate();) entry = choose();
      give_turn_to(entry);
      ending = take_turn(*entry);
    } catch (const Stopped&) {
      // One that has begun stops at once, and answers with its own point.
      monitor_.end_stage(SolveStage::End::stopped);
      entries_.erase(entry);
      std::erase_if(entries_, [](const Entry& each) { return each.spent == 0; });
      if (entries_.empty() && !side_run_) throw;
      continue;
    }
    if (side_run_ && ending != Ending::stopped) {
      if (std::optional<Answer> won = side_run_->answer(false)) return std::move(*won);
    }
    if (ending == Ending::paused) continue;

    monitor_.end_stage(stage_end_for(ending));
    running_ = nullptr;
    Answer answer = entry->method->take_answer();
    if (ending == Ending::claims || ending == Ending::stopped) return answer;
    if (ending != Ending::broke_down) {
      hand_over(entry, ending, std::move(answer.point));
    } else {
      entries_.erase(entry);
      if (!answer.point.at[kPrimal].empty()) breakdown = std::move(answer);
    }
  }
  return side_run_ ? side_run_->answer(true).value() : breakdown;
}

double Scheduler::budget_left() const {
  const auto floor = std::ranges::find(entries_, Part::floor, &Entry::part);
  if (floor == entries_.end()) return kInfinity;
  if (floor->spent > 0) return 0;
  const double whole = floor->method->work_left();
  return std::max(threshold::kNegligibleWork, threshold::kShareOfBets * whole) - spent_on_bets_;
}

double Scheduler::price_of(const Entry& entry) const {
  const double left = std::max(entry.method->work_left(), threshold::kNegligibleWork);
  // A set-up pays only if the rest can follow.
  const double needed = entry.spent == 0 ? entry.method->work_left() : 0;
  if (entry.part == Part::reserve || (entry.part == Part::bet && budget_left() <= needed))
    return kInfinity;
  if (entry.part == Part::bet && needed > 0) return threshold::kOddsOfANewBet * left;
  return entry.method.get() == running_ ? kDiscountOfTheRunning * left : left;
}

Scheduler::Entries::iterator Scheduler::choose() {
  return std::ranges::min_element(entries_, {}, [&](const Entry& each) { return price_of(each); });
}

void Scheduler::give_turn_to(Entries::iterator& entry) {
  const auto entry_of = [&](const Resumable* method) {
    return std::ranges::find(entries_, method, [](const Entry& each) { return each.method.get(); });
  };
  const auto last = entry_of(std::exchange(running_, entry->method.get()));
  if (last == entry) return;
  monitor_.end_stage(SolveStage::End::too_slow);
  monitor_.begin_stage(running_->stage());
  if (last == entries_.end()) return;
  // A meter would time its thread as a hindrance, where it has a core of its own.
  if (side_run_ || parallel::SpanMeter::of_this_thread() != nullptr ||
      !last->method->may_run_aside() || parallel::threads() < kThreadsWithOneToSpare ||
      monitor_.limits_iterations() || InStep::processes() != nullptr)
    return last->method->rest();
  side_run_.emplace(std::move(last->method), monitor_);
  entries_.erase(last);
  entry = entry_of(running_);
}

Ending Scheduler::take_turn(Entry& entry) {
  const double before = monitor_.work();
  const Ending ending =
      entry.method->advance(kShareOfASlice * std::max(entry.spent, threshold::kNegligibleWork));
  entry.spent += monitor_.work() - before;
  if (entry.part == Part::bet) spent_on_bets_ += monitor_.work() - before;
  return ending;
}

// From the floor's optimum, nothing else can be quicker.
void Scheduler::hand_over(Entries::iterator from, Ending ending, Point point) {
  const bool is_sure = from->part == Part::floor && ending == Ending::near_optimum;
  if (is_sure) side_run_.reset();
  is_sure ? entries_.erase(entries_.begin(), entries_.end()) : entries_.erase(from);
  entries_.insert(entries_.begin(), {hand_over_(ending, std::move(point)), Part::bet});
}

}  // namespace denselp
