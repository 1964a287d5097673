#include "parallel/transpose.hpp"

#include <algorithm>

#include "parallel/threads.hpp"

namespace denselp::parallel {

void transpose(ConstMatrixView from, MatrixView to) {
  constexpr Index kTile = 32;
  for_ranges(to.columns, to.rows, [&](Range columns) {
    for (Index left = columns.begin; left < columns.end; left += kTile) {
      const Index right = std::min(left + kTile, columns.end);
      for (Index top = 0; top < to.rows; top += kTile) {
        const Index bottom = std::min(top + kTile, to.rows);
        for (Index j = left; j < right; ++j) {
          for (Index i = top; i < bottom; ++i) to(i, j) = from(j, i);
        }
      }
    }
  });
}

}  // namespace denselp::parallel
