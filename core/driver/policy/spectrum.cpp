#include "core/driver/policy/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// One from each of that many strata, or all.
std::vector<Index> stratified_sample(Index most, Index all) {
  const Index picks = std::min(most, all);
  std::vector<Index> sample;
  for (Index place = 0; place < picks; ++place) {
    const Index first = place * all / picks;
    const Index stratum = (place + 1) * all / picks - first;
    sample.push_back(
        first + static_cast<Index>(parallel::unit_noise(place) * static_cast<double>(stratum)));
  }
  return sample;
}

parallel::DenseMatrix sample_of(const ScaledMatrix& matrix, Index most_rows, Index most_columns) {
  const RowSelection rows(stratified_sample(most_rows, matrix.rows()), matrix.rows());
  const std::vector<Index> columns = stratified_sample(most_columns, matrix.columns());
  parallel::DenseMatrix sample(rows.size(), std::ssize(columns));
  parallel::for_each_index(sample.columns(), 4 * rows.size(), [&](Index c) {
    matrix.gather(rows, {0, rows.size()}, columns[c], sample.column(c));
  });
  return sample;
}

// The cosines between the lines of the shorter side. A line of zeros has none.
parallel::DenseMatrix cosines_of(parallel::ConstMatrixView sample) {
  using parallel::Op;
  const bool tall = sample.rows > sample.columns;
  const Index order = std::min(sample.rows, sample.columns);
  parallel::DenseMatrix gram(order, order);
  parallel::gemm(1, tall ? Op::transposed : Op::plain, sample, tall ? Op::plain : Op::transposed,
                 sample, 0, gram.view());
  std::vector<double> scale(order);
  for (Index i = 0; i < order; ++i) scale[i] = gram(i, i) > 0 ? 1 / std::sqrt(gram(i, i)) : 0;
  for (Index j = 0; j < order; ++j) {
    for (Index i = j; i < order; ++i) gram(i, j) *= scale[i] * scale[j];
  }
  return gram;
}

}  // namespace

// The squared cosine of two random vectors of length q is 1 / q on average.
bool has_flat_spectrum(const ScaledMatrix& matrix) {
  const parallel::DenseMatrix sample = sample_of(matrix, 256, 32);
  const auto dot = [&](Index c, Index d) {
    return parallel::dot(sample.rows(), sample.column(c), sample.column(d));
  };
  double squared_cosines = 0;
  double pairs = 0;
  std::vector<double> squares(sample.columns());
  for (Index c = 0; c < sample.columns(); ++c) {
    squares[c] = dot(c, c);
    for (Index d = 0; d < c && squares[c] > 0; ++d) {
      if (squares[d] == 0) continue;
      squared_cosines += std::pow(dot(c, d), 2) / (squares[c] * squares[d]);
      ++pairs;
    }
  }
  return static_cast<double>(sample.rows()) * squared_cosines < threshold::kFlatSpectrum * pairs;
}

bool has_graded_spectrum(const ScaledMatrix& matrix) {
  // Distant lines look independent, so it takes all that a few percent of PDHG's set-up pay for.
  // The most keeps it as short as a step between checkpoints, even on one thread.
  const auto [shorter, longer] = std::minmax({matrix.rows(), matrix.columns()});
  const double affordable =
      std::clamp(std::cbrt(std::pow(shorter, 2) * static_cast<double>(longer) / 50), 256.0, 1000.0);
  const Index lines = std::min(shorter, static_cast<Index>(affordable));
  if (lines == 0) return false;
  const auto length = static_cast<Index>(2 * affordable * affordable) / lines;
  const parallel::DenseMatrix sample = matrix.rows() > matrix.columns()
                                           ? sample_of(matrix, length, lines)
                                           : sample_of(matrix, lines, length);
  const std::vector<double> pivots = parallel::pivots_by_size(cosines_of(sample.view()).view(),
                                                              threshold::kNegligibleShareOfALine);
  const auto clear = std::ranges::count_if(
      pivots, [](double pivot) { return pivot > threshold::kClearShareOfALine; });
  return static_cast<double>(pivots.size()) >
         threshold::kGradedRankRatio * static_cast<double>(clear);
}

}  // namespace denselp
