// The processes that share one computation, each with its own memory. Every call is collective:
// all of them make it, in the same order, and get the same result bit for bit.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "parallel/runtime/checkpoint.hpp"
#include "parallel/vector/entries.hpp"

namespace denselp::parallel {

struct WeightedEntries {
  Entries entries;
  double weight;
};

// A symmetric positive definite matrix of which each process stores a part.
class SharedCholesky {
 public:
  virtual ~SharedCholesky() = default;

  // Factors diag(diagonal) + the sum of (w R a)(w R a)' over the columns that all processes give,
  // with its diagonal raised by that share of itself. False where a pivot is not positive.
  virtual bool factor(std::span<const WeightedEntries> own_columns,
                      std::span<const double> row_scale, std::span<const double> diagonal,
                      double raise, const Checkpoint& checkpoint) = 0;
  virtual void solve(std::span<double> b) const = 0;
};

class Processes {
 public:
  using Bytes = std::vector<std::byte>;
  static constexpr int kNobody = -1;

  virtual ~Processes() = default;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  // Replaces each number by its sum over the processes.
  virtual void sum(std::span<double> numbers) const = 0;
  // Sends to one process while it receives from another. Only those three take part.
  virtual Bytes exchange(int to, std::span<const std::byte> sent, int from) const = 0;
  virtual std::unique_ptr<SharedCholesky> make_cholesky(Index order) const = 0;

  double total(double own) const {
    sum({&own, 1});
    return own;
  }
  bool any(bool own) const { return total(own ? 1 : 0) > 0; }

  // Calls visit(to, from) for the other processes, around a ring. The senders' ranks rise from
  // this one's, and go on from zero.
  template <class Visit>
  void for_partners(const Visit& visit) const {
    for (int step = 1; step < size(); ++step)
      visit((rank() + size() - step) % size(), (rank() + step) % size());
  }

  // Replaces each item by its join over the processes, in the order of their ranks.
  template <class T, class Join>
  void fold(std::span<T> items, const Join& join) const {
    std::vector<T> later(items.size());
    int reach = 1;
    for (; reach < size() && rank() % (2 * reach) == 0; reach *= 2) {
      if (rank() + reach >= size()) continue;
      receive(exchange(kNobody, {}, rank() + reach), std::span(later));
      for (std::size_t i = 0; i < items.size(); ++i) items[i] = join(items[i], later[i]);
    }
    if (rank() > 0) {
      exchange(rank() - reach, std::as_bytes(items), kNobody);
      receive(exchange(kNobody, {}, rank() - reach), items);
    }
    while ((reach /= 2) > 0) {
      if (rank() + reach < size()) exchange(rank() + reach, std::as_bytes(items), kNobody);
    }
  }

  // For something that each process has worked out by itself, and that all must have alike.
  void check_alike(std::uint64_t own) const {
    const auto digits = static_cast<double>(own >> 32U);
    if (any(total(digits) != digits * size())) throw_out_of_step();
  }

  template <class T>
  static void receive(const Bytes& bytes, std::span<T> into) {
    static_assert(std::is_trivially_copyable_v<T>);
    if (bytes.size() != into.size_bytes()) throw_out_of_step();
    if (!bytes.empty()) std::memcpy(static_cast<void*>(into.data()), bytes.data(), bytes.size());
  }

 private:
  [[noreturn]] static void throw_out_of_step() {
    throw std::runtime_error("the processes have computed different numbers");
  }
};

}  // namespace denselp::parallel
