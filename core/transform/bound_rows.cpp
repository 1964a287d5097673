#include "core/transform/bound_rows.hpp"

#include <cmath>
#include <utility>

#include "core/matrix/dense_copy.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/model/properties.hpp"
#include "core/model/rounding.hpp"
#include "core/verify/basis_system.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// The entry of each row that has only one, and zero for the others.
std::vector<Triplet> lone_entries(const Matrix& matrix) {
  std::vector<Triplet> entries(matrix.rows());
  std::vector<Index> counts(matrix.rows());
  Index longer = 0;
  for (Index j = 0; j < matrix.columns() && longer < matrix.rows(); ++j) {
    matrix.storage().column(j).for_nonzeros([&](Index i, double entry) {
      entries[i] = {i, j, ++counts[i] == 1 ? entry : 0};
      longer += counts[i] == 2 ? 1 : 0;
    });
  }
  return entries;
}

// A row's entry of one may be the neighbour beside which such a number is a residue (rounding.hpp).
std::vector<bool> columns_with_tiny_numbers(const Model& model) {
  const double of_costs = parallel::largest_magnitude(model.columns(), model.cost.data());
  std::vector<bool> found(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    Interval sizes{1, std::max(1.0, of_costs)};
    const auto take = [&](Index /*row*/, double number) {
      if (number != 0)
        sizes = {std::min(sizes.lower, std::abs(number)), std::max(sizes.upper, std::abs(number))};
    };
    model.matrix.storage().column(j).for_nonzeros(take);
    take(0, model.cost[j]);
    if (model.hessian.columns() > 0) take(j, model.hessian(j, j));
    found[j] = sizes.lower <= kLargestResidue * sizes.upper;
  }
  return found;
}

BasisStatus side(bool is_upper) { return is_upper ? BasisStatus::upper : BasisStatus::lower; }

}  // namespace

BoundRows::BoundRows(const Model& model)
    : reduced_(model), rows_(model.rows()), sources_(model.columns()) {
  const std::vector<Triplet> lone = lone_entries(model.matrix);
  const auto is_unit = [](const Triplet& one) { return std::abs(one.value) == 1; };
  const std::vector<bool> is_delicate =
      std::ranges::any_of(lone, is_unit) ? columns_with_tiny_numbers(model) : std::vector<bool>();
  for (Index i = 0; const auto [row, j, entry] : lone) {
    const Interval own{model.row_lower[i], model.row_upper[i]};
    const auto [lower, upper] = entry > 0 ? own : Interval{0 - own.upper, 0 - own.lower};
    if (std::abs(entry) != 1 || is_delicate[j] || lower > upper ||
        lower > reduced_.column_upper[j] || upper < reduced_.column_lower[j]) {
      kept_.push_back(i++);
      continue;
    }
    if (lower > reduced_.column_lower[j])
      reduced_.column_lower[j] = lower, sources_[j][0] = {i, entry};
    if (upper < reduced_.column_upper[j])
      reduced_.column_upper[j] = upper, sources_[j][1] = {i, entry};
    ++i;
  }
  if (std::ssize(kept_) == rows_) return;
  reduced_.matrix = submatrix(model.matrix, kept_, indices_below(model.columns()));
  reduced_.row_lower = picked(model.row_lower, kept_);
  reduced_.row_upper = picked(model.row_upper, kept_);
  if (!model.row_names.empty()) reduced_.row_names = picked(model.row_names, kept_);
}

Basis BoundRows::reduce(Basis basis) const {
  for (Index j = 0; j < reduced_.columns(); ++j) {
    for (const bool is_upper : {false, true}) {
      const auto [row, entry] = source_of(j, is_upper);
      if (row >= 0 && basis.rows[row] == side(is_upper == (entry > 0)))
        basis.columns[j] = side(is_upper);
    }
  }
  basis.rows = picked(basis.rows, kept_);
  return basis;
}

template <class T>
std::vector<T> BoundRows::for_all_rows(const std::vector<T>& of_kept, T of_others) const {
  std::vector<T> all(rows_, of_others);
  for (std::size_t p = 0; p < kept_.size(); ++p) all[kept_[p]] = of_kept[p];
  return all;
}

void BoundRows::restore(Solution& solution) const {
  if (std::ssize(kept_) == rows_) return;
  solution.activities.clear();
  if (!solution.row_ray.empty()) restore_ray(solution.row_ray);
  if (!solution.reduced_costs.empty() || !solution.duals.empty())
    solution.duals = for_all_rows(solution.duals, 0.0);
  if (solution.basis) restore_multipliers(solution);
}

// A column at a row's bound is basic, and that row takes its multiplier.
void BoundRows::restore_multipliers(Solution& solution) const {
  Basis& basis = solution.basis.value();
  basis.rows = for_all_rows(basis.rows, BasisStatus::basic);
  for (Index j = 0; j < reduced_.columns(); ++j) {
    if (basis.columns[j] != BasisStatus::lower && basis.columns[j] != BasisStatus::upper) continue;
    const double cost = solution.reduced_costs.empty() ? 0 : solution.reduced_costs[j];
    const bool is_upper = reduced_.column_lower[j] == reduced_.column_upper[j]
                              ? minimising_sign(reduced_) * cost < 0
                              : basis.columns[j] == BasisStatus::upper;
    const auto [row, entry] = source_of(j, is_upper);
    basis.columns[j] = row < 0 ? side(is_upper) : BasisStatus::basic;
    if (row < 0) continue;
    basis.rows[row] = side(is_upper == (entry > 0));
    if (cost != 0) solution.duals[row] = std::exchange(solution.reduced_costs[j], 0) * entry;
  }
}

void BoundRows::restore_ray(std::vector<double>& ray) const {
  const Balls prices = prices_at(reduced_.matrix, ray);
  ray = for_all_rows(ray, 0.0);
  for (Index j = 0; j < reduced_.columns(); ++j) {
    const auto [row, entry] = source_of(j, prices[j].high > 0);
    if (row >= 0) ray[row] = 0 - prices[j].high * entry;
  }
  const double largest = parallel::largest_magnitude(rows_, ray.data());
  for (double& entry : ray) entry /= largest;
}

}  // namespace denselp
