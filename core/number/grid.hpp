// A full matrix of big numbers, stored by rows.
#pragma once

#include <span>
#include <vector>

#include "core/number/rational.hpp"
#include "denselp/matrix.hpp"
#include "parallel/runtime/memory.hpp"

namespace denselp {

// With the heap's own share.
inline Index bytes_of(const Integer& x) {
  return 8 * (4 + static_cast<Index>(mpz_size(x.get_mpz_t())));
}
inline Index bytes_of(const Rational& x) {
  return bytes_of(x.numerator()) + bytes_of(x.denominator());
}

template <class Number>
class Grid {
 public:
  Grid() = default;
  Grid(Index rows, Index columns) : rows_(rows), columns_(columns) {  // of zeros
    parallel::require_memory(3.0 * sizeof(Number) * static_cast<double>(rows) *
                             static_cast<double>(columns));
    entries_.resize(rows * columns);
  }

  Index rows() const { return rows_; }
  Index columns() const { return columns_; }
  Number& operator()(Index i, Index j) { return entries_[i * columns_ + j]; }
  const Number& operator()(Index i, Index j) const { return entries_[i * columns_ + j]; }
  std::span<Number> row(Index i) { return std::span(entries_).subspan(i * columns_, columns_); }
  std::span<const Number> row(Index i) const {
    return std::span(entries_).subspan(i * columns_, columns_);
  }
  bool operator==(const Grid&) const = default;

 private:
  Index rows_ = 0;
  Index columns_ = 0;
  std::vector<Number> entries_;
};

template <class Number, class Entry>
Grid<Number> grid_of(Index rows, Index columns, const Entry& entry) {
  Grid<Number> grid(rows, columns);
  for (Index i = 0; i < rows; ++i) {
    Index bytes = 0;
    for (Index j = 0; j < columns; ++j) bytes += bytes_of(grid(i, j) = entry(i, j));
    parallel::require_growth(bytes);
  }
  return grid;
}

using IntegerMatrix = Grid<Integer>;
using RationalMatrix = Grid<Rational>;

}  // namespace denselp
