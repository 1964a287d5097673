#include "core/matrix/dense_copy.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Two such scales take an entry between the next two numbers to a normal double, without rounding.
constexpr double kLargestScale = 0x1p200;
constexpr double kLargestEntry = 0x1p600;
constexpr double kLeastEntry = 0x1p-600;

bool are_moderate(const std::vector<double>& scales) {
  return std::ranges::all_of(scales, [](double scale) {
    int exponent = 0;
    return std::frexp(scale, &exponent) == 0.5 && scale <= kLargestScale &&
           scale >= 1 / kLargestScale;
  });
}

bool are_moderate(Entries column) {
  double extreme = 0;
  for (Index e = 0; e < column.size; ++e) {
    const double size = std::abs(column.values[e]);
    extreme = size > kLargestEntry || (size < kLeastEntry && size != 0) ? 1 : extreme;
  }
  return extreme == 0;
}

std::vector<double> sums_of_columns(const parallel::DenseMatrix& a) {
  const std::vector<double> ones(a.rows(), 1);
  std::vector<double> sums(a.columns());
  parallel::for_ranges(a.columns(), a.rows(), [&](Range range) {
    for (Index j = range.begin; j < range.end; ++j)
      sums[j] = parallel::dot_with_magnitude(a.rows(), a.column(j), ones.data()).magnitude;
  });
  return sums;
}

}  // namespace

std::optional<DenseCopy> DenseCopy::of(const ScaledMatrix& matrix) {
  if (!are_moderate(matrix.row_scale) || !are_moderate(matrix.column_scale)) return std::nullopt;
  const Index m = matrix.rows();
  const Index n = matrix.columns();
  DenseCopy copy{matrix.row_scale, matrix.column_scale, parallel::DenseMatrix(m, n),
                 parallel::DenseMatrix(n, m)};
  std::atomic<bool> is_exact = true;
  std::vector<const double*> columns(n);
  parallel::for_ranges(n, 2 * m, [&](Range range) {
    for (Index j = range.begin; j < range.end; ++j) {
      const Entries column = matrix.unscaled.storage().column(j);
      double* const out = copy.by_columns.column(j);
      columns[j] = out;
      if (!are_moderate(column)) is_exact = false;
      if (column.dense()) {
        parallel::multiply_entries(m, matrix.column_scale[j], column.values,
                                   matrix.row_scale.data(), out);
      } else {
        matrix.for_nonzeros(j, [&](Index i, double entry) { out[i] = entry; });
      }
    }
  });
  if (!is_exact) return std::nullopt;
  parallel::transpose(columns, copy.by_rows.view());
  copy.column_sums = sums_of_columns(copy.by_columns);
  copy.row_sums = sums_of_columns(copy.by_rows);
  return copy;
}

}  // namespace denselp
