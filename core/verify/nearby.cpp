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
void for_sizes(const Model& model, const Units& units, Index j, Entries column,
               const Visit& visit) {
  const double factor = 1 / units.of(j);
  for (Index e = 0; e < column.size; ++e)
    visit(column.row(e),
          std::abs(column.values[e]) * factor * units.of(model.columns() + column.row(e)));
}

// How many typical data each column's sum holds.
ColumnFacts weights_of_columns(const Model& model, const Units& units) {
  return {model.matrix, [&](Index j, Entries column) {
            double weight = 0;
            for_sizes(model, units, j, column,
                      [&](Index /*row*/, double size) { weight += std::min(1.0, size); });
            return weight > 0 ? weight : 1;
          }};
}

ColumnFacts largest_entries(const Model& model, const Units& units) {
  return {model.matrix, [&](Index j, Entries column) {
            double largest = kLargestOrdinary;
            for_sizes(model, units, j, column,
                      [&](Index /*row*/, double size) { largest = std::max(largest, size); });
            return largest;
          }};
}

}  // namespace

BoundSizes::BoundSizes(const Model& model, const Basis& basis, const Units& units)
    : model_(model),
      units_(units),
      rounding_(model),
      largest_entries_(largest_entries(model, units)) {
  std::vector<double> in_use;
  std::vector<double> all;
  std::vector<bool> is_away_from_zero(model.columns());
  in_use.reserve(model.columns() + model.rows());
  all.reserve(2 * in_use.capacity());
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    const BasisStatus status = status_in(basis, k);
    const double lower = own_size(k, bounds_of(model, k).lower) * units.of(k);
    const double upper = own_size(k, bounds_of(model, k).upper) * units.of(k);
    all.insert(all.end(), {lower, upper});
    in_use.push_back(status == BasisStatus::lower   ? lower
                     : status == BasisStatus::upper ? upper
                                                    : 0);
    if (k < model.columns() && (status == BasisStatus::basic || in_use.back() != 0))
      is_away_from_zero[k] = true;
  }
  weigh_rows(is_away_from_zero);
  median_ = typical_size(std::move(in_use), all);
}

double BoundSizes::own_size(Index k, double bound) const {
  const double size = std::abs(bound);
  return size == 0 || size >= 1 ? size : std::max(size, rounding_.of_bound(k, bound).size);
}

double BoundSizes::of(Index k) const {
  const auto [lower, upper] = bounds_of(model_, k);
  const double own = std::min(own_size(k, lower), own_size(k, upper));
  if (std::isinf(own)) return 0;
  if (k >= model_.columns())
    return std::max(own, median_ * row_weights_[k - model_.columns()] / units_.of(k));
  return std::max(own, median_ * (kLargestOrdinary / largest_entries_[k]) / units_.of(k));
}

void BoundSizes::weigh_rows(const std::vector<bool>& is_away_from_zero) {
  std::vector<double> row_units(model_.rows());
  for (Index i = 0; i < model_.rows(); ++i) row_units[i] = units_.of(model_.columns() + i);
  const auto add = [&](Index j, Entries column, double* weights) {
    const double factor = 1 / units_.of(j);
    column.for_pieces([&](Entries piece, Index first) {
      const auto add_entry = [&](Index i, double entry) {
        weights[i] += std::min(1.0, std::abs(entry) * factor * row_units[i]);
      };
      if (!piece.dense()) return piece.for_nonzeros(add_entry);
      for (Index e = 0; e < piece.size; ++e) add_entry(first + e, piece.values[e]);
    });
  };
  row_weights_ = ColumnPass(model_.matrix, [&](Index j) {
                   return is_away_from_zero[j];
                 }).fold<double>(model_.rows(), add);
}

CostSizes::CostSizes(const Model& model, const Units& units)
    : units_(units), weights_(weights_of_columns(model, units)) {
  const Rounding rounding(model);
  std::vector<double> in_units;
  for (Index j = 0; j < model.columns(); ++j) {
    const double size = std::abs(model.cost[j]);
    own_.push_back(size == 0 || size >= 1 ? size : std::max(size, rounding.of_cost(j).size));
    in_units.push_back(own_.back() / units.of(j));
  }
  median_ = typical_size(in_units, in_units);
}

double CostSizes::of(Index j) const {
  return std::max(own_[j], median_ * weights_[j] * units_.of(j));
}

std::vector<double> sizes_of_sums(const Model& model, Witness witness,
                                  std::span<const double> factors) {
  const bool of_rows = is_primal(witness);
  std::vector<double> sizes = (of_rows ? times_with_magnitude(model.matrix, factors)
                                       : transposed_times_with_magnitude(model.matrix, factors))
                                  .magnitude;
  const Rounding rounding(model);
  const std::vector<Inexactness> inexact = of_rows
                                               ? rounding.of_rows(factors, NumberKind::computed)
                                               : rounding.of_columns(factors, NumberKind::computed);
  for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] = std::max(sizes[k], inexact[k].size);
  return sizes;
}

double relative_change(double change, double size) {
  const double ratio = parallel::rounded_up(change / size + 0x1p-1000);
  return std::isnan(ratio) ? kInfinity : ratio;
}

double change_of_bounds(const Model& model, const Basis& basis,
                        std::span<const Violation> violations, std::span<const double> moves,
                        const Units& units) {
  if (violations.empty() && moves.empty()) return 0;
  const BoundSizes sizes(model, basis, units);
  double change = 0;
  for (const Violation& violation : violations)
    change = std::max(change, relative_change(violation.size, sizes.of(violation.variable)));
  for (Index k = 0; k < std::ssize(moves); ++k) {
    if (moves[k] != 0) change = std::max(change, relative_change(std::abs(moves[k]), sizes.of(k)));
  }
  return change;
}

CostChange change_of_costs(const Model& model, std::span<const Violation> violations,
                           std::span<const double> earlier_moves, const Balls& values,
                           const Units& units) {
  if (violations.empty() && earlier_moves.empty()) return {};
  const Index n = model.columns();
  std::vector<double> duals(model.rows());
  std::vector<double> moves(n);
  for (Index j = 0; j < n && !earlier_moves.empty(); ++j) moves[j] = std::abs(earlier_moves[j]);
  for (const Violation& violation : violations) {
    if (std::isinf(violation.size)) return {kInfinity, kInfinity};
    const Index k = violation.variable;
    (k < n ? moves[k] : duals[k - n]) += violation.size;
  }
  if (!violations.empty() && violations.back().variable >= n) {
    const std::vector<double> sums = transposed_times_with_magnitude(model.matrix, duals).magnitude;
    for (Index j = 0; j < n; ++j) moves[j] += sums[j] + 0x1p-1000;
  }
  const CostSizes sizes(model, units);
  const auto of_columns = [&](Range columns) {
    CostChange found;
    for (Index j = columns.begin; j < columns.end; ++j) {
      if (moves[j] == 0) continue;
      const double move = parallel::rounded_up(moves[j]);
      found.of_objective += move * values[j].largest() + 0x1p-1000;
      if (relative_change(move, std::max(sizes.own(j), 1e-300)) <= found.change) continue;
      found.change = std::max(found.change, relative_change(move, sizes.of(j)));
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
