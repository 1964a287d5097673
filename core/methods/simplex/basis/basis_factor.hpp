// A factorisation of a basis's structural part.
//
// With S the basic columns and R the rows whose own variable is nonbasic, the basis is nonsingular
// exactly when the kernel K = A[R, S] is. Its sparse columns are eliminated for as long as they
// stay sparse (parallel/sparse/markowitz.hpp), and what remains, the core C, gets a dense LU:
//
//     K = [ L1  0 ] [ U1  U2 ]     with L and U1 sparse, and U2 dense above the dense columns.
//         [ L2  I ] [ 0   C  ]
//
// So identity blocks cost nothing, and a dense basis takes 2/3 of the cube of its order. A *place*
// numbers a row and a column of K in this order.
#pragma once

#include <span>
#include <vector>

#include "core/matrix/gathering.hpp"
#include "core/program/program.hpp"
#include "parallel/dense/lu.hpp"
#include "parallel/sparse/markowitz.hpp"

namespace denselp {

class BasisFactor {
 public:
  // Takes any choice of basic variables. Where they are linearly dependent, too many or too few,
  // columns leave and rows enter until they form a basis, and `roles` is changed to say so.
  BasisFactor(const ScaledMatrix& matrix, std::vector<Role>& roles, double least_pivot,
              parallel::Checkpoint checkpoint);

  // S and R, by place.
  const std::vector<Index>& basic_columns() const { return columns_; }
  const RowSelection& tight_rows() const { return rows_; }
  Index order() const { return rows_.size(); }
  Index core_order() const { return core_.size(); }
  Index sparse_entries() const { return lower_.nonzeros() + upper_rows_.nonzeros(); }

  // B = inverse(K) B, and b = inverse(K') b.
  void solve(parallel::MatrixView b) const;
  void solve_transposed(double* b) const;

  // Computes the dependent coordinates of that space from the independent ones, refined on
  // residuals of that precision. Returns its work, in the unit of core/control/work.hpp.
  double solve_dependent(Space space, std::span<double> coordinates,
                         Precision precision = Precision::doubled) const;

  // The T of `basic values = T nonbasic values`, in the rows and columns of those variables.
  parallel::DenseMatrix tableau(std::span<const VariableIndex> basic,
                                std::span<const VariableIndex> nonbasic) const;

  double work_of_factoring() const;
  double work_of_block(Index rows, Index columns) const;  // of the tableau

 private:
  Range core_places() const { return {std::ssize(diagonal_), order()}; }

  bool factor(std::vector<Role>& roles, double least_pivot);
  parallel::SparseElimination eliminate_sparse_columns(const Excerpt& kernel,
                                                       const std::vector<Role>& roles,
                                                       double least_pivot);
  parallel::DenseMatrix gather_core(const Excerpt& kernel,
                                    const parallel::SparseElimination& sparse);
  template <class Columns>
  void solve_lower(Columns& x) const;
  template <class Columns>
  void solve_upper(Columns& x) const;
  void subtract_basic_columns(const RowSelection& rows, parallel::MatrixView b) const;
  void subtract_by_blocks(const Excerpt& basic, const RowSelection& rows,
                          std::span<const Index> places, parallel::MatrixView b) const;
  double solve_values(std::span<double> values, Precision precision) const;
  double solve_prices(std::span<double> prices, Precision precision) const;

  const ScaledMatrix& matrix_;
  parallel::Checkpoint checkpoint_;
  std::vector<Index> columns_;  // the sparse pivots', the core's sparse ones, then the dense ones
  RowSelection rows_;
  Range dense_;                           // places of the dense columns
  std::vector<double> diagonal_;          // of U1
  parallel::CompressedLines lower_;       // by columns
  parallel::CompressedLines lower_rows_;  // so that a transposed solve skips its zeros too
  parallel::CompressedLines upper_rows_;  // U1 and U2's sparse columns, off the diagonal
  parallel::CompressedLines upper_columns_;
  parallel::DenseMatrix dense_upper_;
  parallel::Lu core_;
};

}  // namespace denselp
