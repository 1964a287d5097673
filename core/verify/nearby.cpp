#include "core/verify/nearby.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/products.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

// Of a datum. A column with a larger entry has values in small units.
constexpr double kLargestOrdinary = 1e6;

// Of the finite ones that are not zero, or zero.
double median_size(std::vector<double> numbers) {
  std::erase_if(numbers, [](double x) { return x == 0 || std::isinf(x); });
  if (numbers.empty()) return 0;
  for (double& number : numbers) number = std::abs(number);
  const auto middle = numbers.begin() + (std::ssize(numbers) - 1) / 2;
  std::nth_element(numbers.begin(), middle, numbers.end());
  return *middle;
}

// Many huge numbers must not excuse a violation of the size of a small one. But the least number
// may be mere rounding, and so does not bear on ordinary ones.
double typical_size(std::vector<double> in_use, const std::vector<double>& all) {
  constexpr double kTypicalOverLeast = 1e8;
  double typical = median_size(std::move(in_use));
  for (const double number : all) {
    if (number != 0)
      typical = std::min(typical, std::max(kLargestOrdinary, kTypicalOverLeast * std::abs(number)));
  }
  return typical;
}

// Calls visit(row, magnitude) for the column's entries in those units.
template <class Visit>
void for_sizes(const Model& model, const Units& units, Index j, const Visit& visit) {
  const Entries column = model.matrix.storage().column(j);
  const double factor = 1 / units.of(j);
  for (Index e = 0; e < column.size; ++e)
    visit(column.row(e),
          std::abs(column.values[e]) * factor * units.of(model.columns() + column.row(e)));
}

// How many typical data a column's sum holds.
double weight_of(const Model& model, const Units& units, Index j) {
  double weight = 0;
  for_sizes(model, units, j, [&](Index /*row*/, double size) { weight += std::min(1.0, size); });
  return weight > 0 ? weight : 1;
}

double relative_change(double change, double size) {
  const double ratio = parallel::rounded_up(change / size + 0x1p-1000);
  return std::isnan(ratio) ? kInfinity : ratio;
}

class TypicalBounds {
 public:
  TypicalBounds(const Model& model, const Basis& basis, const Units& units)
      : model_(model), units_(units), row_weights_(model.rows()) {
    std::vector<double> in_use;
    std::vector<double> all;
    std::vector<Index> away_from_zero;
    in_use.reserve(model.columns() + model.rows());
    all.reserve(2 * in_use.capacity());
    for (Index k = 0; k < model.columns() + model.rows(); ++k) {
      const BasisStatus status = status_in(basis, k);
      const auto [lower, upper] = bounds_of(model, k);
      all.insert(all.end(), {lower * units.of(k), upper * units.of(k)});
      const bool is_at_bound = status == BasisStatus::lower || status == BasisStatus::upper;
      const double bound = is_at_bound ? bound_at(model, k, status) : 0;
      in_use.push_back(bound * units.of(k));
      if (k < model.columns() && (status == BasisStatus::basic || bound != 0))
        away_from_zero.push_back(k);
    }
    weigh_rows(away_from_zero);
    median_ = typical_size(std::move(in_use), all);
  }

  double of(Index k) const {
    if (k >= model_.columns()) return median_ * row_weights_[k - model_.columns()] / units_.of(k);
    double largest = kLargestOrdinary;
    for_sizes(model_, units_, k,
              [&](Index /*row*/, double size) { largest = std::max(largest, size); });
    return median_ * (kLargestOrdinary / largest) / units_.of(k);
  }

 private:
  void weigh_rows(const std::vector<Index>& columns) {
    const MatrixStorage& matrix = model_.matrix.storage();
    std::vector<double> row_units(matrix.rows());
    for (Index i = 0; i < matrix.rows(); ++i) row_units[i] = units_.of(matrix.columns() + i);
    std::vector<Index> dense;
    for (const Index j : columns) {
      if (matrix.column(j).dense()) {
        dense.push_back(j);
      } else {
        for_sizes(model_, units_, j,
                  [&](Index i, double size) { row_weights_[i] += std::min(1.0, size); });
      }
    }
    parallel::for_ranges(matrix.rows(), std::ssize(dense), [&](Range rows) {
      for (const Index j : dense) {
        const double* const entries = matrix.column(j).values;
        const double factor = 1 / units_.of(j);
        for (Index i = rows.begin; i < rows.end; ++i)
          row_weights_[i] += std::min(1.0, std::abs(entries[i]) * factor * row_units[i]);
      }
    });
  }

  const Model& model_;
  const Units& units_;
  double median_;
  std::vector<double> row_weights_;  // over the columns that are not at zero
};

}  // namespace

std::vector<double> typical_bounds(const Model& model, const Basis& basis) {
  const Units own;
  const TypicalBounds typical(model, basis, own);
  std::vector<double> sizes(model.columns() + model.rows());
  for (Index k = 0; k < std::ssize(sizes); ++k) sizes[k] = typical.of(k);
  return sizes;
}

double change_of_bounds(const Model& model, const Basis& basis,
                        std::span<const Violation> violations, const Units& units) {
  if (violations.empty()) return 0;
  const TypicalBounds typical(model, basis, units);
  double change = 0;
  for (const Violation& violation : violations) {
    const auto [lower, upper] = bounds_of(model, violation.variable);
    const double own = std::min(std::abs(lower), std::abs(upper));
    const double size = std::isinf(own) ? 0 : std::max(own, typical.of(violation.variable));
    change = std::max(change, relative_change(violation.size, size));
  }
  return change;
}

CostChange change_of_costs(const Model& model, std::span<const Violation> violations,
                           const Balls& values, const Units& units) {
  if (violations.empty()) return {};
  const Index n = model.columns();
  std::vector<double> duals(model.rows());
  std::vector<double> moves(n);
  for (const auto& [k, size, is_certain] : violations) {
    if (std::isinf(size)) return {kInfinity, kInfinity};
    (k < n ? moves[k] : duals[k - n]) += size;
  }
  if (violations.back().variable >= n) {
    const std::vector<double> sums = transposed_times_with_magnitude(model.matrix, duals).magnitude;
    for (Index j = 0; j < n; ++j) moves[j] += sums[j] + 0x1p-1000;
  }
  std::vector<double> costs(n);
  for (Index j = 0; j < n; ++j) costs[j] = model.cost[j] / units.of(j);
  const double median = typical_size(costs, costs);
  const auto of_columns = [&](Range columns) {
    CostChange found;
    for (Index j = columns.begin; j < columns.end; ++j) {
      if (moves[j] == 0) continue;
      const double move = parallel::rounded_up(moves[j]);
      found.of_objective += move * values[j].largest() + 0x1p-1000;
      const double own = std::abs(model.cost[j]);
      if (relative_change(move, std::max(own, 1e-300)) <= found.change) continue;
      found.change = std::max(
          found.change,
          relative_change(move, std::max(own, median * weight_of(model, units, j) * units.of(j))));
    }
    return found;
  };
  CostChange found = parallel::reduce_ranges(
      n, model.matrix.nonzeros() / (n + 1), of_columns, [](CostChange a, CostChange b) {
        return CostChange{std::max(a.change, b.change), a.of_objective + b.of_objective};
      });
  found.of_objective = parallel::rounded_up(found.of_objective);
  return found;
}

}  // namespace denselp
