#include "core/methods/barrier/local_block.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/column_reader.hpp"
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
  const MatrixStorage& storage = matrix_.unscaled.storage();
  const Index size = storage.stored(column);
  return storage.is_dense(column) || storage.is_turned() ||
         (size > kLongestShortColumn && 8 * size >= matrix_.rows());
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
  const Index m = matrix_.rows();
  const Index n = matrix_.columns();
  const LongColumns columns = weigh_long_columns(terms);
  const parallel::Checkpoint checkpoint = on_own_columns(matrix_.unscaled, checkpoint_);
  const double* const scale = matrix_.row_scale.data();
  bool is_begun = false;
  const auto add = [&](auto& gram, const parallel::GramColumns& some) {
    if (some.count > 0)
      gram.compute(some, scale, factor_.view(), std::exchange(is_begun, true), checkpoint);
  };

  std::array<WeightedColumns, 2> own;  // the light and the heavy
  const Range held = matrix_.unscaled.storage().own_columns();
  for (Index j = held.begin; j < held.end; ++j) {
    if (columns.weights[j] > 0)
      own[columns.is_heavy[j] ? 1 : 0].add(j, std::sqrt(columns.weights[j]));
  }
  add(double_gram_, own[1].of(matrix_.unscaled));
  add(single_gram_, own[0].of(matrix_.unscaled));

  const std::vector<Index>& differing = duplicates_.differing_rows();
  parallel::DenseMatrix in_differing_rows(m, std::ssize(differing));
  terms.more.for_batches([&](std::span<const Index> numbers, std::span<const Entries> entries) {
    std::array<std::vector<parallel::WeightedColumn>, 2> batch;
    for (Index c = 0; const Entries column : entries) {
      const Index k = n + numbers[c++];
      batch[columns.is_heavy[k] ? 1 : 0].push_back({column, std::sqrt(columns.weights[k])});
      for (Index d = 0; const Index r : differing)
        parallel::add_scaled(columns.weights[k] * column.values[r], column,
                             in_differing_rows.column(d++));
    }
    add(double_gram_, parallel::GramColumns::of(batch[1]));
    add(single_gram_, parallel::GramColumns::of(batch[0]));
  });

  for (Index i = 0; i < m && !is_begun; ++i) std::fill_n(&factor_(i, i), m - i, 0.0);
  add_short_columns(terms.weights);
  if (const parallel::Processes* const processes = processes_of(matrix_.unscaled))
    processes->sum({factor_.column(0), factor_.column(m)});
  correct_differing_rows(terms.weights, std::move(in_differing_rows));
  for (Index i = 0; i < m; ++i) factor_(i, i) += terms.diagonal[i];
}

LocalBlock::LongColumns LocalBlock::weigh_long_columns(const GramTerms& terms) {
  const Index n = matrix_.columns();
  std::vector<double> weights(n);
  for (Index j = 0; j < n; ++j) {
    if (goes_through_syrk(j))
      weights[duplicates_.first_of(j)] +=
          terms.weights[j] * std::pow(duplicates_.weight_in_first(j), 2);
  }
  weights.insert(weights.end(), terms.more.weights.begin(), terms.more.weights.end());
  long_columns_ = std::ranges::count_if(weights, [](double weight) { return weight > 0; });
  const Index heavy = heavy_columns();
  std::vector<bool> is_heavy(weights.size(), heavy == long_columns_);
  if (heavy > 0 && heavy < long_columns_) {
    std::vector<std::pair<double, Index>> ranked;
    for (Index k = 0; k < std::ssize(weights); ++k) {
      const double scale = k < n ? matrix_.column_scale[k] : 1;
      if (weights[k] > 0) ranked.emplace_back(weights[k] / scale / scale, k);
    }
    std::ranges::nth_element(ranked, ranked.begin() + heavy, std::greater());
    for (const auto& [weight, k] : std::span(ranked).first(heavy)) is_heavy[k] = true;
  }
  return {std::move(weights), std::move(is_heavy)};
}

void LocalBlock::add_short_columns(std::span<const double> weights) {
  std::vector<double> scaled;
  double work = 0;
  const parallel::Checkpoint checkpoint = on_own_columns(matrix_.unscaled, checkpoint_);
  const Range own = matrix_.unscaled.storage().own_columns();
  for (Index j = own.begin; j < own.end; ++j) {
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
    checkpoint();
    work = 0;
  }
}

void LocalBlock::correct_differing_rows(std::span<const double> weights,
                                        parallel::DenseMatrix of_more) {
  const Index m = matrix_.rows();
  for (Index k = 0; const Index r : duplicates_.differing_rows()) {
    std::vector<double> weighted_row(matrix_.columns());
    const std::span line(of_more.column(k), m);
    for (Index i = 0; i < m; ++i) line[i] *= matrix_.row_scale[r] * matrix_.row_scale[i];
    std::ranges::transform(duplicates_.differing_row(k++), weights, weighted_row.begin(),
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
