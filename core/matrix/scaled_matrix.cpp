#include "core/matrix/scaled_matrix.hpp"

#include <algorithm>

#include "parallel/runtime/threads.hpp"
#include "parallel/sparse/compressed_lines.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

RowSelection::RowSelection(std::vector<Index> rows, Index matrix_rows)
    : rows_(std::move(rows)),
      place_(matrix_rows, -1),
      everything_(size() == matrix_rows && std::ranges::is_sorted(rows_)) {
  for (Index place = 0; place < size(); ++place) place_[rows_[place]] = place;
}

ScaledMatrix::ScaledMatrix(Matrix matrix)
    : unscaled(std::move(matrix)), row_scale(rows(), 1), column_scale(columns(), 1) {}

Index ScaledMatrix::add_combination(std::span<const Index> columns, std::span<const double> weights,
                                    std::span<double> y) const {
  std::vector<const double*> dense;
  std::vector<double> dense_weights;
  std::vector<std::pair<double, Entries>> sparse;
  Index work = 0;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (!unscaled.storage().own_columns().contains(columns[c])) continue;
    const Entries column = unscaled.storage().column(columns[c]);
    const double weight = weights[c] * column_scale[columns[c]];
    if (column.dense()) {
      dense.push_back(column.values);
      dense_weights.push_back(weight);
    } else {
      sparse.emplace_back(weight, column);
      work += kWorkOfASparseEntry * column.size;
    }
  }
  // Each part has a sum of its own to clear and to join, which its entries must repay.
  const int parts =
      static_cast<int>(std::min<Index>(parallel::parts_for(work), 1 + work / (8 * rows() + 1)));
  parallel::DenseMatrix sums(rows(), parts, parallel::Contents::unwritten);
  parallel::for_parts(parts, [&](int part) {
    std::fill_n(sums.column(part), rows(), 0.0);
    parallel::for_dealt_items(std::ssize(sparse), part, parts, [&](Index c) {
      parallel::add_scaled(sparse[c].first, sparse[c].second, sums.column(part));
    });
  });
  const Index dense_entries = rows() * std::ssize(dense);
  for (int part = 1; part < parts; ++part) {
    dense.push_back(sums.column(part));
    dense_weights.push_back(1);
  }
  double* const sum = sums.column(0);
  const parallel::Processes* const processes = processes_of(unscaled);
  if (processes != nullptr && processes->rank() > 0) std::ranges::fill(y, 0);
  parallel::for_ranges(rows(), std::ssize(dense), [&](Range share) {
    parallel::add_combination(share, std::ssize(dense), dense.data(), dense_weights.data(), sum);
    for (Index i = share.begin; i < share.end; ++i) y[i] += row_scale[i] * sum[i];
  });
  if (processes == nullptr) return work + dense_entries;
  processes->sum(y);
  for (work = 0; const Index j : columns) work += unscaled.storage().stored(j);
  return work;
}

void ScaledMatrix::add_product(std::span<const double> x, std::span<double> y,
                               Precision precision) const {
  std::vector<double> weights(columns());
  parallel::multiply_entries(columns(), 1, x.data(), column_scale.data(), weights.data());
  for (Index i = 0; i < rows(); ++i) y[i] /= row_scale[i];
  denselp::add_product(unscaled, weights, y, precision);
  for (Index i = 0; i < rows(); ++i) y[i] *= row_scale[i];
}

void ScaledMatrix::subtract_from_transposed_product(std::span<const Index> chosen,
                                                    std::span<const double> y, std::span<double> z,
                                                    Precision precision) const {
  if (parallel::count_nonzeros(rows(), y.data()) == 0) {
    for (const Index j : chosen) z[j] = -z[j];
    return;
  }
  std::vector<double> weights(rows());
  parallel::multiply_entries(rows(), 1, y.data(), row_scale.data(), weights.data());
  for (const Index j : chosen) z[j] /= column_scale[j];
  denselp::subtract_from_transposed_product(unscaled, chosen, weights, z, precision);
  for (const Index j : chosen) z[j] *= column_scale[j];
}

}  // namespace denselp
