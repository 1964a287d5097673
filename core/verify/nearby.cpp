#include "core/verify/nearby.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/products.hpp"
#include "parallel/vector_kernels.hpp"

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
double typical_size(std::vector<double> in_use,
                    std::initializer_list<const std::vector<double>*> all) {
  constexpr double kTypicalOverLeast = 1e8;
  double typical = median_size(std::move(in_use));
  for (const std::vector<double>* numbers : all) {
    for (const double number : *numbers)
      typical =
          number != 0
              ? std::min(typical, std::max(kLargestOrdinary, kTypicalOverLeast * std::abs(number)))
              : typical;
  }
  return typical;
}

double largest_entry(const Model& model, Index j) {
  const Entries column = model.matrix.storage().column(j);
  return parallel::largest_magnitude(column.size, column.values);
}

// How many typical data a column's sum holds.
double weight_of(const Model& model, Index j) {
  double weight = 0;
  const Entries column = model.matrix.storage().column(j);
  for (Index e = 0; e < column.size; ++e) weight += std::min(1.0, std::abs(column.values[e]));
  return weight > 0 ? weight : 1;
}

double relative_change(double change, double size) {
  const double ratio = parallel::rounded_up(change / size + 0x1p-1000);
  return std::isnan(ratio) ? kInfinity : ratio;
}

class TypicalBounds {
 public:
  TypicalBounds(const Model& model, const Basis& basis) : model_(model) {
    std::vector<double> bounds;
    for (Index k = 0; k < model.columns() + model.rows(); ++k) {
      const BasisStatus status = status_in(basis, k);
      if (status == BasisStatus::basic) continue;
      bounds.push_back(status == BasisStatus::free ? 0 : bound_at(model, k, status));
    }
    median_ = typical_size(std::move(bounds), {&model.column_lower, &model.column_upper,
                                               &model.row_lower, &model.row_upper});
    row_weights_.resize(model.rows());
    for (Index j = 0; j < model.columns(); ++j) {
      const BasisStatus status = basis.columns[j];
      if (status != BasisStatus::basic &&
          (status == BasisStatus::free || bound_at(model, j, status) == 0))
        continue;
      const Entries column = model.matrix.storage().column(j);
      for (Index e = 0; e < column.size; ++e)
        row_weights_[column.row(e)] += std::min(1.0, std::abs(column.values[e]));
    }
  }

  double of(Index k) const {
    const Index n = model_.columns();
    return median_ * (k < n ? std::min(1.0, kLargestOrdinary / largest_entry(model_, k))
                            : row_weights_[k - n]);
  }

 private:
  const Model& model_;
  double median_;
  std::vector<double> row_weights_;  // over the columns that are not at zero
};

}  // namespace

std::vector<double> typical_bounds(const Model& model, const Basis& basis) {
  const TypicalBounds typical(model, basis);
  std::vector<double> sizes(model.columns() + model.rows());
  for (Index k = 0; k < std::ssize(sizes); ++k) sizes[k] = typical.of(k);
  return sizes;
}

double change_of_bounds(const Model& model, const Basis& basis,
                        std::span<const Violation> violations) {
  if (violations.empty()) return 0;
  const TypicalBounds typical(model, basis);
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
                           const Balls& values) {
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
  const double median = typical_size(model.cost, {&model.cost});
  CostChange found;
  for (Index j = 0; j < n; ++j) {
    if (moves[j] == 0) continue;
    const double move = parallel::rounded_up(moves[j]);
    found.of_objective += move * values[j].largest() + 0x1p-1000;
    const double own = std::abs(model.cost[j]);
    if (relative_change(move, std::max(own, 1e-300)) <= found.change) continue;
    found.change =
        std::max(found.change, relative_change(move, std::max(own, median * weight_of(model, j))));
  }
  found.of_objective = parallel::rounded_up(found.of_objective);
  return found;
}

}  // namespace denselp
