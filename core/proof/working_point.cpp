#include "core/proof/working_point.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/matrix/gathering.hpp"
#include "core/model/properties.hpp"
#include "core/verify/basis_system.hpp"
#include "denselp/verify.hpp"
#include "parallel/dense/qr.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kMostProducts = 2e10;
constexpr double kLargestMove =
    1e-3;  // of the largest value; a column that needs more is dependent

// The worst miss of a row, over the largest of the rows' bounds.
double miss_of(const Model& model, const std::vector<double>& activities) {
  double miss = 0;
  double largest = 0;
  for (Index i = 0; i < model.rows(); ++i) {
    const Interval allowed{model.row_lower[i], model.row_upper[i]};
    miss = std::max(miss, allowed.distance_to(activities[i]));
    for (const double bound : {allowed.lower, allowed.upper})
      largest = std::max(largest, std::isinf(bound) ? 0 : std::abs(bound));
  }
  return miss / (largest > 0 ? largest : 1);
}

bool is_between_bounds(const Model& model, const std::vector<double>& x, Index j) {
  return x[j] != 0 && x[j] != model.column_lower[j] && x[j] != model.column_upper[j];
}

// Those between their bounds, from the least term to the largest.
std::vector<Index> columns_by_grain(const Model& model, const std::vector<double>& x) {
  const auto is_between = [&](Index j) { return is_between_bounds(model, x, j); };
  std::vector<Index> columns = indices_where(model.columns(), is_between);
  const std::vector<double> terms =
      ColumnPass(model.matrix, is_between).map([&](Index j, Entries column) {
        return std::abs(x[j]) * parallel::largest_magnitude(column.size, column.values);
      });
  std::ranges::stable_sort(columns, {}, [&](Index j) { return terms[j]; });
  return columns;
}

std::vector<double> by_nearest_planes(const Model& model, std::vector<double> x,
                                      const std::vector<Index>& columns,
                                      const std::vector<double>& lacking, double weight_of_costs) {
  const Index count = std::ssize(columns);
  parallel::DenseMatrix r(std::max(model.rows() + 1, count), count + 1);
  const Matrix entries =
      at_hand(model.matrix, Every(), [&](Index j) { return is_between_bounds(model, x, j); });
  for (Index c = 0; c < count; ++c) {
    entries.storage().column(columns[c]).for_nonzeros([&](Index i, double a) { r(i, c) = a; });
    r(model.rows(), c) = weight_of_costs * model.cost[columns[c]];
  }
  std::ranges::copy(lacking, r.column(count));
  parallel::triangularise(r.view());
  const double limit = kLargestMove * parallel::largest_magnitude(model.columns(), x.data());
  for (Index c = count - 1; c >= 0; --c) {
    const Index j = columns[c];
    const double wanted = r(c, count) / r(c, c);
    if (!(std::abs(wanted) <= limit)) continue;
    const double moved = std::clamp(x[j] + wanted, model.column_lower[j], model.column_upper[j]);
    parallel::add_scaled(c, x[j] - moved, r.column(c), r.column(count));
    x[j] = moved;
  }
  return x;
}

}  // namespace

void make_point_work(const Model& model, Solution& solution) {
  if (solution.values.empty()) return;
  std::vector<double> lacking =
      std::exchange(solution.activities, activities_at(model.matrix, solution.values));
  const double miss = miss_of(model, solution.activities);
  if (miss <= threshold::kMissOfAWorkingPoint || std::ssize(lacking) != model.rows()) return;
  const std::vector<Index> columns = columns_by_grain(model, solution.values);
  const auto count = static_cast<double>(columns.size());
  if (static_cast<double>(model.rows()) * count * std::max(count, 1e3) > kMostProducts) return;

  for (Index i = 0; i < model.rows(); ++i) lacking[i] -= solution.activities[i];
  double terms = 0;
  for (const Index j : columns) terms += std::abs(model.cost[j] * solution.values[j]);
  // The objective is one more row, which must stay as it is.
  const double allowed = kDefaultTolerance / 8 * terms;
  const double weight =
      terms > 0 ? parallel::largest_magnitude(model.rows(), lacking.data()) / allowed : 0;
  std::vector<double> values = by_nearest_planes(model, solution.values, columns, lacking, weight);
  std::vector<double> activities = activities_at(model.matrix, values);
  double change = 0;
  for (const Index j : columns) change += model.cost[j] * (values[j] - solution.values[j]);
  if (miss_of(model, activities) > miss / 10 || !(std::abs(change) <= allowed)) return;
  solution.values = std::move(values);
  solution.activities = std::move(activities);
}

}  // namespace denselp
