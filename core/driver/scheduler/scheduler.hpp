// Shares one solve's work among resumable methods.
//
// One method is the *floor*: its work is known beforehand, and it always ends. The others are
// *bets*, which may be ten times as quick or never end. The next slice goes to whichever method
// expects to need the least, so a bet keeps its turn only while it shows progress. All bets
// together get at most a share of the floor's work, which bounds the loss. Work is counted and not
// timed, so one input and one thread count give one answer.
//
// With threads to spare, the first bet that loses its turn goes on beside the others, at no cost.
#pragma once

#include <memory>
#include <vector>

#include "core/driver/scheduler/side_run.hpp"

namespace denselp {

class Scheduler {
 public:
  enum class Part {
    floor,
    bet,
    reserve,  // runs only where no other is left
  };
  // Makes the method that goes on from an offered point.
  using HandOver = std::function<std::unique_ptr<Resumable>(Ending, Point)>;

  Scheduler(Monitor& monitor, HandOver hand_over)
      : monitor_(monitor), hand_over_(std::move(hand_over)) {}

  // Among equals, the earlier goes first.
  void add(std::unique_ptr<Resumable> method, Part part);
  // The first claim or stop, or else the last breakdown with a point. It throws Stopped where no
  // method has a point to answer with.
  Answer run();

 private:
  struct Entry {
    std::unique_ptr<Resumable> method;
    Part part;
    double spent = 0;
  };
  using Entries = std::vector<Entry>;

  double budget_left() const;
  double price_of(const Entry& entry) const;
  Entries::iterator choose();
  void give_turn_to(Entries::iterator& entry);
  Ending take_turn(Entry& entry);
  void hand_over(Entries::iterator from, Ending ending, Point point);

  Monitor& monitor_;
  HandOver hand_over_;
  Entries entries_;
  const Resumable* running_ = nullptr;
  double spent_on_bets_ = 0;
  std::optional<SideRun> side_run_;
};

}  // namespace denselp
