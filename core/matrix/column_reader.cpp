#include "core/matrix/column_reader.hpp"

#include <algorithm>

#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

std::span<const Entries> ColumnReader::read(std::span<const Index> columns) {
  assert(std::ranges::is_sorted(columns));
  if (a_.is_turned() && !columns.empty()) write_out(columns);
  batch_.clear();
  for (const Index j : columns) {
    batch_.push_back(a_.is_turned() ? Entries{room_.column(std::ssize(batch_)), nullptr, a_.rows()}
                                    : a_.column(j));
  }
  return batch_;
}

// They are rows of the base.
void ColumnReader::write_out(std::span<const Index> columns) {
  const Index count = std::ssize(columns);
  if (room_.columns() < count)
    room_ = parallel::DenseMatrix(a_.rows(), count, parallel::Contents::unwritten);
  const MatrixStorage& base = a_.base().storage();
  parallel::for_ranges(a_.rows(), 2 * count, [&](Range own) {
    const parallel::MatrixView to = room_.view().block(own, {0, count});
    std::vector<const double*> dense(own.size());
    for (Index i = 0; i < own.size(); ++i)
      dense[i] = base.is_dense(own.begin + i) ? base.column(own.begin + i).values : nullptr;
    parallel::transpose_rows(dense, columns, to);
    for (Index i = 0; i < own.size(); ++i) {
      if (dense[i] != nullptr) continue;
      const Entries line = base.column(own.begin + i).within({columns.front(), columns.back() + 1});
      for (Index c = 0, e = 0; c < count; ++c) {
        while (e < line.size && line.at[e] < columns[c]) ++e;
        to(i, c) = e < line.size && line.at[e] == columns[c] ? line.values[e] : 0;
      }
    }
  });
}

parallel::GramColumns WeightedColumns::of(const Matrix& a) const {
  return {std::ssize(columns), [this, &a](Range range, const parallel::GramColumns::Take& take) {
            ColumnReader(a).for_each(std::span(columns).subspan(range.begin, range.size()),
                                     [&](Index c, Entries column) {
                                       take(range.begin + c, {column, weights[range.begin + c]});
                                     });
          }};
}

}  // namespace denselp
