// The one owner of a Matrix's entries. A matrix is of one of three kinds:
//
//   plain         Dense columns lie side by side in an aligned panel, and the others are
//                 compressed, with ascending rows and no zeros. Any may lie in another's arrays.
//   distributed   Each of several processes holds a range of the columns. All of them run the same
//                 code on the same vectors, and every operation on the matrix is collective.
//   turned        The transpose of a plain matrix, which is read where that one lies.
//
// Every kind knows each column's count of nonzeros. Code that should work on all kinds keeps to
// products.hpp, column_pass.hpp, column_reader.hpp and rearranging.hpp.
#pragma once

#include <atomic>
#include <cassert>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "denselp/matrix.hpp"
#include "parallel/dense/dense_matrix.hpp"
#include "parallel/mpi/processes.hpp"
#include "parallel/vector/entries.hpp"

namespace denselp {

using parallel::Entries;
using parallel::Range;

// Rows are stored in 32 bits, and rows plus columns must fit too.
inline constexpr Index kLargestDimension = 1'000'000'000;

// From a third full, vector loops over the zeros beat indexed loops around them. Singletons stay
// sparse however short the column, so that the factorisation finds them.
inline bool is_stored_dense(Index nonzeros, Index rows) {
  return nonzeros > 1 && 3 * nonzeros >= rows;
}

// Columns that a new matrix reads where they lie. Each must be dense or not as its count says.
struct Loans {
  std::vector<Entries> columns;  // by column, with null values for one that is not lent; or empty
  // Without one they are the caller's, and must outlive the matrix and all that is made from it.
  const MatrixStorage* lender = nullptr;
};

class MatrixStorage {
 public:
  // Room for columns with these counts of nonzeros. Each that is not lent is then given through a
  // ColumnWriter.
  MatrixStorage(Index rows, const std::vector<Index>& nonzeros, Loans loans = {});

  // Keeps the matrix as the panel, without a copy, where most of its columns are dense.
  static Matrix adopt(parallel::DenseMatrix matrix);
  // Collective: the processes' plain matrices side by side, in the order of their ranks.
  static Matrix distributed(const parallel::Processes& processes, Matrix own);
  // The transpose of a plain matrix whose rows have these counts of nonzeros.
  static Matrix turned(Matrix plain, const std::vector<Index>& nonzeros);

  // Takes one column's nonzeros in ascending rows. Different columns may be written side by side.
  class ColumnWriter {
   public:
    void add(Index row, double value) {
      if (at_ == nullptr) {
        values_[row] = value;
      } else {
        *at_++ = static_cast<std::int32_t>(row);
        *values_++ = value;
      }
    }

   private:
    friend MatrixStorage;
    ColumnWriter(double* values, std::int32_t* at) : values_(values), at_(at) {}
    double* values_;
    std::int32_t* at_;
  };
  ColumnWriter write(Index column);
  // For a column that was written from some row to the last, and then from the first.
  void rotate_into_order(Index column);

  Index rows() const { return rows_; }
  Index columns() const { return std::ssize(counts_); }
  Index nonzeros() const { return nonzeros_; }
  Index nonzeros(Index j) const { return counts_[j]; }
  bool is_dense(Index j) const { return is_stored_dense(counts_[j], rows_); }
  // The numbers that a pass reads, of the matrix and of one column.
  Index stored() const { return stored_; }
  Index stored(Index j) const { return is_dense(j) ? rows_ : counts_[j]; }

  bool is_plain() const { return !base_; }
  const parallel::Processes* processes() const { return processes_; }  // null unless distributed
  bool is_turned() const { return base_ && processes_ == nullptr; }
  // The plain matrix that it is turned from, or that this process holds of it.
  const Matrix& base() const { return base_.value(); }
  Range own_columns() const {
    return processes_ ? columns_of(processes_->rank()) : Range{0, columns()};
  }
  Range columns_of(int rank) const { return {first_columns_[rank], first_columns_[rank + 1]}; }

  // Throws std::logic_error for one that is held elsewhere, or is turned.
  Entries column(Index j) const {
    if (held_[j].values == nullptr) refuse_column();
    return held_[j];
  }

  // So that a series of solves reads the entries for it once. What is borrowed may change.
  bool is_known_finite() const { return std::atomic_ref(is_known_finite_); }
  void note_finite() const { std::atomic_ref(is_known_finite_).store(!borrows_); }

 private:
  struct Arrays {
    parallel::DenseMatrix panel;
    parallel::Buffer<std::int32_t> at;
    parallel::Buffer<double> values;
  };

  MatrixStorage() = default;
  void count(Index rows, const std::vector<Index>& nonzeros);
  Arrays& lay_out_compressed_columns();
  [[noreturn]] static void refuse_column();

  Index rows_ = 0;
  Index nonzeros_ = 0;
  Index stored_ = 0;
  std::vector<std::int32_t> counts_;
  std::vector<Entries> held_;
  std::vector<std::shared_ptr<const Arrays>> arrays_;  // in which they lie
  bool borrows_ = false;                               // from the caller
  std::optional<Matrix> base_;
  const parallel::Processes* processes_ = nullptr;
  std::vector<Index> first_columns_;  // by rank, and then the end
  mutable bool is_known_finite_ = false;
};

inline const parallel::Processes* processes_of(const Matrix& a) { return a.storage().processes(); }

// Throws std::invalid_argument for a negative dimension or one above kLargestDimension.
void check_shape(Index rows, Index columns);

}  // namespace denselp
