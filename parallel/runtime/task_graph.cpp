#include "parallel/runtime/task_graph.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <mutex>
#include <queue>
#include <thread>

#include "parallel/runtime/span_meter.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr double kFlopsOfAnEntryRead = 16;

template <class T>
using LeastFirst = std::priority_queue<T, std::vector<T>, std::greater<>>;

}  // namespace

// The tasks of a range that are ready.
class TaskGraph::Frontier {
 public:
  Frontier(std::vector<Node>& nodes, Range tasks) : nodes_(nodes), end_(tasks.end) {
    for (Task task = tasks.begin; task < tasks.end; ++task) {
      if (nodes[task].waits_for == 0) ready_.push(task);
    }
  }

  Task take() {
    if (ready_.empty()) return kNone;
    const Task task = ready_.top();
    ready_.pop();
    return task;
  }

  void finish(Task task) {
    for (const Task follower : nodes_[task].followers) {
      if (--nodes_[follower].waits_for == 0 && follower < end_) ready_.push(follower);
    }
  }

 private:
  std::vector<Node>& nodes_;
  Task end_;
  LeastFirst<Task> ready_;
};

TaskGraph::Task TaskGraph::add(const std::vector<Task>& after, double flops,
                               std::function<void()> work) {
  const Task task = std::ssize(nodes_);
  nodes_.push_back({std::move(work), flops, {}});
  for (const Task earlier : after) {
    if (earlier == kNone) continue;
    nodes_[earlier].followers.push_back(task);
    ++nodes_[task].waits_for;
  }
  return task;
}

TaskGraph::Task TaskGraph::add_each(const std::vector<Task>& after, std::span<const Range> pieces,
                                    double flops_of_an_item,
                                    const std::function<void(Range)>& work) {
  std::vector<Task> tasks;
  for (const Range piece : pieces)
    tasks.push_back(
        add(after, flops_of_an_item * static_cast<double>(piece.size()), [=] { work(piece); }));
  return tasks.size() == 1 ? tasks[0] : join(tasks.empty() ? after : tasks);
}

void TaskGraph::run(const Checkpoint& checkpoint) {
  for (Range tasks; tasks.end < std::ssize(nodes_); tasks.begin = tasks.end) {
    double flops = 0;
    while (tasks.end < std::ssize(nodes_) && flops < kFlopsBetweenCheckpoints * threads() / 2)
      flops += nodes_[tasks.end++].flops;
    const int workers =
        tasks.size() > 1 ? parts_for(static_cast<Index>(flops / kFlopsOfAnEntryRead)) : 1;
    workers > 1 && SpanMeter::of_this_thread() != nullptr ? run_on_meter(tasks, workers)
                                                          : run_on_threads(tasks, workers);
    if (tasks.end < std::ssize(nodes_)) checkpoint();
  }
}

void TaskGraph::run_on_threads(Range tasks, int workers) {
  Frontier frontier(nodes_, tasks);
  std::mutex mutex;
  std::atomic<Index> left = tasks.size();
  for_parts(workers, [&](int /*worker*/) {
    const ThreadBudget budget(1);
    for (Index seen = left; seen > 0; seen = left) {
      std::unique_lock lock(mutex);
      const Task task = frontier.take();
      lock.unlock();
      if (task == kNone) {
        while (left == seen) std::this_thread::yield();
        continue;
      }
      try {
        nodes_[task].work();
      } catch (...) {
        left = 0;
        throw;
      }
      lock.lock();
      frontier.finish(task);
      --left;
    }
  });
}

// Each task is timed as it is taken, and ends that much later on the projected machine.
void TaskGraph::run_on_meter(Range tasks, int workers) {
  SpanMeter& meter = *SpanMeter::of_this_thread();
  meter.expect(0);
  meter.begin_region();
  Frontier frontier(nodes_, tasks);
  LeastFirst<std::pair<double, Task>> running;
  double now = 0;
  double work = 0;
  for (Index left = tasks.size(); left > 0; --left) {
    while (std::ssize(running) < workers) {
      const Task task = frontier.take();
      if (task == kNone) break;
      const auto start = std::chrono::steady_clock::now();
      nodes_[task].work();
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      work += taken.count();
      running.emplace(now + taken.count(), task);
    }
    now = running.top().first;
    frontier.finish(running.top().second);
    running.pop();
  }
  meter.end_region(work, now);
}

std::vector<Range> pieces_of(Range all, Index most, Index grain) {
  const Index length = round_up((all.size() + most - 1) / most, grain);
  std::vector<Range> pieces;
  for (Index first = all.begin; first < all.end; first += length)
    pieces.push_back({first, std::min(all.end, first + length)});
  return pieces;
}

}  // namespace denselp::parallel
