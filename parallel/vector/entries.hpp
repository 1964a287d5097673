// A borrowed column, dense or sparse: entry i lies in row i, or in row at[i] where `at` is not
// null.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>

#include "parallel/runtime/index.hpp"

namespace denselp::parallel {

struct Entries {
  const double* values = nullptr;
  const std::int32_t* at = nullptr;  // ascending
  Index size = 0;

  bool dense() const { return at == nullptr; }
  Index row(Index i) const { return dense() ? i : at[i]; }

  // The entries in those rows. A dense column's are then counted from rows.begin.
  Entries within(Range rows) const {
    if (dense()) return {values + rows.begin, nullptr, rows.size()};
    const std::int32_t* const first = std::lower_bound(at, at + size, rows.begin);
    return {values + (first - at), first, std::lower_bound(first, at + size, rows.end) - first};
  }

  template <class Visit>
  void for_nonzeros(const Visit& visit) const {
    for (Index i = 0; i < size; ++i) {
      if (values[i] != 0) visit(row(i), values[i]);
    }
  }

  // Calls visit(piece, first) for pieces that hold each entry once, in order. A dense block gives a
  // sparse column a long run of consecutive rows. That is a dense piece, whose rows are counted
  // from `first`, so it needs no index. Otherwise `first` is zero.
  template <class Visit>
  [[gnu::always_inline]] void for_pieces(const Visit& visit) const {
    assert(dense() || std::is_sorted(at, at + size));
    for (Index done = 0; done < size;) {
      const Range run = dense() ? Range{0, size} : next_run(done);
      if (run.begin > done) visit(Entries{values + done, at + done, run.begin - done}, Index{0});
      if (run.size() > 0) visit(Entries{values + run.begin, nullptr, run.size()}, row(run.begin));
      done = run.end;
    }
  }

 private:
  // Empty and at the end where there is none. Since rows ascend, a run is known by its ends.
  Range next_run(Index from) const {
    constexpr Index kShortest = 16;
    const auto is_run = [&](Index first, Index last) {
      return at[last] - at[first] == last - first;
    };
    Range run{from, from + kShortest};
    while (run.end <= size && !is_run(run.begin, run.end - 1)) run = {run.end, run.end + kShortest};
    if (run.end > size) return {size, size};
    while (run.begin > from && is_run(run.begin - 1, run.begin)) --run.begin;
    if (is_run(run.begin, size - 1)) return {run.begin, size};
    for (Index beyond = size - 1; run.end < beyond;) {
      const Index middle = (run.end + beyond) / 2;
      is_run(run.begin, middle) ? run.end = middle + 1 : beyond = middle;
    }
    return run;
  }
};

}  // namespace denselp::parallel
