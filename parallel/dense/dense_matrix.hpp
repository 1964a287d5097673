// Column-major matrices. An owning matrix starts each column on a cache line and pads strides that
// are multiples of 512 bytes, so that the entries of a row do not evict each other.
#pragma once

#include <type_traits>
#include <vector>

#include "parallel/runtime/index.hpp"
#include "parallel/runtime/memory.hpp"

namespace denselp::parallel {

template <class T>
struct View {
  T* data = nullptr;
  Index rows = 0;
  Index columns = 0;
  Index stride = 1;

  T* column(Index j) const { return data + j * stride; }
  T& operator()(Index i, Index j) const { return data[i + j * stride]; }
  View block(Range r, Range c) const {
    return {column(c.begin) + r.begin, r.size(), c.size(), stride};
  }
  View row_range(Range r) const { return block(r, {0, columns}); }
  View column_range(Range c) const { return block({0, rows}, c); }
  operator View<const T>() const
    requires(!std::is_const_v<T>)
  {
    return {data, rows, columns, stride};
  }
};

using MatrixView = View<double>;
using ConstMatrixView = View<const double>;

template <class T>
View<T> as_column(T* data, Index size) {
  return {data, size, 1, size > 0 ? size : 1};
}

// A Buffer for numbers that have to be constructed, such as fractions.
template <class T>
struct Objects : std::vector<T> {
  Objects() = default;
  Objects(Index count, Index times) {
    require_memory(3.0 * sizeof(T) * static_cast<double>(count) * static_cast<double>(times));
    this->resize(count * times);
  }
};

template <class T>
class Dense {
 public:
  Dense() = default;
  Dense(Index rows, Index columns)  // of zeros
      : rows_(rows), columns_(columns), stride_(stride_for(rows)), storage_(stride_, columns) {}
  Dense(Index rows, Index columns, Contents contents)
    requires std::is_arithmetic_v<T>
      : rows_(rows),
        columns_(columns),
        stride_(stride_for(rows)),
        storage_(stride_, columns, contents) {}

  Index rows() const { return rows_; }
  Index columns() const { return columns_; }
  T* column(Index j) { return storage_.data() + j * stride_; }
  const T* column(Index j) const { return storage_.data() + j * stride_; }
  T& operator()(Index i, Index j) { return column(j)[i]; }
  const T& operator()(Index i, Index j) const { return column(j)[i]; }
  View<T> view() { return {storage_.data(), rows_, columns_, stride_}; }
  View<const T> view() const { return {storage_.data(), rows_, columns_, stride_}; }

  // Forgets the trailing rows and columns, and keeps their storage.
  void shrink(Index rows, Index columns) {
    rows_ = rows;
    columns_ = columns;
  }

 private:
  static Index stride_for(Index rows) {
    constexpr Index kLine = 64 / sizeof(T);
    if (rows < kLine) return rows > 0 ? rows : 1;
    const Index lines = round_up(rows, kLine) / kLine;
    return kLine * (lines % 8 == 0 ? lines + 1 : lines);
  }

  Index rows_ = 0;
  Index columns_ = 0;
  Index stride_ = 1;
  std::conditional_t<std::is_arithmetic_v<T>, Buffer<T>, Objects<T>> storage_;
};

using DenseMatrix = Dense<double>;

}  // namespace denselp::parallel
