// A method that goes on to its end on one spare thread, while the others have the rest.
//
// Which ends first must not depend on the clock. So the side run wins only where its counted work
// is under half of the others'. By then it has nearly always got that far, and nobody waits for it.
#pragma once

#include <future>
#include <memory>

#include "core/control/monitor.hpp"
#include "core/control/resumable.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

class SideRun {
 public:
  SideRun(std::unique_ptr<Resumable> method, Monitor& monitor);
  SideRun(const SideRun&) = delete;
  SideRun& operator=(const SideRun&) = delete;
  ~SideRun() { counts_.limit = -1; }

  // Its claim, if it has won by now. With `is_last`, the others have failed, and any end of it
  // counts.
  std::optional<Answer> answer(bool is_last);

 private:
  std::unique_ptr<Resumable> method_;
  Monitor& monitor_;
  double began_;  // at that count of the others' work
  parallel::ThreadBudget others_;
  SideCounts counts_;
  std::shared_future<Ending> ending_;  // last, since its destructor waits for the thread
};

}  // namespace denselp
