#include "core/methods/barrier/normal_equations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parallel/dense/cholesky.hpp"

namespace denselp {
namespace {

constexpr Index kLongestShortColumn = 16;
constexpr double kCancelledSinglePivot = 1e-6;
// Below this many flops in syrk, single precision saves less than a wasted factorisation costs.
constexpr double kMinSingleFlops = 1e7;

}  // namespace

NormalEquations::NormalEquations(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint)
    : NewtonSystem(matrix),
      checkpoint_(std::move(checkpoint)),
      duplicates_(matrix),
      factor_(matrix.rows(), matrix.rows()) {
  for (Index j = 0; j < matrix.columns(); ++j)
    dense_columns_ += goes_through_syrk(j) && duplicates_.first_of(j) == j ? 1 : 0;
  const bool single =
      std::pow(matrix.rows(), 2) * static_cast<double>(dense_columns_) > kMinSingleFlops &&
      2 * dense_columns_ > matrix.rows();
  heavy_columns_ = single ? 0 : dense_columns_;
}

// A scattered update takes as long as some sixty in syrk, so a column pays from an eighth full.
bool NormalEquations::goes_through_syrk(Index column) const {
  const Index size = matrix_.unscaled.storage().column(column).size;
  return matrix_.is_dense(column) || (size > kLongestShortColumn && 8 * size >= matrix_.rows());
}

bool NormalEquations::raise_precision() {
  if (heavy_columns_ == dense_columns_) return false;
  const Index basis_and_more = matrix_.rows() + matrix_.rows() / 16 + 32;
  heavy_columns_ = heavy_columns_ == 0 && 4 * basis_and_more < 3 * dense_columns_ ? basis_and_more
                                                                                  : dense_columns_;
  if (heavy_columns_ == dense_columns_) single_gram_ = {};
  return true;
}

double NormalEquations::solves_per_factor() const {
  const auto m = static_cast<double>(matrix_.rows());
  const double flops = m * m * (static_cast<double>(dense_columns_ + heavy_columns_) / 2 + m / 3);
  const auto entries = static_cast<double>(2 * (matrix_.unscaled.storage().stored() -
                                                duplicates_.seconds() * matrix_.rows()) +
                                           40 * matrix_.columns()) +
                       2 * m * m;
  return flops / (kFlopsPerEntryRead * entries + 1);
}

void NormalEquations::factor(std::span<const double> weights) {
  weights_ = weights;
  add_dense_columns();
  add_sparse_columns();
  correct_differing_rows();
  for (Index i = 0; i < matrix_.rows(); ++i) factor_(i, i) += weights[matrix_.columns() + i];
  const Index cancelled = parallel::factor_cholesky(
      factor_.view(),
      heavy_columns_ == 0 && dense_columns_ > 0 ? kCancelledSinglePivot : kCancelledPivot,
      checkpoint_);
  if (cancelled > 0 && raise_precision()) factor(weights);
}

void NormalEquations::add_dense_columns() {
  std::vector<double> joint(matrix_.columns());
  for (Index j = 0; j < matrix_.columns(); ++j)
    joint[duplicates_.first_of(j)] += weights_[j] * std::pow(duplicates_.weight_in_first(j), 2);
  std::vector<parallel::WeightedColumn> columns;
  std::vector<double> scaled_weights;
  columns.reserve(dense_columns_);
  for (Index j = 0; j < matrix_.columns(); ++j) {
    if (!goes_through_syrk(j) || !(joint[j] > 0)) continue;
    columns.push_back({matrix_.unscaled.storage().column(j), std::sqrt(joint[j])});
    scaled_weights.push_back(columns.back().weight / matrix_.column_scale[j]);
  }
  const Index heavy = std::min(heavy_columns_, std::ssize(columns));
  if (heavy > 0 && heavy < std::ssize(columns)) {
    // The heavy ones move to the front, and the rest stay in the order of memory.
    std::vector<Index> order(columns.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::nth_element(order, order.begin() + heavy, std::greater(),
                             [&](Index c) { return scaled_weights[c]; });
    std::sort(order.begin(), order.begin() + heavy);
    for (Index c = 0; c < heavy; ++c) std::swap(columns[c], columns[order[c]]);
  }
  const double* const scale = matrix_.row_scale.data();
  if (heavy > 0)
    double_gram_.compute(std::span(columns).first(heavy), scale, factor_.view(), false,
                         checkpoint_);
  single_gram_.compute(std::span(columns).subspan(heavy), scale, factor_.view(), heavy > 0,
                       checkpoint_);
}

void NormalEquations::add_sparse_columns() {
  std::vector<double> scaled;
  double work = 0;
  for (Index j = 0; j < matrix_.columns(); ++j) {
    if (goes_through_syrk(j)) continue;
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
  for (std::size_t k = 0; const Index r : duplicates_.differing_rows()) {
    std::ranges::transform(duplicates_.differing_row(k++), weights_, weighted_row.begin(),
                           std::multiplies());
    std::vector<double> line(matrix_.rows());
    add_product(weighted_row, line);
    for (Index i = 0; i < matrix_.rows(); ++i) factor_(std::max(i, r), std::min(i, r)) = line[i];
  }
}

void NormalEquations::solve(std::span<const double> r, Coordinates& step) const {
  std::vector<double> dy = residual(r, step[kPrimal]);
  parallel::solve_cholesky(factor_.view(), dy.data());
  follow_duals(dy, weights_, step);
}

}  // namespace denselp
