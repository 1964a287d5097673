// The entries behind a Matrix: dense columns side by side in one aligned panel or in the caller's
// arrays, and the others compressed, with ascending rows and no zeros.
#pragma once

#include <atomic>
#include <cassert>
#include <cstdint>
#include <memory>
#include <vector>

#include "denselp/matrix.hpp"
#include "parallel/dense/dense_matrix.hpp"
#include "parallel/vector/entries.hpp"

namespace denselp {

using parallel::Entries;
using parallel::Range;

// Rows are stored in 32 bits, and rows plus columns must fit too.
inline constexpr Index kLargestDimension = 1'000'000'000;

class MatrixLayout;

class MatrixStorage {
 public:
  // Room for columns with these counts of nonzeros; each is then given through a ColumnWriter.
  // Not so a dense one that has a place among the borrowed. It is read there, and must outlive the
  // matrix and all that is made from it.
  MatrixStorage(Index rows, const std::vector<Index>& nonzeros,
                std::span<const double* const> borrowed = {});
  // Those columns of another matrix, whose panel it shares.
  MatrixStorage(const MatrixStorage& source, const std::vector<Index>& columns);
  // Of a distributed matrix, whose layout holds the entries; see layout.hpp.
  MatrixStorage(Index rows, Index columns, Index nonzeros,
                std::shared_ptr<const MatrixLayout> layout);
  // Keeps the matrix as the panel, without a copy, where most of its columns are dense.
  static Matrix adopt(parallel::DenseMatrix matrix);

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

  Index rows() const { return rows_; }
  Index columns() const { return std::ssize(dense_); }
  Index nonzeros() const { return nonzeros_; }
  // The numbers that one pass over the matrix reads.
  Index stored() const {
    return distributed_layout_ ? nonzeros_ : rows_ * dense_columns_ + start_.back();
  }

  const MatrixLayout* distributed_layout() const { return distributed_layout_.get(); }  // or null

  // So that a series of solves reads the entries for it once. What is borrowed may change.
  bool is_known_finite() const { return std::atomic_ref(is_known_finite_); }
  void note_finite() const { std::atomic_ref(is_known_finite_).store(!borrows_); }

  Entries column(Index j) const {
    assert(!distributed_layout_);
    if (dense_[j] != nullptr) return {dense_[j], nullptr, rows_};
    return {&values_[start_[j]], &at_[start_[j]], start_[j + 1] - start_[j]};
  }

 private:
  MatrixStorage() = default;
  void lay_out(Index rows, const std::vector<Index>& nonzeros);

  Index rows_ = 0;
  Index nonzeros_ = 0;
  std::vector<const double*> dense_;  // by column; null for a compressed one
  std::vector<std::int32_t> counts_;  // of each column's nonzeros
  Index dense_columns_ = 0;
  std::shared_ptr<parallel::DenseMatrix> panel_;
  bool borrows_ = false;
  std::vector<Index> start_;
  parallel::Buffer<std::int32_t> at_;
  parallel::Buffer<double> values_;
  std::shared_ptr<const MatrixLayout> distributed_layout_;
  mutable bool is_known_finite_ = false;
};

// Throws std::invalid_argument for a negative dimension or one above kLargestDimension.
void check_shape(Index rows, Index columns);

}  // namespace denselp
