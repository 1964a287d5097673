#include "core/matrix/products.hpp"

#include <algorithm>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/plain_products.hpp"
#include "core/matrix/rearranging.hpp"
#include "parallel/vector/pair.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

template <class T>
std::span<T> own_part(const Matrix& a, std::span<T> by_column) {
  const Range own = a.storage().own_columns();
  return by_column.subspan(own.begin, own.size());
}

Matrix own_columns_of(const Matrix& a) { return a.storage().is_plain() ? a : a.storage().base(); }

void sum_pairs(const parallel::Processes& processes, std::span<double> high,
               std::span<double> low) {
  std::vector<parallel::Pair> pairs;
  for (std::size_t i = 0; i < high.size(); ++i) pairs.push_back({high[i], low[i]});
  processes.fold(std::span(pairs), [](parallel::Pair a, parallel::Pair b) {
    const parallel::Pair sum = parallel::exact_sum(a.high, b.high);
    return parallel::Pair{sum.high, sum.low + (a.low + b.low)};
  });
  for (std::size_t i = 0; i < high.size(); ++i) high[i] = pairs[i].high, low[i] = pairs[i].low;
}

}  // namespace

Product times_with_magnitude(const Matrix& a, std::span<const double> x) {
  if (a.storage().is_turned()) return transposed_times_with_magnitude(a.storage().base(), x);
  Product product = plain::times_with_magnitude(own_columns_of(a), own_part(a, x));
  if (const parallel::Processes* const processes = processes_of(a)) {
    processes->sum(product.value);
    processes->sum(product.magnitude);
  }
  return product;
}

Product transposed_times_with_magnitude(const Matrix& a, std::span<const double> y) {
  if (a.storage().is_turned()) return times_with_magnitude(a.storage().base(), y);
  Product product = plain::transposed_times_with_magnitude(own_columns_of(a), y);
  for (std::vector<double>* const sums : {&product.value, &product.magnitude}) {
    sums->insert(sums->begin(), a.storage().own_columns().begin, 0);
    sums->resize(a.columns());
    share_by_column(a.storage(), std::span(*sums));
  }
  return product;
}

void add_product(const Matrix& a, std::span<const double> x, std::span<double> y,
                 Precision precision) {
  y = y.first(a.rows());
  if (a.storage().is_turned()) {
    std::ranges::transform(y, y.begin(), std::negate());
    return subtract_from_transposed_product(a.storage().base(), indices_below(a.rows()), x, y,
                                            precision);
  }
  const parallel::Processes* const processes = processes_of(a);
  if (processes != nullptr && processes->rank() > 0) std::ranges::fill(y, 0);
  if (precision == Precision::working) {
    plain::add_product(own_columns_of(a), own_part(a, x), y, {0, a.rows()});
    if (processes != nullptr) processes->sum(y);
    return;
  }
  std::vector<double> low(a.rows());
  plain::add_compensated_product(own_columns_of(a), own_part(a, x), y, low);
  if (processes != nullptr) sum_pairs(*processes, y, low);
  parallel::add_scaled(a.rows(), 1, low.data(), y.data());
}

void subtract_from_transposed_product(const Matrix& a, std::span<const Index> columns,
                                      std::span<const double> y, std::span<double> z,
                                      Precision precision) {
  if (a.storage().is_plain())
    return plain::subtract_from_transposed_product(a, columns, y, z, precision);
  if (columns.empty()) return;
  const Matrix& base = a.storage().base();
  if (a.storage().is_turned()) {
    std::vector<double> sums(a.columns());
    for (const Index j : columns) sums[j] = -z[j];
    const auto [first, last] = std::ranges::minmax(columns);
    precision == Precision::working ? plain::add_product(base, y, sums, {first, last + 1})
                                    : add_product(base, y, sums, precision);
    for (const Index j : columns) z[j] = sums[j];
    return;
  }
  const Range own = a.storage().own_columns();
  std::vector<Index> chosen;
  for (const Index j : columns) {
    if (own.contains(j)) chosen.push_back(j - own.begin);
  }
  plain::subtract_from_transposed_product(base, chosen, y, own_part(a, z), precision);
  share_by_column(a.storage(), z);
}

}  // namespace denselp
