#include "core/transform/presolve/parallel_columns.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/matrix/gathering.hpp"
#include "core/matrix/products.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr Index kShortestWorthMerging = 32;  // nonzeros
constexpr Index kEntriesFetchedAtOnce = 2'000'000;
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

std::vector<double> largest_in_each_row(const Matrix& matrix) {
  const auto raise = [](Index /*j*/, Entries column, double* largest) {
    for (Index e = 0; e < column.size; ++e)
      largest[column.row(e)] = std::max(largest[column.row(e)], std::abs(column.values[e]));
  };
  return ColumnPass(matrix).fold<double>(matrix.rows(), raise, std::ranges::max);
}

const double* written_out(Entries column, std::vector<double>& room) {
  if (column.dense()) return column.values;
  std::ranges::fill(room, 0);
  column.for_nonzeros([&](Index i, double entry) { room[i] = entry; });
  return room.data();
}

// Sets their factors to zero.
void strike_misfits(const MatrixStorage& storage, const std::vector<double>& row_size,
                    const std::vector<double>& is_active, std::span<ColumnMultiple> pairs) {
  const Index m = storage.rows();
  parallel::for_ranges(std::ssize(pairs), 4 * m, [&](Range share) {
    std::array<std::vector<double>, 2> room{std::vector<double>(m), std::vector<double>(m)};
    for (auto& [column, base, factor] : pairs.subspan(share.begin, share.size())) {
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
}

}  // namespace

std::vector<ColumnMultiple> column_multiples(const Matrix& matrix, const NonzeroCounts& counts) {
  std::vector<ColumnMultiple> pairs = candidates(matrix, counts);
  if (pairs.empty()) return pairs;
  const Index m = matrix.rows();
  const std::vector<double> row_size = largest_in_each_row(matrix);
  std::vector<double> is_active(m);  // one for an active row
  for (Index i = 0; i < m; ++i) is_active[i] = counts.is_active(matrix.columns() + i) ? 1 : 0;

  const Index batch =
      matrix.storage().is_plain() ? std::ssize(pairs) : kEntriesFetchedAtOnce / m + 1;
  for (Index first = 0; first < std::ssize(pairs); first += batch) {
    const auto some = std::span(pairs).subspan(first, std::min(batch, std::ssize(pairs) - first));
    std::vector<bool> is_wanted(matrix.columns());
    for (const ColumnMultiple& pair : some) is_wanted[pair.column] = is_wanted[pair.base] = true;
    strike_misfits(at_hand(matrix, Every(), [&](Index j) { return bool{is_wanted[j]}; }).storage(),
                   row_size, is_active, some);
  }
  std::erase_if(pairs, [](const ColumnMultiple& pair) { return pair.factor == 0; });
  return pairs;
}

}  // namespace denselp
