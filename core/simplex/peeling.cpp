#include "core/simplex/peeling.hpp"

#include <cmath>
#include <numeric>

namespace denselp {

std::vector<Peeled> peel_singletons(const ScaledMatrix& matrix, const std::vector<Index>& columns,
                                    std::vector<bool>& row_is_open, double least_pivot) {
  const auto for_open_entries = [&](const auto& visit) {
    for (Index c = 0; c < std::ssize(columns); ++c) {
      if (matrix.is_dense(columns[c])) continue;
      matrix.for_nonzeros(columns[c], [&](Index i, double /*value*/) {
        if (row_is_open[i]) visit(i, c);
      });
    }
  };
  std::vector<Index> entries_left(columns.size());
  std::vector<Index> row_start(matrix.rows() + 1);
  for_open_entries([&](Index i, Index c) { ++entries_left[c], ++row_start[i]; });
  std::partial_sum(row_start.begin(), row_start.end(), row_start.begin());
  std::vector<Index> in_row(row_start.back());
  for_open_entries([&](Index i, Index c) { in_row[--row_start[i]] = c; });

  std::vector<Index> singletons;
  for (Index c = 0; c < std::ssize(columns); ++c) {
    if (entries_left[c] == 1) singletons.push_back(c);
  }
  std::vector<Peeled> peeled;
  for (std::size_t next = 0; next < singletons.size(); ++next) {
    Peeled last{-1, columns[singletons[next]], 0};
    matrix.for_nonzeros(last.column, [&](Index i, double value) {
      if (row_is_open[i]) last = {i, last.column, value};
    });
    if (std::abs(last.pivot) < least_pivot) continue;
    peeled.push_back(last);
    row_is_open[last.row] = false;
    for (Index e = row_start[last.row]; e < row_start[last.row + 1]; ++e) {
      if (--entries_left[in_row[e]] == 1) singletons.push_back(in_row[e]);
    }
  }
  return peeled;
}

}  // namespace denselp
