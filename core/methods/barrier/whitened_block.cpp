#include "core/methods/barrier/whitened_block.hpp"

#include <algorithm>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

using parallel::Op;
using parallel::Triangle;

WhitenedBlock::WhitenedBlock(const ScaledMatrix& matrix, parallel::DenseMatrix factor,
                             int further_times, parallel::Checkpoint checkpoint)
    : matrix_(matrix), factor_(std::move(factor)), checkpoint_(std::move(checkpoint)) {
  const Index m = matrix.rows();
  const Index n = matrix.columns();
  parallel::DenseMatrix columns(m, n + m);
  parallel::for_each_index(n, m, [&](Index j) {
    parallel::scale_column(m, {matrix.unscaled.storage().column(j), matrix.column_scale[j]},
                           matrix.row_scale.data(), columns.column(j));
  });
  for (Index i = 0; i < m; ++i) columns(i, n + i) = 1;
  whiten(columns.view());
  whitened_ = ScaledMatrix(MatrixStorage::adopt(std::move(columns)));
  inner_ = std::make_unique<LocalBlock>(whitened_, checkpoint_, further_times);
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
  parallel::DenseMatrix columns(m, std::ssize(terms.more));
  std::vector<parallel::WeightedColumn> more;
  for (Index c = 0; c < columns.columns(); ++c) {
    parallel::scale_column(m, {terms.more[c].entries, 1}, matrix_.row_scale.data(),
                           columns.column(c));
    more.push_back({{columns.column(c), nullptr, m}, terms.more[c].weight});
  }
  whiten(columns.view());
  inner_->factor({weights, more, std::vector<double>(m)});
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
