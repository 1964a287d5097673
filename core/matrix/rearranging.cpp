#include "core/matrix/rearranging.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <numeric>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/exact_matrix.hpp"
#include "core/matrix/gathering.hpp"
#include "core/matrix/transposing.hpp"
#include "denselp/blocks.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

namespace {

// Some rows of a matrix's columns.
class RowsOfColumns {
 public:
  RowsOfColumns(const MatrixStorage& a, const std::vector<Index>& rows)
      : a_(a),
        rows_(rows),
        span_{rows.empty() ? 0 : rows.front(), rows.empty() ? 0 : rows.back() + 1},
        are_consecutive_(span_.size() == std::ssize(rows)),
        selection_(are_consecutive_ ? RowSelection() : RowSelection(rows, a.rows())) {}

  // Calls visit(place, entry).
  template <class Visit>
  void for_nonzeros(Index j, const Visit& visit) const {
    const Entries column = a_.column(j);
    if (column.dense()) {
      for (Index place = 0; place < std::ssize(rows_); ++place) {
        if (const double value = column.values[rows_[place]]; value != 0) visit(place, value);
      }
      return;
    }
    column.within(span_).for_nonzeros([&](Index i, double value) {
      const Index place = are_consecutive_ ? i - span_.begin : selection_.place_of(i);
      if (place >= 0) visit(place, value);
    });
  }

  Index nonzeros(Index j) const {
    if (std::ssize(rows_) == a_.rows()) return a_.nonzeros(j);
    if (a_.nonzeros(j) == a_.rows()) return std::ssize(rows_);
    if (are_consecutive_) {
      const Entries part = a_.column(j).within(span_);
      return part.dense() ? parallel::count_nonzeros(part.size, part.values) : part.size;
    }
    Index found = 0;
    for_nonzeros(j, [&](Index /*place*/, double /*value*/) { ++found; });
    return found;
  }

  // With null values unless they lie as the submatrix would store them.
  Entries loan(Index j, Index count) const {
    if (!are_consecutive_) return {};
    const Entries part = a_.column(j).within(span_);
    if (is_stored_dense(count, span_.size()))
      return part.size == span_.size() ? Entries{part.values, nullptr, part.size} : Entries();
    return !part.dense() && span_.begin == 0 ? part : Entries();
  }

 private:
  const MatrixStorage& a_;
  const std::vector<Index>& rows_;
  Range span_;
  bool are_consecutive_;
  RowSelection selection_;
};

Matrix plain_submatrix(const MatrixStorage& a, const std::vector<Index>& rows,
                       const std::vector<Index>& columns) {
  const RowsOfColumns part(a, rows);
  const Index count = std::ssize(columns);
  const std::vector<Range> shards = shards_of(a, {0, count}, [&](Index c) { return columns[c]; });
  const auto for_columns = [&](const auto& visit) {
    parallel::for_parts(static_cast<int>(shards.size()), [&](int shard) {
      for (Index c = shards[shard].begin; c < shards[shard].end; ++c) visit(c);
    });
    parallel::count_work(a.stored());
  };
  std::vector<Index> nonzeros(count);
  Loans loans{std::vector<Entries>(count), &a};
  std::vector<char> is_lent(count);
  for_columns([&](Index c) {
    nonzeros[c] = part.nonzeros(columns[c]);
    loans.columns[c] = part.loan(columns[c], nonzeros[c]);
    is_lent[c] = static_cast<char>(loans.columns[c].values != nullptr);
  });
  auto storage = std::make_shared<MatrixStorage>(std::ssize(rows), nonzeros, std::move(loans));
  for_columns([&](Index c) {
    if (is_lent[c] != 0) return;
    MatrixStorage::ColumnWriter writer = storage->write(c);
    part.for_nonzeros(columns[c], [&](Index place, double value) { writer.add(place, value); });
  });
  return Matrix(std::move(storage));
}

}  // namespace

Matrix with_columns(const Matrix& a, const std::vector<Index>& columns) {
  return submatrix(a, indices_below(a.rows()), columns);
}

Matrix submatrix(const Matrix& a, const std::vector<Index>& rows,
                 const std::vector<Index>& columns) {
  const MatrixStorage& storage = a.storage();
  if (std::ssize(rows) == a.rows() && std::ssize(columns) == a.columns()) return a;
  if (storage.is_plain()) return plain_submatrix(storage, rows, columns);
  if (storage.is_turned()) return turned(submatrix(storage.base(), columns, rows));
  const Range own = storage.own_columns();
  std::vector<Index> chosen;
  for (const Index j : columns) {
    if (own.contains(j)) chosen.push_back(j - own.begin);
  }
  return MatrixStorage::distributed(*storage.processes(), submatrix(storage.base(), rows, chosen));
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
  const Matrix whole = gathered(a);
  ColumnPass(whole).for_own([&](Index j, Entries column) {
    column.for_nonzeros([&](Index i, double entry) { copy(i, j) = entry; });
  });
  return copy;
}

Matrix one_above_another(std::span<const Matrix> blocks) {
  Blocks grid;
  for (const Matrix& block : blocks) grid.push_back({block});
  return matrix_of_blocks(grid);
}

Matrix side_by_side(std::span<const Matrix> blocks) {
  return matrix_of_blocks({{blocks.begin(), blocks.end()}});
}

void merge_triplets(std::vector<Triplet>& triplets) {
  const auto place = [](const Triplet& t) { return std::tuple(t.column, t.row); };
  if (std::ranges::adjacent_find(triplets, std::greater_equal(), place) != triplets.end()) {
    std::ranges::stable_sort(triplets, {}, place);
    for (std::size_t k = 1; k < triplets.size(); ++k) {
      if (place(triplets[k]) == place(triplets[k - 1]))
        triplets[k].value += std::exchange(triplets[k - 1].value, 0);
    }
  }
  std::erase_if(triplets, [](const Triplet& t) { return t.value == 0; });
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
