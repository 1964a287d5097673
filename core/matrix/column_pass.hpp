// One pass over the columns of a plain or a distributed matrix, on all threads and processes.
//
// A process cuts its columns into *shards* with equal shares of the entries, and shard p is always
// thread p's (after PDLP's Sharder). That thread also touched those pages first, so they lie on its
// socket. What the shards find is joined in their order, and then in the order of the ranks.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

struct Every {
  bool operator()(Index /*line*/) const { return true; }
};

struct PassCost {
  Index of_an_entry = 1;  // in entries that a product reads
  Index of_a_shard = 0;   // the length of the sums that each needs for itself
};

// Cuts those k into ranges with equal shares of the entries of the columns column_of(k), which is
// negative where there is none.
template <class ColumnOf>
std::vector<Range> shards_of(const MatrixStorage& a, Range items, const ColumnOf& column_of,
                             PassCost cost = {}) {
  constexpr Index kOverhead = 8;
  const auto work = [&](Index k) {
    const Index j = column_of(k);
    return j < 0 ? 0 : a.stored(j) + kOverhead;
  };
  std::vector<Range> shards{items};
  if (parallel::threads() == 1 ||
      (a.stored() + kOverhead * items.size()) * cost.of_an_entry < 2 * parallel::kWorkPerTeamPart)
    return shards;
  Index total = 0;
  for (Index k = items.begin; k < items.end; ++k) total += work(k);
  const Index parts = std::min<Index>(parallel::parts_for(total * cost.of_an_entry),
                                      1 + total / (8 * cost.of_a_shard + 1));
  for (Index k = items.begin, done = 0; k < items.end && std::ssize(shards) < parts; ++k) {
    done += work(k);
    if (done * parts < total * std::ssize(shards)) continue;
    shards.back().end = k + 1;
    shards.push_back({k + 1, items.end});
  }
  return shards;
}

// Each process has set the entries of its own columns, and gets the others'.
template <class T>
void share_by_column(const MatrixStorage& a, std::span<T> by_column, Index for_each = 1) {
  if (a.processes() == nullptr) return;
  const auto part = [&](Range columns) {
    return by_column.subspan(for_each * columns.begin, for_each * columns.size());
  };
  a.processes()->for_partners([&](int to, int from) {
    parallel::Processes::receive(
        a.processes()->exchange(to, std::as_bytes(part(a.own_columns())), from),
        part(a.columns_of(from)));
  });
}

// For a process's work on its own columns. That differs from the others', so it must not meet them.
inline parallel::Checkpoint on_own_columns(const Matrix& a, parallel::Checkpoint checkpoint) {
  return processes_of(a) == nullptr ? std::move(checkpoint) : [] {};
}

// Over the columns j for which wanted(j) holds. Each function polls the ambient checkpoint.
template <class Wanted = Every>
class ColumnPass {
 public:
  explicit ColumnPass(const Matrix& a, Wanted wanted = {}, Index work_of_an_entry = 1)
      : a_(a.storage()), wanted_(std::move(wanted)), work_of_an_entry_(work_of_an_entry) {}

  // Calls visit(j, entries) for those that this process holds.
  template <class Visit>
  void for_own(const Visit& visit) const {
    run(shards(0), [&](int /*part*/, Index j) { visit(j, a_.column(j)); });
  }

  // By column: value(j, entries), or the type's zero.
  template <class Value>
  auto map(const Value& value) const {
    std::vector<decltype(value(Index(), Entries()))> values(a_.columns());
    for_own([&](Index j, Entries column) { values[j] = value(j, column); });
    share_by_column(a_, std::span(values));
    return values;
  }

  // Calls visit(j, entries, totals) with an array of that length, and joins the arrays.
  template <class T, class Visit, class Join = std::plus<>>
  std::vector<T> fold(Index length, const Visit& visit, const Join& join = {},
                      const T& neutral = {}) const {
    const std::vector<Range> own = shards(length);
    std::vector<std::vector<T>> totals(own.size());
    parallel::for_parts(static_cast<int>(own.size()),
                        [&](int part) { totals[part].assign(length, neutral); });
    run(own, [&](int part, Index j) { visit(j, a_.column(j), totals[part].data()); });
    parallel::for_ranges(length, std::ssize(own) - 1, [&](Range range) {
      for (const std::vector<T>& later : std::span(totals).subspan(1)) {
        for (Index i = range.begin; i < range.end; ++i) totals[0][i] = join(totals[0][i], later[i]);
      }
    });
    if (a_.processes() != nullptr) a_.processes()->fold(std::span(totals[0]), join);
    return std::move(totals[0]);
  }

 private:
  std::vector<Range> shards(Index length) const {
    return shards_of(a_, a_.own_columns(), [&](Index j) { return wanted_(j) ? j : -1; },
                     {work_of_an_entry_, length});
  }

  template <class Visit>
  void run(const std::vector<Range>& own, const Visit& visit) const {
    parallel::for_parts(static_cast<int>(own.size()), [&](int part) {
      for (Index j = own[part].begin; j < own[part].end; ++j) {
        if (wanted_(j)) visit(part, j);
      }
    });
    parallel::count_work(a_.stored());
  }

  const MatrixStorage& a_;
  Wanted wanted_;
  Index work_of_an_entry_;
};

// A number for each column, of which few may be asked for. Only a plain matrix can wait until then.
class ColumnFacts {
 public:
  ColumnFacts(const Matrix& a, std::function<double(Index, Entries)> fact)
      : a_(a.storage()), fact_(std::move(fact)) {
    if (!a_.is_plain()) all_ = ColumnPass(a).map(fact_);
  }
  double operator[](Index j) const { return a_.is_plain() ? fact_(j, a_.column(j)) : all_[j]; }

 private:
  const MatrixStorage& a_;
  std::function<double(Index, Entries)> fact_;
  std::vector<double> all_;
};

}  // namespace denselp
