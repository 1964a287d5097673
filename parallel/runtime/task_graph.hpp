// Tasks that wait only for those that they need (Buttari, Langou, Kurzak and Dongarra, "A class of
// parallel tiled linear algebra algorithms for multicore architectures", 2009).
//
// A thread that falls free takes the earliest task that is ready. So a factorisation looks ahead by
// adding its next panel before the rest of the last update. No result depends on who runs a task.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "parallel/runtime/checkpoint.hpp"

namespace denselp::parallel {

class TaskGraph {
 public:
  using Task = Index;
  static constexpr Task kNone = -1;

  // The work gets one thread. It follows those earlier tasks, of which any may be none.
  Task add(const std::vector<Task>& after, double flops, std::function<void()> work);
  Task join(const std::vector<Task>& tasks) {
    return add(tasks, 0, [] {});
  }
  // Calls work(piece) for each piece, side by side. Returns their join.
  Task add_each(const std::vector<Task>& after, std::span<const Range> pieces,
                double flops_of_an_item, const std::function<void(Range)>& work);

  // The checkpoint is called a fixed number of times, each while no task runs.
  void run(const Checkpoint& checkpoint);

 private:
  struct Node {
    std::function<void()> work;
    double flops;
    std::vector<Task> followers;
    int waits_for = 0;
  };
  class Frontier;

  void run_on_threads(Range tasks, int workers);
  void run_on_meter(Range tasks, int workers);

  std::vector<Node> nodes_;
};

// At most that many, of one length that is a multiple of the grain.
std::vector<Range> pieces_of(Range all, Index most, Index grain);

}  // namespace denselp::parallel
