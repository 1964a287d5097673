// The matrix Q of an objective, of which text files give one triangle.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "core/model/quadratic.hpp"
#include "io/text/rowwise_matrix.hpp"

namespace denselp::io {

template <class Number>
class SymmetricMatrix {
 public:
  // To that place and to its mirror image. Entries for one place are added up.
  void add(Index i, Index j, Number value) {
    entries_.push_back({std::minmax(i, j), std::move(value)});
  }

  // Has no rows and no columns where every entry is zero.
  typename MatrixOf<Number>::Type finish(Index size) {
    if (entries_.empty()) return {};
    // In this order each column meets its rows ascending.
    std::ranges::stable_sort(entries_, {}, &Entry::pair);
    RowwiseMatrix<Number> both_triangles;
    for (const auto& [pair, value] : entries_) {
      both_triangles.add(pair.second, pair.first, value);
      if (pair.first != pair.second) both_triangles.add(pair.first, pair.second, value);
    }
    auto matrix = both_triangles.finish(size, size);
    if (matrix.nonzeros() == 0) return {};
    return matrix;
  }

 private:
  struct Entry {
    std::pair<Index, Index> pair;
    Number value;
  };
  std::vector<Entry> entries_;
};

// One triangle stands for the whole, so a difference by rounding is averaged first.
inline Matrix exactly_symmetric(const Matrix& q) {
  return q.nonzeros() == 0 || is_symmetric(q) ? q : symmetric_part<double>(q);
}

}  // namespace denselp::io
