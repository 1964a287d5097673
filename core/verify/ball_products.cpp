#include "core/verify/ball_products.hpp"

#include "core/matrix/column_pass.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr Index kWorkOfATerm = 6;  // in entries read
constexpr Index kRowsInCache = 1024;

void add_own_columns(const Matrix& a, std::span<const Index> columns, const Balls& x, Balls& sums) {
  std::vector<Index> dense;
  std::vector<Index> sparse;
  Index entries = 0;
  for (const Index j : columns) {
    if (x[j].is_zero() || !a.storage().own_columns().contains(j)) continue;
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
void multiply_own_columns(const Matrix& a, std::span<const Index> columns, const Balls& y,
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
  const std::vector<Range> shards = shards_of(a.storage(), {0, std::ssize(columns)},
                                              [&](Index c) { return columns[c]; }, {kWorkOfATerm});
  parallel::for_parts(static_cast<int>(shards.size()), [&](int part) {
    std::vector<double> gathered(count);
    for (const Index j : columns.subspan(shards[part].begin, shards[part].size())) {
      const Entries column = a.storage().column(j);
      if (!column.dense() || 3 * count > 2 * a.rows()) {
        products.set(j, y.dot(column));
        continue;
      }
      for (Index r = 0; r < count; ++r) gathered[r] = column.values[rows[r]];
      products.set(j, compact.dot({gathered.data(), nullptr, count}));
    }
  });
  parallel::count_work(entries);
}

// Each process multiplies by its own copy, so a proof holds only if they are one vector.
void check_alike(const parallel::Processes& processes, const Balls& x) {
  std::uint64_t hash = 0;
  for (Index k = 0; k < x.size(); ++k) {
    for (const double part : {x[k].high, x[k].low, x[k].radius})
      hash = parallel::scramble(hash ^ std::bit_cast<std::uint64_t>(part));
  }
  processes.check_alike(hash);
}

}  // namespace

void add_columns(const Matrix& a, std::span<const Index> columns, const Balls& x, Balls& sums) {
  const parallel::Processes* const processes = processes_of(a);
  if (processes == nullptr) return add_own_columns(a, columns, x, sums);
  check_alike(*processes, x);
  if (processes->rank() > 0) sums = Balls(a.rows());
  add_own_columns(a, columns, x, sums);
  std::vector<Ball> all(a.rows());
  for (Index i = 0; i < a.rows(); ++i) all[i] = sums[i].closed();
  processes->fold(std::span(all),
                  [](const Ball& sum, const Ball& more) { return sum.minus(-more); });
  for (Index i = 0; i < a.rows(); ++i) sums.set(i, all[i]);
}

void multiply_columns(const Matrix& a, std::span<const Index> columns, const Balls& y,
                      Balls& products) {
  const parallel::Processes* const processes = processes_of(a);
  if (processes == nullptr) return multiply_own_columns(a, columns, y, products);
  check_alike(*processes, y);
  std::vector<Index> own(columns.begin(), columns.end());
  std::erase_if(own, [&](Index j) { return !a.storage().own_columns().contains(j); });
  multiply_own_columns(a, own, y, products);
  std::vector<Ball> all(a.columns());
  for (const Index j : own) all[j] = products[j];
  share_by_column(a.storage(), std::span(all));
  for (const Index j : columns) products.set(j, all[j]);
}

}  // namespace denselp
