// A factorisation of a basis's structural part.
//
// With S the basic columns and R the rows whose own variable is nonbasic, the basis is regular
// exactly when the kernel K = A[R, S] is. Sparse columns that have one entry left in K are peeled
// off in turn, and what remains, the nucleus N, gets a dense LU:
//
//     K = [ N  0 ]     with L lower triangular and sparse.
//         [ C  L ]
//
// So identity blocks cost nothing, and the work is 2/3 of the cube of the nucleus's order.
#pragma once

#include <span>
#include <vector>

#include "core/model/program.hpp"
#include "parallel/lu.hpp"

namespace denselp {

class BasisFactor {
 public:
  // Takes any choice of basic variables. Where they are dependent, too many or too few, columns
  // leave and rows enter until they form a basis, and `pinned` is changed to say so.
  BasisFactor(const ScaledMatrix& matrix, std::vector<Space>& pinned, double least_pivot,
              parallel::Checkpoint checkpoint);

  // To a matrix with the same entries and scales.
  void rebind(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint) {
    matrix_ = &matrix;
    checkpoint_ = std::move(checkpoint);
  }

  // Computes the floating coordinates of that space from the pinned ones, refined on residuals of
  // doubled precision.
  void complete(Space space, std::span<double> coordinates) const;

  const std::vector<Index>& basic_columns() const { return columns_; }

  // The T of `basic values = T nonbasic values`. Its rows are basic_columns() and then the given
  // basic rows of the matrix; its columns are the given variables.
  parallel::DenseMatrix tableau(std::span<const Index> basic_rows,
                                std::span<const Index> nonbasic) const;

 private:
  struct Entry {
    Index place;
    double value;
  };
  // For each column of K, its entries below the nucleus and off the diagonal; none if it is dense.
  struct SparseColumns {
    std::span<const Entry> operator[](Index place) const {
      return {entries.data() + start[place], entries.data() + start[place + 1]};
    }
    std::vector<Index> start{0};
    std::vector<Entry> entries;
  };

  bool factor(std::vector<Space>& pinned, double least_pivot);
  SparseColumns sparse_columns(const RowSelection& rows) const;
  void eliminate(const RowSelection& rows, const SparseColumns& sparse,
                 parallel::MatrixView b) const;
  void eliminate_dense_columns(const RowSelection& rows, parallel::MatrixView b) const;
  void solve_transposed(std::vector<double>& b) const;
  void complete_values(std::span<double> values) const;
  void complete_prices(std::span<double> prices) const;

  const ScaledMatrix* matrix_;
  parallel::Checkpoint checkpoint_;
  std::vector<Index> columns_;  // of K: the nucleus's sparse ones, its dense ones, then L's
  RowSelection rows_;           // of K
  Range dense_;                 // places of the dense columns
  parallel::Lu nucleus_;
  std::vector<double> diagonal_;  // of L
  SparseColumns sparse_;
};

}  // namespace denselp
