#include "core/barrier/normal_equations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parallel/cholesky.hpp"

namespace denselp {
namespace {

constexpr double kCancelledPivot = 1e-15;
constexpr double kCancelledSinglePivot = 1e-6;
// Below this many flops in syrk, single precision saves less than a wasted factorisation costs.
constexpr double kLeastSingleFlops = 1e7;

}  // namespace

NormalEquations::NormalEquations(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint)
    : matrix_(matrix),
      checkpoint_(std::move(checkpoint)),
      all_columns_(matrix.columns()),
      twins_(find_near_twins(matrix.unscaled.storage())),
      factor_(matrix.rows(), matrix.rows()) {
  std::iota(all_columns_.begin(), all_columns_.end(), 0);
  dense_columns_ = std::ranges::count_if(all_columns_, [&](Index j) { return matrix.is_dense(j) && twins_.first_of[j] == j; });
  single_ = std::pow(matrix.rows(), 2) * static_cast<double>(dense_columns_) > kLeastSingleFlops && 2 * dense_columns_ > matrix.rows();
}

void NormalEquations::use_double_precision() {
  single_ = false;
  single_gram_ = {};
}

double NormalEquations::solves_per_factor() const {
  constexpr double kFlopsPerEntryRead = 25;
  const auto m = static_cast<double>(matrix_.rows());
  const double flops = m * m * (static_cast<double>(dense_columns_) * (single_ ? 0.5 : 1) + m / 3);
  const auto entries = static_cast<double>(2 * matrix_.unscaled.storage().stored() + 40 * matrix_.columns()) + 2 * m * m;
  return flops / (kFlopsPerEntryRead * entries + 1);
}

void NormalEquations::factor(std::span<const double> weights) {
  weights_ = weights;
  add_dense_columns();
  add_sparse_columns();
  correct_differing_rows();
  for (Index i = 0; i < matrix_.rows(); ++i) factor_(i, i) += weights[matrix_.columns() + i];
  const Index cancelled = parallel::factor_cholesky(factor_.view(), single_ ? kCancelledSinglePivot : kCancelledPivot, checkpoint_);
  if (cancelled == 0 || !single_) return;
  use_double_precision();
  factor(weights);
}

void NormalEquations::add_dense_columns() {
  std::vector<double> joint(matrix_.columns());
  for (const Index j : all_columns_) joint[twins_.first_of[j]] += weights_[j] * matrix_.column_scale[j] * matrix_.column_scale[j];
  std::vector<parallel::WeightedColumn> columns;
  columns.reserve(dense_columns_);
  for (const Index j : all_columns_) {
    const Entries column = matrix_.unscaled.storage().column(j);
    if (column.dense() && joint[j] > 0) columns.push_back({column.values, std::sqrt(joint[j])});
  }
  if (single_) {
    single_gram_.compute(columns, matrix_.row_scale.data(), factor_.view(), checkpoint_);
  } else {
    double_gram_.compute(columns, matrix_.row_scale.data(), factor_.view(), checkpoint_);
  }
}

void NormalEquations::add_sparse_columns() {
  std::vector<double> scaled;
  double work = 0;
  for (const Index j : all_columns_) {
    if (matrix_.is_dense(j)) continue;
    const Entries column = matrix_.unscaled.storage().column(j);
    scaled.clear();
    matrix_.for_nonzeros(j, [&](Index /*row*/, double value) { scaled.push_back(value); });
    for (Index a = 0; a < column.size; ++a) {
      double* const sums = factor_.column(column.at[a]);
      const double factor = weights_[j] * scaled[a];
      for (Index b = a; b < column.size; ++b) sums[column.at[b]] += factor * scaled[b];
    }
    work += 30 * std::pow(column.size, 2);
    if (work < parallel::kFlopsBetweenCheckpoints) continue;
    checkpoint_();
    work = 0;
  }
}

void NormalEquations::correct_differing_rows() {
  std::vector<double> weighted_row(matrix_.columns());
  for (const Index r : twins_.differing_rows) {
    for (const Index j : all_columns_) {
      weighted_row[j] = weights_[j] * matrix_.row_scale[r] * matrix_.unscaled(r, j) * matrix_.column_scale[j];
    }
    std::vector<double> line(matrix_.rows());
    matrix_.add_product(weighted_row, line, Precision::working);
    for (Index i = 0; i < matrix_.rows(); ++i) factor_(std::max(i, r), std::min(i, r)) = line[i];
  }
}

std::vector<double> NormalEquations::residual(std::span<const double> r, std::span<const double> values) const {
  const Index n = matrix_.columns();
  std::vector<double> left(matrix_.rows());
  matrix_.add_product(values.first(n), left, Precision::working);
  for (Index i = 0; i < matrix_.rows(); ++i) left[i] = r[i] + values[n + i] - left[i];
  return left;
}

void NormalEquations::solve(std::span<const double> r, Coordinates& step) const {
  auto& [values, prices] = step;
  const Index n = matrix_.columns();
  std::vector<double> y = residual(r, values);
  parallel::solve_cholesky(factor_.view(), y.data());
  prices.assign(values.size(), 0);
  matrix_.subtract_from_transposed_product(all_columns_, y, prices, Precision::working);
  std::ranges::transform(y, prices.begin() + n, std::negate());
  for (std::size_t k = 0; k < values.size(); ++k) values[k] += weights_[k] * prices[k];
}

}  // namespace denselp
