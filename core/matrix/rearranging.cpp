#include "core/matrix/rearranging.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <numeric>

#include "core/matrix/exact_matrix.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

Matrix with_columns(const Matrix& a, const std::vector<Index>& columns) {
  if (std::ssize(columns) == a.columns()) return a;
  return Matrix(std::make_shared<const MatrixStorage>(a.storage(), columns));
}

Matrix submatrix(const Matrix& a, const std::vector<Index>& rows,
                 const std::vector<Index>& columns) {
  if (std::ssize(rows) == a.rows()) return with_columns(a, columns);
  const RowSelection selection(rows, a.rows());
  const Index count = std::ssize(columns);
  const auto for_entries = [&](const auto& visitor_of) {
    const int parts = parallel::parts_for(a.storage().stored());
    parallel::for_parts(parts, [&](int part) {
      parallel::for_dealt_items(count, part, parts, [&](Index c) {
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
      });
    });
    parallel::count_work(a.storage().stored());
  };
  std::vector<Index> nonzeros(count);
  for_entries([&](Index c, const auto& each) {
    Index found = 0;
    each([&](Index /*place*/, double /*value*/) { ++found; });
    nonzeros[c] = found;
  });
  auto storage = std::make_shared<MatrixStorage>(selection.size(), nonzeros);
  for_entries([&](Index c, const auto& each) {
    each([writer = storage->write(c)](Index place, double value) mutable {
      writer.add(place, value);
    });
  });
  return Matrix(std::move(storage));
}

ScaledMatrix submatrix(const ScaledMatrix& a, const std::vector<Index>& rows,
                       const std::vector<Index>& columns) {
  ScaledMatrix part(submatrix(a.unscaled, rows, columns));
  for (Index r = 0; const Index i : rows) part.row_scale[r++] = a.row_scale[i];
  for (Index c = 0; const Index j : columns) part.column_scale[c++] = a.column_scale[j];
  return part;
}

parallel::DenseMatrix dense_copy(const Matrix& a) {
  parallel::DenseMatrix copy(a.rows(), a.columns());
  for (Index j = 0; j < a.columns(); ++j)
    a.storage().column(j).for_nonzeros([&](Index i, double entry) { copy(i, j) = entry; });
  return copy;
}

Matrix one_above_another(std::span<const Matrix> blocks) {
  Index rows = 0;
  for (const Matrix& block : blocks) rows += block.rows();
  return matrix_of_columns<double>(rows, blocks[0].columns(), [&](Index j, const auto& add) {
    for (Index first = 0; const Matrix& block : blocks) {
      block.storage().column(j).for_nonzeros([&](Index i, double entry) { add(first + i, entry); });
      first += block.rows();
    }
  });
}

Matrix side_by_side(std::span<const Matrix> blocks) {
  std::vector<Entries> columns;
  for (const Matrix& block : blocks) {
    for (Index j = 0; j < block.columns(); ++j) columns.push_back(block.storage().column(j));
  }
  return matrix_of_columns<double>(blocks[0].rows(), std::ssize(columns),
                                   [&](Index j, const auto& add) { columns[j].for_nonzeros(add); });
}

Matrix from_compressed_columns(Index rows, std::span<const std::int64_t> starts,
                               std::span<const std::int64_t> at, std::span<const double> values) {
  if (starts.empty() || starts[0] != 0 || !std::ranges::is_sorted(starts) ||
      starts.back() > std::ssize(at) || at.size() != values.size())
    throw std::invalid_argument("the columns' starts must rise from zero to the number of entries");
  const Index columns = std::ssize(starts) - 1;
  check_shape(rows, columns);
  bool in_order = true;
  for (Index j = 0; j < columns; ++j) {
    for (Index e = starts[j]; e < starts[j + 1]; ++e)
      in_order &= at[e] < rows && at[e] > (e > starts[j] ? at[e - 1] : -1);
  }
  if (in_order) {
    return matrix_of_columns<double>(rows, columns, [&](Index j, const auto& add) {
      for (Index e = starts[j]; e < starts[j + 1]; ++e) add(at[e], values[e]);
    });
  }
  std::vector<Triplet> triplets;
  for (Index j = 0; j < columns; ++j) {
    for (Index e = starts[j]; e < starts[j + 1]; ++e) triplets.push_back({at[e], j, values[e]});
  }
  return Matrix::from_triplets(rows, columns, triplets);
}

std::vector<Index> indices_below(Index count) {
  std::vector<Index> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

}  // namespace denselp
