#include "core/verify/basis_system.hpp"

#include <ranges>

#include "core/matrix/gathering.hpp"
#include "core/matrix/rearranging.hpp"
#include "denselp/model.hpp"

namespace denselp {
namespace {

constexpr Index kLargestDoubledCore = 1500;  // which takes some seconds

Balls exactly_as_balls(std::span<const double> numbers) {
  Balls balls(std::ssize(numbers));
  for (Index k = 0; k < balls.size(); ++k) balls.set(k, {numbers[k]});
  return balls;
}

Balls joined(const Balls& columns, const Balls& rows) {
  Balls all(columns.size() + rows.size());
  for (Index j = 0; j < columns.size(); ++j) all.set(j, columns[j]);
  for (Index i = 0; i < rows.size(); ++i) all.set(columns.size() + i, rows[i].closed());
  return all;
}

}  // namespace

std::optional<BasisSystem> BasisSystem::of(const Matrix& matrix, Basis basis,
                                           const Factoriser& factoriser) {
  Peeling peeling = peel(matrix, basis);
  if (peeling.core_rows.size() != peeling.core_columns.size()) return std::nullopt;
  const Matrix core = gathered(submatrix(matrix, peeling.core_rows, peeling.core_columns));
  if (std::optional<CoreSystem> system = CoreSystem::of(core, factoriser))
    return BasisSystem(matrix, std::move(basis), std::move(peeling), std::move(*system));
  if (core.rows() > kLargestDoubledCore) return std::nullopt;
  if (std::optional<DoubledCore> system = DoubledCore::of(core))
    return BasisSystem(matrix, std::move(basis), std::move(peeling), std::move(*system));
  return std::nullopt;
}

double BasisSystem::condition() const {
  const auto* const system = std::get_if<CoreSystem>(&core_);
  return system != nullptr ? system->condition() : kInfinity;
}

Balls BasisSystem::values(std::span<const double> independent) const {
  const Index n = matrix_.columns();
  Balls x(n);
  Balls activities(matrix_.rows());
  for (Index j = 0; j < n; ++j) {
    if (basis_.columns[j] != BasisStatus::basic) x.set(j, {independent[j]});
  }
  add_columns(matrix_, indices_below(n), x, activities);
  const auto lacking = [&](Index i) {
    return Ball{independent[n + i]}.minus(activities[i].closed());
  };
  const auto substitute = [&](const Singleton& pivot) {
    x.set(pivot.column, lacking(pivot.row).over(pivot.entry));
    const Entries column = peeling_.entries.storage().column(pivot.column);
    if (column.size > 1 && !x[pivot.column].is_zero())
      activities.add_scaled(x[pivot.column], column, {0, matrix_.rows()});
  };

  std::ranges::for_each(peeling_.row_singletons, substitute);
  Balls solved(std::ssize(peeling_.core_rows));
  if (const auto* const doubled = std::get_if<DoubledCore>(&core_)) {
    solved =
        doubled->solve(parallel::Op::plain, matrix_, peeling_.core_rows, independent.subspan(n), x);
  } else {
    for (Index p = 0; p < solved.size(); ++p) solved.set(p, lacking(peeling_.core_rows[p]));
    solved = std::get<CoreSystem>(core_).solve(parallel::Op::plain, solved);
  }
  for (Index p = 0; p < solved.size(); ++p) x.set(peeling_.core_columns[p], solved[p]);
  add_columns(matrix_, peeling_.core_columns, x, activities);
  std::ranges::for_each(std::views::reverse(peeling_.column_singletons), substitute);

  for (Index i = 0; i < matrix_.rows(); ++i) {
    if (basis_.rows[i] != BasisStatus::basic) activities.set(i, {independent[n + i]});
  }
  return joined(x, activities);
}

Balls BasisSystem::prices(std::span<const double> independent) const {
  const Index n = matrix_.columns();
  Balls y(matrix_.rows());
  Balls products(n);
  for (Index i = 0; i < matrix_.rows(); ++i) {
    if (basis_.rows[i] == BasisStatus::basic) y.set(i, {independent[n + i]});
  }
  const auto substitute = [&](const Singleton& pivot) {
    const Ball known = y.dot(peeling_.entries.storage().column(pivot.column));
    y.set(pivot.row, Ball{independent[pivot.column]}.minus(known).over(pivot.entry));
  };

  std::ranges::for_each(peeling_.column_singletons, substitute);
  Balls solved(std::ssize(peeling_.core_columns));
  if (const auto* const doubled = std::get_if<DoubledCore>(&core_)) {
    solved =
        doubled->solve(parallel::Op::transposed, matrix_, peeling_.core_columns, independent, y);
  } else {
    multiply_columns(matrix_, peeling_.core_columns, y, products);
    for (Index p = 0; const Index j : peeling_.core_columns)
      solved.set(p++, Ball{independent[j]}.minus(products[j]));
    solved = std::get<CoreSystem>(core_).solve(parallel::Op::transposed, solved);
  }
  for (Index p = 0; p < solved.size(); ++p) y.set(peeling_.core_rows[p], solved[p]);
  std::ranges::for_each(std::views::reverse(peeling_.row_singletons), substitute);

  std::vector<Index> nonbasic;
  for (Index j = 0; j < n; ++j)
    basis_.columns[j] == BasisStatus::basic ? products.set(j, {independent[j]})
                                            : nonbasic.push_back(j);
  multiply_columns(matrix_, nonbasic, y, products);
  return joined(products, y);
}

Balls values_at(const Matrix& matrix, std::span<const double> x) {
  const Balls columns = exactly_as_balls(x);
  Balls activities(matrix.rows());
  add_columns(matrix, indices_below(matrix.columns()), columns, activities);
  return joined(columns, activities);
}

std::vector<double> activities_at(const Matrix& matrix, std::span<const double> x) {
  const Balls values = values_at(matrix, x);
  std::vector<double> activities;
  for (Index k = matrix.columns(); k < values.size(); ++k)
    activities.push_back(values[k].high + 0.0);
  return activities;
}

Balls prices_at(const Matrix& matrix, std::span<const double> y) {
  const Balls rows = exactly_as_balls(y);
  Balls products(matrix.columns());
  multiply_columns(matrix, indices_below(matrix.columns()), rows, products);
  return joined(products, rows);
}

}  // namespace denselp
