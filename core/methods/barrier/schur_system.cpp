#include "core/methods/barrier/schur_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/matrix/rearranging.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

SchurSystem::SchurSystem(const ScaledMatrix& matrix, SparseBorder border,
                         parallel::Checkpoint checkpoint)
    : NewtonSystem(matrix),
      long_columns_(std::move(border.long_columns)),
      short_part_(matrix, std::move(border.order), SparseLdl::SmallPivot::raised, checkpoint),
      checkpoint_(std::move(checkpoint)),
      long_rows_(transposed(with_columns(matrix.unscaled, long_columns_))),
      changed_at_(matrix.rows(), -1),
      complement_(long_rows_.rows(), long_rows_.rows()) {
  for (const Index j : long_columns_) scales_.push_back(matrix.column_scale[j]);
  Index count = 0;
  const auto give_column = [&](Index i) {
    changed_at_[i] = changed_at_[i] < 0 ? count++ : changed_at_[i];
  };
  short_part_.forward([&](Index i, double /*factor*/, Index /*j*/) { give_column(i); });
  for (Index i = 0; i < matrix.rows(); ++i) {
    if (!long_rows_.storage().column(i).dense() && long_rows_.storage().column(i).size > 0)
      give_column(i);
  }
  changed_ = parallel::DenseMatrix(order(), count);
}

// That of a fixed column is so great that its step is zero.
double SchurSystem::stiffness(Index column) const { return 1 / std::max(weights_[column], 1e-100); }

void SchurSystem::factor(std::span<const double> weights) {
  const parallel::AmbientCheckpoint interruptible(checkpoint_);
  weights_ = weights;
  short_part_.factor(weights);
  const auto row_of = [&](Index i) -> const double* {
    if (changed_at_[i] >= 0) return changed_.column(changed_at_[i]);
    return long_rows_.storage().column(i).dense() ? long_rows_.storage().column(i).values : nullptr;
  };
  for (Index i = 0; i < matrix_.rows(); ++i) {
    if (changed_at_[i] < 0) continue;
    double* const row = changed_.column(changed_at_[i]);
    parallel::count_work(order());
    std::fill_n(row, order(), 0.0);
    long_rows_.storage().column(i).for_nonzeros([&](Index c, double value) { row[c] = value; });
  }
  short_part_.forward([&](Index i, double factor, Index j) {
    parallel::count_work(order());
    if (const double* const row = row_of(j))
      parallel::add_scaled(order(), -factor * matrix_.row_scale[j] / matrix_.row_scale[i], row,
                           changed_.column(changed_at_[i]));
  });

  std::vector<parallel::WeightedColumn> rows;
  for (Index i = 0; i < matrix_.rows(); ++i) {
    if (const double* const row = row_of(i))
      rows.push_back(
          {{row, nullptr, order()}, matrix_.row_scale[i] / std::sqrt(short_part_.pivot(i))});
  }
  gram_.compute(rows, scales_.data(), complement_.view(), false, checkpoint_);
  for (Index c = 0; c < order(); ++c) complement_(c, c) += stiffness(long_columns_[c]);
  parallel::factor_cholesky(complement_.view(), kCancelledPivot, checkpoint_);
}

void SchurSystem::solve(std::span<const double> r, Coordinates& step) const {
  auto& [values, prices] = step;
  const Index n = matrix_.columns();
  const std::vector<Index>& columns = long_columns_;
  const auto solve_border = [&](std::vector<double> x) {
    short_part_.solve(x);
    return x;
  };
  std::vector<double> h;
  for (const Index j : columns) h.push_back(std::exchange(values[j], 0));
  prices.assign(values.size(), 0);
  matrix_.subtract_from_transposed_product(columns, solve_border(residual(r, values)), prices,
                                           Precision::working);
  std::vector<double> moves;
  for (Index c = 0; c < order(); ++c)
    moves.push_back(stiffness(columns[c]) * h[c] + prices[columns[c]]);
  parallel::solve_cholesky(complement_.view(), moves.data());
  for (Index c = 0; c < order(); ++c) values[columns[c]] = moves[c];

  const std::vector<double> y = solve_border(residual(r, values));
  matrix_.subtract_from_transposed_product(short_part_.order().columns, y, prices,
                                           Precision::working);
  std::ranges::transform(y, prices.begin() + n, std::negate());
  for (const Index j : short_part_.order().columns) values[j] += weights_[j] * prices[j];
  for (Index k = n; k < std::ssize(values); ++k) values[k] += weights_[k] * prices[k];
  // A great weight would magnify the rounding in A'dy, so these prices come from the steps.
  for (Index c = 0; c < order(); ++c)
    prices[columns[c]] = stiffness(columns[c]) * (moves[c] - h[c]);
}

double SchurSystem::solves_per_factor() const {
  const auto stored = static_cast<double>(matrix_.unscaled.storage().stored());
  return static_cast<double>(order()) * stored /
         (kFlopsPerEntryRead * (2 * stored + 80 * static_cast<double>(matrix_.rows())));
}

}  // namespace denselp
