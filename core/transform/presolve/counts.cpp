#include "core/transform/presolve/counts.hpp"

#include <algorithm>

#include "core/matrix/column_pass.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

NonzeroCounts::NonzeroCounts(const Matrix& matrix)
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
  tally_columns(Every(), true);
  share_columns_tallies();
}

// Adds those columns to the rows' tallies, or takes them out.
template <class Wanted>
void NonzeroCounts::tally_columns(const Wanted& wanted, bool adds) {
  const Index n = columns();
  const Index m = matrix_.rows();
  const auto tally = [&](Index j, Entries column, std::uint64_t* sums) {
    const parallel::Tally own =
        parallel::tally_column(column, adds ? key_[j] : 0 - key_[j], adds ? mark_[j] : 0 - mark_[j],
                               {key_.data() + n, mark_.data() + n, sums, sums + m});
    if (adds) fingerprint_[j] = own.fingerprint, marks_[j] = own.marks;
  };
  const auto sums = ColumnPass(matrix_, wanted).template fold<std::uint64_t>(2 * m, tally);
  for (Index i = 0; i < m; ++i) {
    fingerprint_[n + i] += sums[i];
    marks_[n + i] += sums[m + i];
  }
}

void NonzeroCounts::share_columns_tallies() {
  share_by_column(matrix_.storage(), std::span(fingerprint_));
  share_by_column(matrix_.storage(), std::span(marks_));
}

void NonzeroCounts::remove(Index k) {
  active_[k] = false;
  removed_.push_back(k);
}

void NonzeroCounts::update() {
  if (removed_.empty()) return;
  std::vector<bool> goes(columns());
  std::vector<Index> rows;
  for (const Index k : removed_) {
    if (k < columns()) goes[k] = true;
  }
  if (std::ranges::min(removed_) < columns())
    tally_columns([&](Index j) { return bool{goes[j]}; }, false);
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
  const auto is_left = [&](Index j) { return is_active(j); };
  ColumnPass(matrix_, is_left).for_own([&](Index j, Entries column) {
    parallel::Tally gone;
    const auto take_out = [&](Index i, double value) {
      gone.fingerprint += parallel::folded_bits(value) * key_[n + i];
      gone.marks += value != 0 ? mark_[n + i] : 0;
    };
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
  share_columns_tallies();
}

}  // namespace denselp
