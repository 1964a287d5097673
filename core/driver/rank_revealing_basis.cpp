#include "core/driver/rank_revealing_basis.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/monitor.hpp"
#include "core/matrix/gathering.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "parallel/dense/lu.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kMinDeterminingPivot = 1e-9;  // below it, a row repeats the earlier ones
constexpr Index kMaxEntriesOverNonzeros = 50;  // since the LU is dense

// Those rows, with each column and then each row scaled to a largest entry of one.
parallel::DenseMatrix balanced_rows(const Matrix& matrix, std::vector<Index> rows) {
  const ScaledMatrix a(matrix);
  const Excerpt entries(a, Every(), Every());
  const RowSelection chosen(std::move(rows), matrix.rows());
  parallel::DenseMatrix block(chosen.size(), matrix.columns());
  std::vector<double> row_size(chosen.size());
  for (Index j = 0; j < block.columns(); ++j) {
    entries.gather(chosen, {0, chosen.size()}, j, block.column(j));
    const double size = parallel::largest_magnitude(block.rows(), block.column(j));
    for (Index i = 0; i < block.rows() && size > 0; ++i) {
      block(i, j) /= size;
      row_size[i] = std::max(row_size[i], std::abs(block(i, j)));
    }
  }
  for (Index j = 0; j < block.columns(); ++j) {
    for (Index i = 0; i < block.rows(); ++i) block(i, j) /= row_size[i] > 0 ? row_size[i] : 1;
  }
  return block;
}

// The pivots of an elimination on those rows, which outnumber the columns, each as row and column.
std::vector<std::pair<Index, Index>> acceptable_pivots(const Matrix& matrix,
                                                       const std::vector<Index>& rows,
                                                       const parallel::Checkpoint& checkpoint) {
  const parallel::Lu lu(balanced_rows(matrix, rows), checkpoint);
  const std::vector<Index> pivot_rows = lu.pivot_rows();
  std::vector<std::pair<Index, Index>> pivots;
  for (Index j = 0; j < lu.size(); ++j) {
    if (std::abs(lu.pivot(j)) >= kMinDeterminingPivot) pivots.emplace_back(rows[pivot_rows[j]], j);
  }
  return pivots;
}

}  // namespace

std::optional<Basis> rank_revealing_basis(const Model& model,
                                          const parallel::Checkpoint& checkpoint) {
  std::vector<Index> equalities;
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.row_lower[i] == model.row_upper[i]) equalities.push_back(i);
  }
  std::vector<Index> free_columns;
  for (Index j = 0; j < model.columns(); ++j) {
    if (std::isinf(model.column_lower[j]) && std::isinf(model.column_upper[j]))
      free_columns.push_back(j);
  }
  const bool tall = model.rows() > model.columns();
  const std::vector<Index>& lines = tall ? equalities : free_columns;
  const Index full_rank = std::min(model.rows(), model.columns());
  if (std::ssize(lines) <= full_rank || !can_gather(model.matrix) ||
      std::ssize(lines) * full_rank > kMaxEntriesOverNonzeros * model.matrix.nonzeros())
    return std::nullopt;

  std::vector<std::pair<Index, Index>> pivots;
  try {
    pivots = acceptable_pivots(tall ? model.matrix : transposed(model.matrix), lines, checkpoint);
  } catch (const Stopped&) {
    return std::nullopt;
  }
  if (2 * std::ssize(pivots) <= full_rank) return std::nullopt;
  Basis basis{std::vector(model.columns(), BasisStatus::lower),
              std::vector(model.rows(), BasisStatus::basic)};
  for (auto [row, column] : pivots) {
    if (!tall) std::swap(row, column);
    basis.rows[row] = BasisStatus::lower;
    basis.columns[column] = BasisStatus::basic;
  }
  return basis;
}

}  // namespace denselp
