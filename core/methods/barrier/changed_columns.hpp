// The columns of V = B inverse(L') that are not those of B (newton_system.hpp), without the rows'
// scales.
//
// They may be as large as the matrix, so they are made a batch at a time, in L's order. A column
// has a *slot* from when the first earlier one is taken from it until its own batch ends. Each
// tree of the elimination is the work of one process: that which holds its root.
#pragma once

#include "core/matrix/column_reader.hpp"
#include "core/matrix/scaled_matrix.hpp"
#include "core/methods/barrier/dense_block.hpp"
#include "core/methods/barrier/elimination_order.hpp"

namespace denselp {

class ChangedColumns {
 public:
  // The order must have no core. Both must outlive this.
  ChangedColumns(const ScaledMatrix& kept, const EliminationOrder& order);

  // B's columns that they replace, by their numbers.
  const std::vector<Index>& columns() const { return columns_; }
  // For those entries of L, which stand as the order's do.
  void for_batches(std::span<const double> lower, const MoreColumns::Take& take);

 private:
  struct Batch {
    std::vector<Index> places;
    std::vector<Index> own_columns;  // those of B that it reads here, ascending
    std::vector<Index> fresh_slots;
  };

  bool has_entries(Index place) const;
  std::vector<Index> own_places() const;
  void plan_batches(const std::vector<Index>& places);
  void eliminate(const Batch& batch, std::span<const Entries> given, std::span<const double> lower,
                 Range rows);

  const ScaledMatrix& kept_;
  const EliminationOrder& order_;
  std::vector<Index> columns_;
  std::vector<Index> number_;  // by place, or -1
  std::vector<Index> slot_;    // likewise
  std::vector<Batch> batches_;
  ColumnReader reader_;
  Matrix foreign_;  // the columns of this process's trees that others hold
  parallel::DenseMatrix slots_;
};

}  // namespace denselp
