#include "core/generate/blocks.hpp"

#include <algorithm>
#include <memory>

namespace denselp {

Matrix block_and_entries(const parallel::DenseMatrix& block, Size size,
                         std::vector<Triplet> extra) {
  std::vector<Index> nonzeros(size.columns);
  for (Index j = 0; j < block.columns(); ++j)
    nonzeros[j] = parallel::count_nonzeros(block.rows(), block.column(j));
  for (const Triplet& entry : extra) ++nonzeros[entry.column];
  std::ranges::sort(extra, {},
                    [](const Triplet& entry) { return std::pair(entry.column, entry.row); });
  auto storage = std::make_shared<MatrixStorage>(size.rows, nonzeros);
  auto next = extra.begin();
  for (Index j = 0; j < size.columns; ++j) {
    auto writer = storage->write(j);
    if (j < block.columns()) {
      Entries{block.column(j), nullptr, block.rows()}.for_nonzeros(
          [&](Index i, double value) { writer.add(i, value); });
    }
    for (; next != extra.end() && next->column == j; ++next) writer.add(next->row, next->value);
  }
  return Matrix(std::move(storage));
}

Matrix beside_identities(const parallel::DenseMatrix& block, Index order,
                         std::initializer_list<double> factors) {
  std::vector<Triplet> extra;
  Index column = block.columns();
  for (const double factor : factors) {
    for (Index i = 0; i < order; ++i) extra.push_back({i, column++, factor});
  }
  return block_and_entries(block, {block.rows(), column}, std::move(extra));
}

}  // namespace denselp
