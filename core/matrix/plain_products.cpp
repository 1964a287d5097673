#include "core/matrix/plain_products.hpp"

#include <array>
#include <cmath>
#include <functional>

#include "core/matrix/column_pass.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/sparse/compressed_lines.hpp"
#include "parallel/vector/compensated.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp::plain {
namespace {

// Dense columns, gathered so that a kernel can take several at once.
struct Group {
  static constexpr Index kMost = 64;
  void add(Index j, const double* values) {
    number[size] = j;
    column[size++] = values;
  }

  Index size = 0;
  std::array<Index, kMost> number;
  std::array<const double*, kMost> column;
};

// Calls sparse(j) and dense(group) for the wanted columns column_of(k) of that range of k.
template <class ColumnOf, class Sparse, class Dense>
void for_groups(const Matrix& a, Range range, const ColumnOf& column_of, const Sparse& sparse,
                const Dense& dense) {
  Group group;
  for (Index k = range.begin; k < range.end; ++k) {
    const Index j = column_of(k);
    if (j < 0) continue;
    const Entries column = a.storage().column(j);
    column.dense() ? group.add(j, column.values) : sparse(j, column);
    if (group.size < Group::kMost) continue;
    dense(group);
    group.size = 0;
  }
  dense(group);
}

// A sum over the columns, with a second vector for its magnitudes or its rounding errors.
struct Sums {
  double* first;
  double* second;  // may be null
};

// Adds x[j] times column j for each x[j] != 0, by sparse(j, column, sums) or dense(group, rows,
// sums). Each shard sums apart, and join(from, to) adds those sums up. The threads share a tall
// matrix's dense columns by rows instead, which needs no such sums.
template <class Sparse, class Dense, class Join>
void sum_columns(const Matrix& a, std::span<const double> x, Range wanted_rows, Sums sums,
                 const Sparse& sparse, const Dense& dense, const Join& join) {
  constexpr Index kStrip = 2048;  // of the sum, which then stays in the first cache
  const Index m = a.rows();
  const auto add_strips = [&](const Group& group, Range rows, Sums to) {
    for (Index first = rows.begin; first < rows.end; first += kStrip)
      dense(group, Range{first, std::min(first + kStrip, rows.end)}, to);
  };
  const bool is_tall = m > kStrip * parallel::threads();
  const auto wanted = [&](Index j) {
    return x[j] != 0 && !(is_tall && a.storage().is_dense(j)) ? j : -1;
  };
  if (is_tall) {
    for_groups(
        a, {0, a.columns()}, [&](Index j) { return x[j] != 0 && wanted(j) < 0 ? j : -1; },
        [](Index /*j*/, Entries /*column*/) {},
        [&](const Group& group) {
          parallel::for_ranges(wanted_rows.size(), group.size, [&](Range own) {
            add_strips(group, {wanted_rows.begin + own.begin, wanted_rows.begin + own.end}, sums);
          });
        });
  }

  const std::vector<Range> shares =
      shards_of(a.storage(), {0, a.columns()}, wanted, {.of_a_shard = is_tall ? m : 0});
  parallel::DenseMatrix apart(m, 2 * std::ssize(shares) - 2);
  const auto sums_of = [&](Index part) {
    return part == 0 ? sums : Sums{apart.column(2 * part - 2), apart.column(2 * part - 1)};
  };
  parallel::for_parts(static_cast<int>(shares.size()), [&](int part) {
    for_groups(
        a, shares[part], wanted, [&](Index j, Entries column) { sparse(j, column, sums_of(part)); },
        [&](const Group& group) { add_strips(group, wanted_rows, sums_of(part)); });
  });
  parallel::for_ranges(m, apart.columns(), [&](Range rows) {
    const auto from_first_row = [&](Sums all) {
      return Sums{all.first + rows.begin,
                  all.second != nullptr ? all.second + rows.begin : nullptr};
    };
    for (Index part = 1; part < std::ssize(shares); ++part)
      join(rows.size(), from_first_row(sums_of(part)), from_first_row(sums));
  });
}

template <class ColumnOf, class Visit>
void for_column_shares(const Matrix& a, Index count, const ColumnOf& column_of,
                       const Visit& visit) {
  const std::vector<Range> shares = shards_of(a.storage(), {0, count}, column_of);
  parallel::for_parts(static_cast<int>(shares.size()), [&](int part) { visit(shares[part]); });
}

constexpr Index kRowsForEachOfFew = 16;  // so that half of the cache lines are skipped

// The nonzeros of a vector that has so few that a dense column is best read at those rows alone.
class FewNonzeros {
 public:
  explicit FewNonzeros(std::span<const double> y) {
    are_few_ =
        kRowsForEachOfFew * parallel::count_nonzeros(std::ssize(y), y.data()) < std::ssize(y);
    for (Index i = 0; are_few_ && i < std::ssize(y); ++i) {
      if (y[i] == 0) continue;
      at_.push_back(static_cast<std::int32_t>(i));
      values_.push_back(y[i]);
    }
  }

  // The column and y, as the compressed operand of their dot product and the full one.
  std::pair<Entries, const double*> operands(Entries column, const double* y) const {
    if (!are_few_ || !column.dense()) return {column, y};
    return {{values_.data(), at_.data(), std::ssize(at_)}, column.values};
  }
  bool are_few() const { return are_few_; }

