#include "core/methods/barrier/whitened_block.hpp"

#include <algorithm>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/column_reader.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

using parallel::Op;
using parallel::Triangle;

WhitenedBlock::WhitenedBlock(const ScaledMatrix& matrix, parallel::DenseMatrix factor,
                             int further_times, parallel::Checkpoint checkpoint)
    : matrix_(matrix),
      factor_(std::move(factor)),
      checkpoint_(on_own_columns(matrix.unscaled, checkpoint)) {
  const Index m = matrix.rows();
  const Range own = matrix.unscaled.storage().own_columns();
  const parallel::Processes* const processes = processes_of(matrix.unscaled);
  const bool is_last = processes == nullptr || processes->rank() + 1 == processes->size();
  parallel::DenseMatrix columns(m, own.size() + (is_last ? m : 0));
  WeightedColumns given;
  for (Index j = own.begin; j < own.end; ++j) given.add(j, matrix.column_scale[j]);
  parallel::for_ranges(own.size(), m, [&](Range range) {
    given.of(matrix.unscaled).read(range, [&](Index c, parallel::WeightedColumn column) {
      parallel::scale_column(m, column, matrix.row_scale.data(), columns.column(c));
    });
  });
  for (Index i = 0; i < m && is_last; ++i) columns(i, own.size() + i) = 1;
  whiten(columns.view());
  const Matrix held = MatrixStorage::adopt(std::move(columns));
  whitened_ =
      ScaledMatrix(processes != nullptr ? MatrixStorage::distributed(*processes, held) : held);
  inner_ = std::make_unique<LocalBlock>(whitened_, std::move(checkpoint), further_times);
}

void WhitenedBlock::whiten(parallel::MatrixView columns) const {
  const Index width =
      64 + static_cast<Index>(parallel::kFlopsBetweenCheckpoints) / (columns.rows * columns.rows);
  for (Index first = 0; first < columns.columns; first += width) {
    parallel::solve_triangular(
        Triangle::lower, Op::plain, factor_.view(),
        columns.column_range({first, std::min(first + width, columns.columns)}));
    checkpoint_();
  }
}

void WhitenedBlock::factor(const GramTerms& terms) {
  const Index m = matrix_.rows();
  std::vector<double> weights(terms.weights.begin(), terms.weights.end());
  weights.insert(weights.end(), terms.diagonal.begin(), terms.diagonal.end());
  const auto for_batches = [&](const MoreColumns::Take& take) {
    terms.more.for_batches([&](std::span<const Index> numbers, std::span<const Entries> given) {
      parallel::DenseMatrix columns(m, std::ssize(given));
      std::vector<Entries> entries;
      for (Index c = 0; c < columns.columns(); ++c) {
        parallel::scale_column(m, {given[c], 1}, matrix_.row_scale.data(), columns.column(c));
        entries.push_back({columns.column(c), nullptr, m});
      }
      whiten(columns.view());
      take(numbers, entries);
    });
  };
  inner_->factor({weights, {terms.more.weights, for_batches}, std::vector<double>(m)});
}

void WhitenedBlock::solve(std::span<const double> x, std::span<double> b,
                          std::span<double> z) const {
  const parallel::MatrixView side = parallel::as_column(b.data(), matrix_.rows());
  std::vector<double> longer_x(x.begin(), x.end());
  longer_x.resize(whitened_.columns());
  std::vector<double> longer_z(whitened_.columns());
  parallel::solve_triangular(Triangle::lower, Op::plain, factor_.view(), side);
  inner_->solve(longer_x, b, longer_z);
  std::copy_n(longer_z.begin(), z.size(), z.begin());
  std::copy(longer_z.begin() + std::ssize(z), longer_z.end(), b.begin());
}

}  // namespace denselp
