// Whole solves side by side, one on each thread, under one user's observer.
#pragma once

#include <atomic>
#include <functional>
#include <thread>

#include "core/control/monitor.hpp"

namespace denselp {

// The observer of each of those solves. Only the thread that made it asks the user's.
class SharedObserver : public Observer {
 public:
  // The user's may be null. It hears of the solves that are done as iterations of that phase.
  SharedObserver(Observer* users, std::string_view phase) : users_(users), phase_(phase) {}

  bool interrupted() override;
  void count_solve();

  // Runs task(0) ... task(count - 1). The calling thread stays to the end, since no other can hear
  // of an interrupt.
  void run(Index count, const std::function<void(Index)>& task);

 private:
  bool is_calling_thread() const { return std::this_thread::get_id() == caller_; }

  Observer* users_;
  std::string_view phase_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<bool> is_stopped_ = false;
  std::atomic<std::int64_t> done_ = 0;
  Stopwatch stopwatch_;
  double next_report_ = 0.1;
};

}  // namespace denselp
