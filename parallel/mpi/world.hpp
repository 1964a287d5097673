// The processes that mpirun or srun started. Only the thread that made this may call it.
#pragma once

#include <optional>
#include <string>

#include "parallel/mpi/processes.hpp"

namespace denselp::parallel {

class World final : public Processes {
 public:
  World(int& argc, char**& argv);
  ~World() override;
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  void sum(std::span<double> numbers) const override;
  Bytes exchange(int to, std::span<const std::byte> sent, int from) const override;
  std::unique_ptr<SharedCholesky> make_cholesky(Index order) const override;

  // This process's share of the cores, where others on its node may use the same ones.
  int fair_threads() const { return fair_threads_; }
  int neighbours() const { return neighbours_; }  // on this node, itself included
  // The text of the lowest rank that has one, or none.
  std::string first_text(const std::string& own) const;

  // These are between two processes. Waiting takes no processor time.
  struct Message {
    int from;
    std::string text;
  };
  void send(int to, const std::string& text) const;
  std::optional<Message> poll() const;
  Message receive() const;

  // For a failure that the others cannot know of, and would wait on for ever.
  [[noreturn]] void abort(int status) const;

 private:
  int rank_ = 0;
  int size_ = 1;
  int neighbours_ = 1;
  int fair_threads_ = 1;
};

}  // namespace denselp::parallel
