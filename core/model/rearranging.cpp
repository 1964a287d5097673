#include "core/model/rearranging.hpp"

#include <algorithm>
#include <memory>

#include "parallel/threads.hpp"
#include "parallel/vector_kernels.hpp"

namespace denselp {

Matrix with_columns(const Matrix& a, const std::vector<Index>& columns) {
  if (std::ssize(columns) == a.columns()) return a;
  return Matrix(std::make_shared<const MatrixStorage>(a.storage(), columns));
}

Matrix submatrix(const Matrix& a, const std::vector<Index>& rows, const std::vector<Index>& columns) {
  if (std::ssize(rows) == a.rows()) return with_columns(a, columns);
  const RowSelection selection(rows, a.rows());
  const Index count = std::ssize(columns);
  // Threads take alternate columns, because the dense ones tend to stand together.
  const auto for_entries = [&](const auto& visitor_of) {
    const int parts = parallel::parts_for(a.storage().stored());
    parallel::for_parts(parts, [&](int part) {
      for (Index c = part; c < count; c += parts) {
        const Entries column = a.storage().column(columns[c]);
        visitor_of(c, [&](auto visit) {
          if (column.dense()) {
            for (Index place = 0; place < selection.size(); ++place) {
              if (const double value = column.values[rows[place]]; value != 0) visit(place, value);
            }
            return;
          }
          column.for_nonzeros([&](Index i, double value) {
            if (selection.place_of(i) >= 0) visit(selection.place_of(i), value);
          });
        });
      }
    });
  };
  std::vector<Index> nonzeros(count);
  for_entries([&](Index c, const auto& each) {
    Index found = 0;
    each([&](Index /*place*/, double /*value*/) { ++found; });
    nonzeros[c] = found;
  });
  auto storage = std::make_shared<MatrixStorage>(selection.size(), nonzeros);
  for_entries([&](Index c, const auto& each) {
    each([writer = storage->write(c)](Index place, double value) mutable { writer.add(place, value); });
  });
  return Matrix(std::move(storage));
}

Matrix transposed(const Matrix& a) {
  const MatrixStorage& from = a.storage();
  Index sparse_columns = 0;
  for (Index j = 0; j < a.columns(); ++j) sparse_columns += from.column(j).dense() ? 0 : 1;
  // A strip's writers stay in cache, but each strip searches every sparse column.
  const Index height = std::max<Index>(128, 16 * sparse_columns * a.rows() / (from.stored() + 1));
  const auto for_strips = [&](const auto& visit) {
    parallel::for_ranges(a.rows(), from.stored() / (a.rows() + 1), [&](Range rows) {
      for (Index first = rows.begin; first < rows.end; first += height) visit(Range{first, std::min(rows.end, first + height)});
    });
  };
  const auto for_entries = [&](Range strip, const auto& visit) {
    for (Index j = 0; j < a.columns(); ++j) {
      const Entries entries = from.column(j).within(strip);
      const Index origin = entries.dense() ? 0 : strip.begin;
      entries.for_nonzeros([&](Index i, double value) { visit(i - origin, j, value); });
    }
  };

  const bool full = a.nonzeros() == a.rows() * a.columns();
  std::vector<Index> nonzeros(a.rows(), full ? a.columns() : 0);
  if (!full) {
    for_strips([&](Range strip) { for_entries(strip, [&](Index i, Index, double) { ++nonzeros[strip.begin + i]; }); });
  }
  auto storage = std::make_shared<MatrixStorage>(a.columns(), nonzeros);
  for_strips([&](Range strip) {
    std::vector<MatrixStorage::ColumnWriter> writers;
    for (Index i = strip.begin; i < strip.end; ++i) writers.push_back(storage->write(i));
    for_entries(strip, [&](Index i, Index j, double value) { writers[i].add(j, value); });
  });
  return Matrix(std::move(storage));
}

}  // namespace denselp
