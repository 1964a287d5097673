#include "core/model/products.hpp"

#include <cmath>
#include <functional>

#include "core/model/matrix_storage.hpp"
#include "parallel/compensated.hpp"
#include "parallel/threads.hpp"
#include "parallel/vector_kernels.hpp"

namespace denselp {
namespace {

// Calls add(x[j], entries, first) for slices of the columns with x[j] != 0; `first` is the row that
// the slice's rows count from. Threads share the rows, and a strip of the sum stays in cache.
template <class Add>
void for_column_slices(const Matrix& a, std::span<const double> x, const Add& add) {
  constexpr Index kStrip = 8192;
  const MatrixStorage& matrix = a.storage();
  std::vector<Index> dense;
  for (Index j = 0; j < a.columns(); ++j) {
    if (x[j] == 0) continue;
    if (matrix.column(j).dense()) {
      dense.push_back(j);
    } else {
      add(x[j], matrix.column(j), 0);
    }
  }
  parallel::for_ranges(a.rows(), std::ssize(dense), [&](Range rows) {
    for (Index first = rows.begin; first < rows.end; first += kStrip) {
      const Range strip{first, std::min(first + kStrip, rows.end)};
      for (const Index j : dense) add(x[j], matrix.column(j).within(strip), first);
    }
  });
}

// Calls visit(k) for k below count, with threads sharing the entries of column_of(k) evenly.
template <class ColumnOf, class Visit>
void for_columns(const Matrix& a, Index count, const ColumnOf& column_of, const Visit& visit) {
  constexpr Index kOverhead = 8;
  const auto work = [&](Index k) { return a.storage().column(column_of(k)).size + kOverhead; };
  Index total = 0;
  for (Index k = 0; k < count; ++k) total += work(k);
  const int parts = parallel::parts_for(total);
  std::vector<Index> edges(1, 0);
  for (Index k = 0, done = 0; k < count && std::ssize(edges) < parts; ++k) {
    done += work(k);
    if (done * parts >= total * std::ssize(edges)) edges.push_back(k + 1);
  }
  edges.resize(parts + 1, count);
  parallel::for_parts(parts, [&](int part) {
    for (Index k = edges[part]; k < edges[part + 1]; ++k) visit(k);
  });
}

}  // namespace

Product times_with_magnitude(const Matrix& a, std::span<const double> x) {
  Product product{std::vector<double>(a.rows()), std::vector<double>(a.rows())};
  for_column_slices(a, x, [&](double weight, Entries column, Index first) {
    if (column.dense()) {
      return parallel::add_scaled_with_magnitude(column.size, weight, column.values,
                                                 &product.value[first], &product.magnitude[first]);
    }
    column.for_nonzeros([&](Index i, double entry) {
      product.value[i] += weight * entry;
      product.magnitude[i] += std::abs(weight * entry);
    });
  });
  return product;
}

Product transposed_times_with_magnitude(const Matrix& a, std::span<const double> y) {
  Product product{std::vector<double>(a.columns()), std::vector<double>(a.columns())};
  for_columns(a, a.columns(), std::identity(), [&](Index j) {
    const Entries column = a.storage().column(j);
    parallel::SumWithMagnitude total;
    if (column.dense()) {
      total = parallel::dot_with_magnitude(column.size, column.values, y.data());
    } else {
      column.for_nonzeros([&](Index i, double entry) {
        total.sum += entry * y[i];
        total.magnitude += std::abs(entry * y[i]);
      });
    }
    product.value[j] = total.sum;
    product.magnitude[j] = total.magnitude;
  });
  return product;
}

void add_product(const Matrix& a, std::span<const double> x, std::span<double> y,
                 Precision precision) {
  if (precision == Precision::working) {
    return for_column_slices(a, x, [&](double weight, Entries column, Index first) {
      if (column.dense())
        return parallel::add_scaled(column.size, weight, column.values, &y[first]);
      column.for_nonzeros([&](Index i, double entry) { y[i] += weight * entry; });
    });
  }
  std::vector<double> low(a.rows());
  for_column_slices(a, x, [&](double weight, Entries column, Index first) {
    parallel::add_scaled_compensated(weight, column, y.data() + first, low.data() + first);
  });
  parallel::add_scaled(a.rows(), 1, low.data(), y.data());
}

void subtract_from_transposed_product(const Matrix& a, std::span<const Index> columns,
                                      std::span<const double> y, std::span<double> z,
                                      Precision precision) {
  const auto column_of = [&](Index k) { return columns[k]; };
  for_columns(a, std::ssize(columns), column_of, [&](Index k) {
    const Index j = columns[k];
    const Entries column = a.storage().column(j);
    if (precision == Precision::doubled) {
      z[j] = parallel::dot_compensated(column, y.data(), z[j]);
    } else if (column.dense()) {
      z[j] = parallel::dot(column.size, column.values, y.data()) - z[j];
    } else {
      z[j] = -z[j];
      column.for_nonzeros([&](Index i, double entry) { z[j] += entry * y[i]; });
    }
  });
}

}  // namespace denselp
