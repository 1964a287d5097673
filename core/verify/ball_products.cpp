#include "core/verify/ball_products.hpp"

#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr Index kWorkOfATerm = 6;  // in entries read
constexpr Index kRowsInCache = 1024;

}  // namespace

void add_columns(const Matrix& a, std::span<const Index> columns, const Balls& x, Balls& sums) {
  std::vector<Index> dense;
  std::vector<Index> sparse;
  Index entries = 0;
  for (const Index j : columns) {
    if (x[j].is_zero()) continue;
    (a.storage().column(j).dense() ? dense : sparse).push_back(j);
    entries += a.storage().column(j).size;
  }
  const int parts = parallel::parts_for(kWorkOfATerm * (entries - 8 * std::ssize(sparse)));
  parallel::for_parts(parts, [&](int part) {
    const Range rows = parallel::share(a.rows(), part, parts);
    for (const Index j : sparse) sums.add_scaled(x[j], a.storage().column(j), rows);
    for (Index first = rows.begin; first < rows.end; first += kRowsInCache) {
      const Range strip{first, std::min(first + kRowsInCache, rows.end)};
      for (const Index j : dense) sums.add_scaled(x[j], a.storage().column(j), strip);
    }
  });
  parallel::count_work(entries);
}

// Most multipliers are zero, so a dense column's entries in the other rows are gathered.
void multiply_columns(const Matrix& a, std::span<const Index> columns, const Balls& y,
                      Balls& products) {
  std::vector<Index> rows;
  for (Index i = 0; i < a.rows(); ++i) {
    if (!y[i].is_zero()) rows.push_back(i);
  }
  const Index count = std::ssize(rows);
  Balls compact(count);
  for (Index r = 0; r < count; ++r) compact.set(r, y[rows[r]]);
  Index entries = 0;
  for (const Index j : columns) entries += std::min(count, a.storage().column(j).size);
  const int parts = parallel::parts_for(kWorkOfATerm * entries);
  parallel::for_parts(parts, [&](int part) {
    constexpr Index kBatch = 16;
    std::vector<double> gathered(count);
    for (Index first = part * kBatch; first < std::ssize(columns); first += parts * kBatch) {
      for (const Index j : columns.subspan(first, std::min(kBatch, std::ssize(columns) - first))) {
        const Entries column = a.storage().column(j);
        if (!column.dense() || 3 * count > 2 * a.rows()) {
          products.set(j, y.dot(column));
          continue;
        }
        for (Index r = 0; r < count; ++r) gathered[r] = column.values[rows[r]];
        products.set(j, compact.dot({gathered.data(), nullptr, count}));
      }
    }
  });
  parallel::count_work(entries);
}

}  // namespace denselp
