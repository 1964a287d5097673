#include "core/driver/determined_basis.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/monitor.hpp"
#include "parallel/lu.hpp"
#include "parallel/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kLeastDeterminingPivot = 1e-9;

// Those rows, with each column and then each row scaled to a largest entry of one.
parallel::DenseMatrix balanced_rows(const Matrix& matrix, std::vector<Index> rows) {
  const ScaledMatrix a(matrix);
  const RowSelection chosen(std::move(rows), matrix.rows());
  parallel::DenseMatrix block(chosen.size(), matrix.columns());
  std::vector<double> row_size(chosen.size());
  for (Index j = 0; j < block.columns(); ++j) {
    a.gather(chosen, {0, chosen.size()}, j, block.column(j));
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

}  // namespace

std::optional<Basis> determined_basis(const Model& model, const parallel::Checkpoint& checkpoint) {
  std::vector<Index> equalities;
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.row_lower[i] == model.row_upper[i]) equalities.push_back(i);
  }
  if (std::ssize(equalities) <= model.columns()) return std::nullopt;
  parallel::Lu lu;
  try {
    lu = parallel::Lu(balanced_rows(model.matrix, equalities), checkpoint);
  } catch (const Stopped&) {
    return std::nullopt;
  }

  Basis basis{std::vector(model.columns(), BasisStatus::lower),
              std::vector(model.rows(), BasisStatus::basic)};
  const std::vector<Index> pivot_rows = lu.pivot_rows();
  Index rank = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    if (std::abs(lu.pivot(j)) < kLeastDeterminingPivot) continue;
    basis.columns[j] = BasisStatus::basic;
    basis.rows[equalities[pivot_rows[j]]] = BasisStatus::lower;
    ++rank;
  }
  return 2 * rank > model.columns() ? std::optional(std::move(basis)) : std::nullopt;
}

}  // namespace denselp
