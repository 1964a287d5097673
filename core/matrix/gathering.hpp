// Plain matrices of another's entries, for work that needs a few of them in any order: the kernel
// of a basis, a working set's block, or short lines. A plain matrix serves as it is, at no cost.
#pragma once

#include <vector>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/rearranging.hpp"

namespace denselp {

// All of it, in every process.
Matrix gathered(const Matrix& a);
// Whether that takes little of a process's memory.
inline bool can_gather(const Matrix& a) {
  return a.storage().is_plain() || a.storage().stored() <= 25'000'000;
}

// Of the same shape, with the entries where those rows and columns meet, and none elsewhere. The
// indices ascend. Each process may ask for columns of its own choice.
Matrix fetched(const Matrix& a, const std::vector<Index>& rows, const std::vector<Index>& columns);

// Of the same shape, with those entries at least.
template <class WantsRow, class WantsColumn>
Matrix at_hand(const Matrix& a, const WantsRow& wants_row, const WantsColumn& wants_column) {
  return a.storage().is_plain() ? a
                                : fetched(a, indices_where(a.rows(), wants_row),
                                          indices_where(a.columns(), wants_column));
}

// The same with its scales. The whole must outlive it.
class Excerpt {
 public:
  template <std::predicate<Index> WantsRow, std::predicate<Index> WantsColumn>
  Excerpt(const ScaledMatrix& whole, const WantsRow& wants_row, const WantsColumn& wants_column)
      : whole_(whole), entries_(at_hand(whole.unscaled, wants_row, wants_column)) {}
  // For those columns, which may be in any order.
  Excerpt(const ScaledMatrix& whole, const RowSelection& rows, std::span<const Index> columns);

  template <class Visit>
  void for_nonzeros(Index column, const Visit& visit) const {
    entries_.storage().column(column).for_nonzeros([&](Index i, double value) {
      visit(i, whole_.row_scale[i] * value * whole_.column_scale[column]);
    });
  }
  // Writes a column's entries in the rows at those places to out[0], out[1], ...
  void gather(const RowSelection& selection, Range places, Index column, double* out) const;

 private:
  const ScaledMatrix& whole_;
  Matrix entries_;
};

// Sends a plain matrix to one process, and returns that which another has sent.
Matrix exchanged(const parallel::Processes& processes, int to, const Matrix& sent, int from);

}  // namespace denselp
