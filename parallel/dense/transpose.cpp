#include "parallel/dense/transpose.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {

namespace {

constexpr Index kHeight = 256;  // of a tile's reads
constexpr Index kWidth = 8;     // one cache line of its writes

// Column i of the result is row row_of(i), for those i.
template <class RowOf>
void transpose_strip(std::span<const double* const> columns, Range strip, const RowOf& row_of,
                     MatrixView to) {
  for (Index left = 0; left < to.rows; left += kWidth) {
    const auto tile = columns.subspan(left, std::min(kWidth, to.rows - left));
    if (std::ssize(tile) == kWidth && std::ranges::count(tile, nullptr) == 0) {
      std::array<const double*, kWidth> from;
      std::ranges::copy(tile, from.begin());
      for (Index i = strip.begin; i < strip.end; ++i) {
        const Index row = row_of(i);
        for (Index c = 0; c < kWidth; ++c) to(left + c, i) = from[c][row];
      }
      continue;
    }
    for (Index c = 0; c < std::ssize(tile); ++c) {
      for (Index i = strip.begin; tile[c] != nullptr && i < strip.end; ++i)
        to(left + c, i) = tile[c][row_of(i)];
    }
  }
}

}  // namespace

void transpose(std::span<const double* const> columns, MatrixView to) {
  for_ranges(to.columns, to.rows, [&](Range share) {
    for (Index top = share.begin; top < share.end; top += kHeight)
      transpose_strip(columns, {top, std::min(top + kHeight, share.end)}, std::identity(), to);
  });
}

void transpose_rows(std::span<const double* const> columns, std::span<const Index> rows,
                    MatrixView to) {
  for (Index top = 0; top < to.columns; top += kHeight) {
    transpose_strip(
        columns, {top, std::min(top + kHeight, to.columns)}, [&](Index i) { return rows[i]; }, to);
  }
}

void touch_by_columns(MatrixView zeros) {
  constexpr Index kEntriesOfAPage = 512;
  const Index entries = zeros.stride * zeros.columns;
  if (zeros.rows == 0 || threads() == 1) return;
  for_ranges(entries / kEntriesOfAPage, kEntriesOfAPage / 8, [&](Range pages) {
    for (Index page = pages.begin; page < pages.end; ++page) zeros.data[page * kEntriesOfAPage] = 0;
  });
}

void transpose(ConstMatrixView from, MatrixView to) {
  std::vector<const double*> columns(from.columns);
  for (Index j = 0; j < from.columns; ++j) columns[j] = from.column(j);
  transpose(columns, to);
}

}  // namespace denselp::parallel
