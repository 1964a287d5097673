// Threads in the place of processes, so that a solve on a distributed matrix runs without MPI.
// Processes that fall out of step fail with an exception, and do not hang.
#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>

#include "core/matrix/rearranging.hpp"
#include "core/model/properties.hpp"
#include "denselp/solve.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::testing {

class PostOffice {
 public:
  using Bytes = parallel::Processes::Bytes;

  explicit PostOffice(int size) : size_(size), boxes_(size * size), waits_for_(size, kRunning) {}
  int size() const { return size_; }

  void send(int from, int to, Bytes bytes) {
    const std::lock_guard lock(mutex_);
    boxes_[from * size_ + to].push_back(std::move(bytes));
    changed_.notify_all();
  }

  Bytes receive(int from, int to) {
    std::unique_lock lock(mutex_);
    std::deque<Bytes>& box = boxes_[from * size_ + to];
    waits_for_[to] = from;
    changed_.wait(lock, [&] { return !box.empty() || is_stuck(); });
    if (box.empty()) throw std::runtime_error("the processes wait for each other");
    waits_for_[to] = kRunning;
    Bytes bytes = std::move(box.front());
    box.pop_front();
    return bytes;
  }

  void leave(int rank) {
    const std::lock_guard lock(mutex_);
    waits_for_[rank] = kGone;
    changed_.notify_all();
  }

 private:
  static constexpr int kRunning = -1;
  static constexpr int kGone = -2;

  bool is_stuck() const {
    for (int rank = 0; rank < size_; ++rank) {
      const int from = waits_for_[rank];
      if (from == kRunning || (from >= 0 && !boxes_[from * size_ + rank].empty())) return false;
    }
    return true;
  }

  int size_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::deque<Bytes>> boxes_;
  std::vector<int> waits_for_;
};

class ThreadAsProcess final : public parallel::Processes {
 public:
  ThreadAsProcess(PostOffice& office, int rank) : office_(office), rank_(rank) {}
  ~ThreadAsProcess() override { office_.leave(rank_); }

  int rank() const override { return rank_; }
  int size() const override { return office_.size(); }
  void sum(std::span<double> numbers) const override { fold(numbers, std::plus()); }
  Bytes exchange(int to, std::span<const std::byte> sent, int from) const override {
    if (std::this_thread::get_id() != thread_) throw std::logic_error("another thread speaks");
    if (to != kNobody) office_.send(rank_, to, {sent.begin(), sent.end()});
    return from != kNobody ? office_.receive(from, rank_) : Bytes();
  }
  std::unique_ptr<parallel::SharedCholesky> make_cholesky(Index /*order*/) const override {
    throw std::logic_error("only the tests of denselp-mpi have a shared factor");
  }

 private:
  PostOffice& office_;
  int rank_;
  std::thread::id thread_ = std::this_thread::get_id();
};

// What each process's work(its distributed matrix) returns.
template <class Work>
auto on_processes(int size, const Matrix& a, const Work& work) {
  PostOffice office(size);
  const auto run = [&](int rank) {
    const ThreadAsProcess process(office, rank);
    const parallel::ThreadBudget budget(1);
    const Range own{a.columns() * rank / size, a.columns() * (rank + 1) / size};
    return work(MatrixStorage::distributed(
        process,
        with_columns(a, indices_where(a.columns(), [&](Index j) { return own.contains(j); }))));
  };
  std::vector<std::future<decltype(run(0))>> futures;
  for (int rank = 0; rank < size; ++rank)
    futures.push_back(std::async(std::launch::async, run, rank));
  std::vector<decltype(run(0))> results;
  for (auto& future : futures) results.push_back(future.get());
  return results;
}

// Throws unless all have the same answer.
template <class Solve>
Result solve_on_processes(int size, const Model& model, const Solve& solve) {
  const std::vector<Result> results = on_processes(size, model.matrix, [&](Matrix distributed) {
    Model own = model;
    own.matrix = std::move(distributed);
    return solve(own);
  });
  for (const Result& result : results) {
    if (result.status != results[0].status || result.iterations != results[0].iterations ||
        (is_answer(result.status) && result.values != results[0].values))
      throw std::runtime_error("the processes have different answers");
  }
  return results[0];
}

}  // namespace denselp::testing
