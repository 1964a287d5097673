#include "core/transform/presolve/parallel_columns.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/matrix/products.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr Index kShortestWorthMerging = 32;  // nonzeros
constexpr double kDecimalRounding = 4e-15;

// A flat hash table, since a node for each of many columns would take longer than their products.
class FirstWithKey {
 public:
  explicit FirstWithKey(Index most) : slots_(std::bit_ceil(2 * static_cast<std::size_t>(most))) {}

  Index find_or_add(std::int64_t key, Index column) {
    for (std::size_t at = parallel::scramble(key);; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.column < 0) slot = {key, column};
      if (slot.key == key) return slot.column;
    }
  }

 private:
  struct Slot {
    std::int64_t key = 0;
    Index column = -1;
  };
  std::vector<Slot> slots_;
};

std::vector<ColumnMultiple> candidates(const Matrix& matrix, const NonzeroCounts& counts) {
  const auto is_long = [&](Index j) {
    return counts.is_active(j) && counts.count(j) >= kShortestWorthMerging;
  };
  Index long_entries = 0;
  for (Index j = 0; j < matrix.columns(); ++j) long_entries += is_long(j) ? counts.count(j) : 0;
  if (2 * long_entries <= matrix.nonzeros()) return {};

  std::vector<double> weights(matrix.rows());
  for (Index i = 0; i < matrix.rows(); ++i)
    weights[i] = counts.is_active(matrix.columns() + i) ? 2 * parallel::unit_noise(i) - 1 : 0;
  const Product product = transposed_times_with_magnitude(matrix, weights);
  std::vector<ColumnMultiple> pairs;
  FirstWithKey first_with(matrix.columns());
  for (Index j = 0; j < matrix.columns(); ++j) {
    const double ratio = std::abs(product.value[j]) / product.magnitude[j];
    if (!is_long(j) || !(ratio > 0)) continue;
    const Index base = first_with.find_or_add(std::llround(ratio * 0x1p36), j);
    if (base == j) continue;
    const double size = product.magnitude[j] / product.magnitude[base];
    pairs.push_back({j, base, (product.value[j] > 0) == (product.value[base] > 0) ? size : -size});
  }
  return pairs;
}

std::vector<double> largest_in_each_row(const MatrixStorage& matrix) {
  const Index m = matrix.rows();
  const int parts = parallel::parts_for(matrix.stored() - m);
  parallel::DenseMatrix of_parts(m, parts);
  parallel::for_parts(parts, [&](int part) {
    double* const largest = of_parts.column(part);
    parallel::for_dealt_items(matrix.columns(), part, parts, [&](Index j) {
      const Entries column = matrix.column(j);
      for (Index e = 0; e < column.size; ++e) {
        double& so_far = largest[column.dense() ? e : column.at[e]];
        so_far = std::max(so_far, std::abs(column.values[e]));
      }
    });
  });
  parallel::count_work(matrix.stored());
  std::vector<double> largest(m);
  parallel::for_ranges(m, parts, [&](Range rows) {
    for (int part = 0; part < parts; ++part) {
      for (Index i = rows.begin; i < rows.end; ++i)
        largest[i] = std::max(largest[i], of_parts(i, part));
    }
  });
  return largest;
}

const double* written_out(Entries column, std::vector<double>& room) {
  if (column.dense()) return column.values;
  std::ranges::fill(room, 0);
  column.for_nonzeros([&](Index i, double entry) { room[i] = entry; });
  return room.data();
}

}  // namespace

std::vector<ColumnMultiple> column_multiples(const Matrix& matrix, const NonzeroCounts& counts) {
  std::vector<ColumnMultiple> pairs = candidates(matrix, counts);
  if (pairs.empty()) return pairs;
  const MatrixStorage& storage = matrix.storage();
  const Index m = matrix.rows();
  std::vector<double> row_size = largest_in_each_row(storage);
  std::vector<double> is_active(m);  // one for an active row
  for (Index i = 0; i < m; ++i) is_active[i] = counts.is_active(matrix.columns() + i) ? 1 : 0;

  parallel::for_ranges(std::ssize(pairs), 4 * m, [&](Range share) {
    std::array<std::vector<double>, 2> room{std::vector<double>(m), std::vector<double>(m)};
    for (auto& [column, base, factor] : std::span(pairs).subspan(share.begin, share.size())) {
      const double* const own = written_out(storage.column(column), room[0]);
      const double* const other = written_out(storage.column(base), room[1]);
      const double size = parallel::largest_magnitude(m, own);
      double misfits = 0;
      for (Index i = 0; i < m; ++i) {
        const double allowed =
            kDecimalRounding * std::max(std::abs(own[i]), std::min(size, row_size[i]) / 16);
        misfits += std::abs(own[i] - factor * other[i]) <= allowed ? 0 : is_active[i];
      }
      if (misfits > 0) factor = 0;
    }
  });
  std::erase_if(pairs, [](const ColumnMultiple& pair) { return pair.factor == 0; });
  return pairs;
}

}  // namespace denselp
