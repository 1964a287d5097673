#include "core/transform/presolve/counts.hpp"

#include <algorithm>

#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

NonzeroCounts::NonzeroCounts(const MatrixStorage& matrix)
    : matrix_(matrix),
      active_(matrix.columns() + matrix.rows(), true),
      key_(size()),
      mark_(size()),
      fingerprint_(size()),
      marks_(size()) {
  for (Index k = 0; k < size(); ++k) {
    key_[k] = parallel::scramble(k) | 1U;
    mark_[k] = (static_cast<std::uint64_t>(k) << 32U) + 1;
  }
  tally_all();
}

parallel::RowTallies NonzeroCounts::row_tallies() {
  const Index n = columns();
  return {key_.data() + n, mark_.data() + n, fingerprint_.data() + n, marks_.data() + n};
}

// Calls tally(k, rows) for each k below the count. Each thread adds to tallies of its own.
template <class Tally>
void NonzeroCounts::add_to_row_tallies(Index count, Index entries, const Tally& tally) {
  const Index m = matrix_.rows();
  const int parts = parallel::parts_for(entries - 2 * m);
  std::vector<std::vector<std::uint64_t>> sums(parts);
  parallel::for_parts(parts, [&](int part) {
    parallel::RowTallies rows = row_tallies();
    if (part > 0) {
      sums[part].resize(2 * m);
      rows.fingerprint = sums[part].data();
      rows.marks = sums[part].data() + m;
    }
    parallel::for_dealt_items(count, part, parts, [&](Index k) { tally(k, rows); });
  });
  parallel::for_ranges(m, 2 * Index{parts - 1}, [&](Range rows) {
    for (int part = 1; part < parts; ++part) {
      for (Index i = rows.begin; i < rows.end; ++i) {
        fingerprint_[columns() + i] += sums[part][i];
        marks_[columns() + i] += sums[part][m + i];
      }
    }
  });
  parallel::count_work(entries);
}

void NonzeroCounts::tally_all() {
  add_to_row_tallies(columns(), matrix_.stored(), [&](Index j, parallel::RowTallies rows) {
    const parallel::Tally tally =
        parallel::tally_column(matrix_.column(j), key_[j], mark_[j], rows);
    fingerprint_[j] = tally.fingerprint;
    marks_[j] = tally.marks;
  });
}

void NonzeroCounts::remove(Index k) {
  active_[k] = false;
  removed_.push_back(k);
}

void NonzeroCounts::update() {
  Index entries = 0;
  for (const Index k : removed_) entries += k < columns() ? matrix_.column(k).size : 0;
  if (entries > 0) {
    add_to_row_tallies(std::ssize(removed_), entries, [&](Index at, parallel::RowTallies rows) {
      if (const Index j = removed_[at]; j < columns())
        parallel::tally_column(matrix_.column(j), 0 - key_[j], 0 - mark_[j], rows);
    });
  }
  std::vector<Index> rows;
  for (const Index k : removed_) {
    if (k >= columns() && count(k) > 0) rows.push_back(k - columns());
  }
  if (!rows.empty()) take_out_rows(rows);
  removed_.clear();
}

void NonzeroCounts::take_out_rows(const std::vector<Index>& rows) {
  const Index n = columns();
  std::vector<bool> goes(matrix_.rows());
  for (const Index i : rows) goes[i] = true;
  std::vector<Index> sorted = rows;
  std::ranges::sort(sorted);
  const int parts = parallel::parts_for(std::min(matrix_.stored(), n * std::ssize(rows)));
  parallel::for_parts(parts, [&](int part) {
    parallel::for_dealt_items(n, part, parts, [&](Index j) {
      if (!active_[j]) return;
      parallel::Tally gone;
      const auto take_out = [&](Index i, double value) {
        gone.fingerprint += parallel::folded_bits(value) * key_[n + i];
        gone.marks += value != 0 ? mark_[n + i] : 0;
      };
      const Entries column = matrix_.column(j);
      if (column.dense()) {
        for (const Index i : sorted) take_out(i, column.values[i]);
      } else {
        column.for_nonzeros([&](Index i, double value) {
          if (goes[i]) take_out(i, value);
        });
      }
      fingerprint_[j] -= gone.fingerprint;
      marks_[j] -= gone.marks;
    });
  });
  parallel::count_work(matrix_.stored());
}

}  // namespace denselp