 private:
  bool are_few_;
  std::vector<std::int32_t> at_;
  std::vector<double> values_;
};

}  // namespace

void add_compensated_product(const Matrix& a, std::span<const double> x, std::span<double> high,
                             std::span<double> low) {
  sum_columns(
      a, x, {0, a.rows()}, {high.data(), low.data()},
      [&](Index j, Entries column, Sums to) {
        parallel::add_scaled_compensated(x[j], column, to.first, to.second);
      },
      [&](const Group& group, Range rows, Sums to) {
        for (Index c = 0; c < group.size; ++c) {
          parallel::add_scaled_compensated(x[group.number[c]],
                                           {group.column[c] + rows.begin, nullptr, rows.size()},
                                           to.first + rows.begin, to.second + rows.begin);
        }
      },
      [](Index size, Sums from, Sums to) {
        parallel::add_scaled_compensated(1, {from.first, nullptr, size}, to.first, to.second);
        parallel::add_scaled(size, 1, from.second, to.second);
      });
}

Product times_with_magnitude(const Matrix& a, std::span<const double> x) {
  const Index m = a.rows();
  Product product{std::vector<double>(m), std::vector<double>(m)};
  sum_columns(
      a, x, {0, m}, {product.value.data(), product.magnitude.data()},
      [&](Index j, Entries column, Sums to) {
        column.for_pieces([&](Entries piece, Index first) {
          if (piece.dense()) {
            return parallel::add_scaled_with_magnitude(piece.size, x[j], piece.values,
                                                       to.first + first, to.second + first);
          }
          piece.for_nonzeros([&](Index i, double entry) {
            to.first[i] += x[j] * entry;
            to.second[i] += std::abs(x[j] * entry);
          });
        });
      },
      [&](const Group& group, Range rows, Sums to) {
        for (Index c = 0; c < group.size; ++c) {
          parallel::add_scaled_with_magnitude(rows.size(), x[group.number[c]],
                                              group.column[c] + rows.begin, to.first + rows.begin,
                                              to.second + rows.begin);
        }
      },
      [](Index size, Sums from, Sums to) {
        parallel::add_scaled(size, 1, from.first, to.first);
        parallel::add_scaled(size, 1, from.second, to.second);
      });
  return product;
}

Product transposed_times_with_magnitude(const Matrix& a, std::span<const double> y) {
  Product product{std::vector<double>(a.columns()), std::vector<double>(a.columns())};
  const FewNonzeros nonzeros(y);
  for_column_shares(a, a.columns(), std::identity(), [&](Range share) {
    for (Index j = share.begin; j < share.end; ++j) {
      const auto [line, full] = nonzeros.operands(a.storage().column(j), y.data());
      line.for_pieces([&, full = full](Entries piece, Index first) {
        parallel::SumWithMagnitude total;
        if (piece.dense()) {
          total = parallel::dot_with_magnitude(piece.size, piece.values, full + first);
        } else {
          piece.for_nonzeros([&](Index i, double entry) {
            total.sum += entry * full[i];
            total.magnitude += std::abs(entry * full[i]);
          });
        }
        product.value[j] += total.sum;
        product.magnitude[j] += total.magnitude;
      });
    }
  });
  return product;
}

void add_product(const Matrix& a, std::span<const double> x, std::span<double> y, Range rows) {
  sum_columns(
      a, x, rows, {y.data(), nullptr},
      [&](Index j, Entries column, Sums to) { parallel::add_scaled(x[j], column, to.first); },
      [&](const Group& group, Range rows, Sums to) {
        std::array<double, Group::kMost> weights;
        for (Index c = 0; c < group.size; ++c) weights[c] = x[group.number[c]];
        parallel::add_combination(rows, group.size, group.column.data(), weights.data(), to.first);
      },
      [](Index size, Sums from, Sums to) { parallel::add_scaled(size, 1, from.first, to.first); });
}

void subtract_from_transposed_product(const Matrix& a, std::span<const Index> columns,
                                      std::span<const double> y, std::span<double> z,
                                      Precision precision) {
  const auto column_of = [&](Index k) { return columns[k]; };
  const FewNonzeros nonzeros(y);
  const auto subtract_singly = [&](Index j, Entries column) {
    const auto [line, full] = nonzeros.operands(column, y.data());
    z[j] = precision == Precision::doubled ? parallel::dot_compensated(line, full, z[j])
                                           : parallel::dot(line, full) - z[j];
  };
  Range rows{0, a.rows()};
  while (rows.size() > 0 && y[rows.end - 1] == 0) --rows.end;
  for_column_shares(a, std::ssize(columns), column_of, [&](Range share) {
    if (precision == Precision::doubled || nonzeros.are_few()) {
      for (const Index j : columns.subspan(share.begin, share.size()))
        subtract_singly(j, a.storage().column(j));
      return;
    }
    for_groups(a, share, column_of, subtract_singly, [&](const Group& group) {
      std::array<double, Group::kMost> sums;
      parallel::dots(rows.end, group.size, group.column.data(), y.data(), sums.data());
      for (Index c = 0; c < group.size; ++c) z[group.number[c]] = sums[c] - z[group.number[c]];
    });
  });
}

}  // namespace denselp::plain
