#include "core/methods/barrier/local_block.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/methods/barrier/whitened_block.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/sparse/compressed_lines.hpp"

namespace denselp {
namespace {

constexpr Index kLongestShortColumn = 16;
constexpr double kCancelledSinglePivot = 1e-6;
// Below this many flops in syrk, single precision saves less than a wasted factorisation costs.
constexpr double kMinSingleFlops = 1e7;
// Of its diagonal, so that no pivot cancels.
constexpr double kRaiseOfAWhitenedFactor = 1e-13;
// A whitened block is dense.
constexpr Index kMostEntriesOverStored = 16;
constexpr Index kFewEntries = 10'000'000;

}  // namespace

LocalBlock::LocalBlock(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint, int whitenings)
    : matrix_(matrix),
      checkpoint_(std::move(checkpoint)),
      duplicates_(matrix),
      factor_(matrix.rows(), matrix.rows()),
      whitenings_(whitenings) {}

LocalBlock::~LocalBlock() = default;

// A scattered update takes as long as some sixty in syrk, so a column pays from an eighth full.
bool LocalBlock::goes_through_syrk(Index column) const {
  const Index size = matrix_.unscaled.storage().column(column).size;
  return matrix_.is_dense(column) || (size > kLongestShortColumn && 8 * size >= matrix_.rows());
}

// Those that are multiplied in double precision.
Index LocalBlock::heavy_columns() const {
  const Index m = matrix_.rows();
  const bool single_pays = std::pow(m, 2) * static_cast<double>(long_columns_) > kMinSingleFlops &&
                           2 * long_columns_ > m;
  if (!single_pays || accuracy_ >= Accuracy::full) return long_columns_;
  if (accuracy_ == Accuracy::single) return 0;
  const Index basis_and_more = m + m / 16 + 32;
  return 4 * basis_and_more < 3 * long_columns_ ? basis_and_more : long_columns_;
}

bool LocalBlock::raise_precision(Need need) {
  if (whitened_) return whitened_->inner().raise_precision(need);
  if (heavy_columns() < long_columns_) {
    accuracy_ = accuracy_ == Accuracy::single ? Accuracy::mixed : Accuracy::full;
    if (heavy_columns() == long_columns_) single_gram_ = {};
    return true;
  }
  const Index dense_entries = matrix_.rows() * (matrix_.columns() + matrix_.rows());
  if (need == Need::speed || whitenings_ == 0 || accuracy_ == Accuracy::whitened ||
      dense_entries > kMostEntriesOverStored * matrix_.unscaled.storage().stored() + kFewEntries)
    return false;
  accuracy_ = Accuracy::whitened;
  return true;
}

double LocalBlock::flops() const {
  if (whitened_) return whitened_->inner().flops();
  const auto m = static_cast<double>(matrix_.rows());
  return m * m * (static_cast<double>(long_columns_ + heavy_columns()) / 2 + m / 3);
}

double LocalBlock::entries() const {
  return static_cast<double>(matrix_.unscaled.storage().stored() -
                             duplicates_.seconds() * matrix_.rows());
}

void LocalBlock::factor(const GramTerms& terms) {
  if (accuracy_ == Accuracy::whitened && !whitened_) whiten(terms);
  if (whitened_) return whitened_->factor(terms);
  form_gram(terms);
  const bool is_single = heavy_columns() == 0 && long_columns_ > 0;
  const Index cancelled = parallel::factor_cholesky(
      factor_.view(), is_single ? kCancelledSinglePivot : kCancelledPivot, checkpoint_);
  // In doubles that may be a dependent row, which does no harm.
  const bool is_first = !std::exchange(has_factored_, true);
  if (cancelled == 0 || heavy_columns() == long_columns_) return;
  // The first weights are even, so no few columns decide the condition.
  do {
    raise_precision(Need::accuracy);
  } while (is_first && heavy_columns() < long_columns_);
  factor(terms);
}

void LocalBlock::whiten(const GramTerms& terms) {
  form_gram(terms);
  for (Index i = 0; i < matrix_.rows(); ++i) factor_(i, i) *= 1 + kRaiseOfAWhitenedFactor;
  parallel::factor_cholesky(factor_.view(), 0, checkpoint_);
  double_gram_ = {};
  whitened_ =
      std::make_unique<WhitenedBlock>(matrix_, std::move(factor_), whitenings_ - 1, checkpoint_);
}

void LocalBlock::form_gram(const GramTerms& terms) {
  const std::vector<parallel::WeightedColumn> columns = long_columns_heaviest_first(terms);
  const Index heavy = heavy_columns();
  const double* const scale = matrix_.row_scale.data();
  if (heavy > 0)
    double_gram_.compute(std::span(columns).first(heavy), scale, factor_.view(), false,
                         checkpoint_);
  single_gram_.compute(std::span(columns).subspan(heavy), scale, factor_.view(), heavy > 0,
                       checkpoint_);
  add_short_columns(terms.weights);
  correct_differing_rows(terms);
  for (Index i = 0; i < matrix_.rows(); ++i) factor_(i, i) += terms.diagonal[i];
}

// The others stay in the order of memory.
std::vector<parallel::WeightedColumn> LocalBlock::long_columns_heaviest_first(
    const GramTerms& terms) {
  std::vector<double> joint(matrix_.columns());
  for (Index j = 0; j < matrix_.columns(); ++j)
    joint[duplicates_.first_of(j)] +=
        terms.weights[j] * std::pow(duplicates_.weight_in_first(j), 2);
  std::vector<parallel::WeightedColumn> columns(terms.more.begin(), terms.more.end());
  std::vector<double> scaled_weights;
  for (const parallel::WeightedColumn& column : columns) scaled_weights.push_back(column.weight);
  for (Index j = 0; j < matrix_.columns(); ++j) {
    if (!goes_through_syrk(j) || !(joint[j] > 0)) continue;
    columns.push_back({matrix_.unscaled.storage().column(j), std::sqrt(joint[j])});
    scaled_weights.push_back(columns.back().weight / matrix_.column_scale[j]);
  }
  long_columns_ = std::ssize(columns);
  if (const Index heavy = heavy_columns(); heavy > 0 && heavy < long_columns_) {
    std::vector<Index> order(columns.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::nth_element(order, order.begin() + heavy, std::greater(),
                             [&](Index c) { return scaled_weights[c]; });
    std::sort(order.begin(), order.begin() + heavy);
    for (Index c = 0; c < heavy; ++c) std::swap(columns[c], columns[order[c]]);
  }
  return columns;
}

void LocalBlock::add_short_columns(std::span<const double> weights) {
  std::vector<double> scaled;
  double work = 0;
  for (Index j = 0; j < matrix_.columns(); ++j) {
    if (weights[j] == 0 || goes_through_syrk(j)) continue;
    const Entries column = matrix_.unscaled.storage().column(j);
    scaled.clear();
    matrix_.for_nonzeros(j, [&](Index /*row*/, double value) { scaled.push_back(value); });
    for (Index a = 0; a < column.size; ++a) {
      double* const sums = factor_.column(column.at[a]);
      const double factor = weights[j] * scaled[a];
      for (Index b = a; b < column.size; ++b) sums[column.at[b]] += factor * scaled[b];
    }
    work += 30 * std::pow(column.size, 2);
    if (work < parallel::kFlopsBetweenCheckpoints) continue;
    checkpoint_();
    work = 0;
  }
}

void LocalBlock::correct_differing_rows(const GramTerms& terms) {
  const Index m = matrix_.rows();
  std::vector<double> weighted_row(matrix_.columns());
  for (std::size_t k = 0; const Index r : duplicates_.differing_rows()) {
    std::vector<double> line(m);
    for (const auto& [entries, weight] : terms.more)
      parallel::add_scaled(weight * weight * entries.values[r], entries, line.data());
    for (Index i = 0; i < m; ++i) line[i] *= matrix_.row_scale[r] * matrix_.row_scale[i];
    std::ranges::transform(duplicates_.differing_row(k++), terms.weights, weighted_row.begin(),
                           std::multiplies());
    add_product(weighted_row, line);
    for (Index i = 0; i < m; ++i) factor_(std::max(i, r), std::min(i, r)) = line[i];
  }
}

void LocalBlock::solve(std::span<const double> x, std::span<double> b, std::span<double> z) const {
  if (whitened_) return whitened_->solve(x, b, z);
  subtract_product(x, b);
  parallel::solve_cholesky(factor_.view(), b.data());
  duplicates_.transposed_product(b, z);
}

}  // namespace denselp
