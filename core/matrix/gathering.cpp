#include "core/matrix/gathering.hpp"

#include <algorithm>
#include <cstring>

#include "core/matrix/transposing.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

using Bytes = parallel::Processes::Bytes;

template <class T>
std::vector<T> exchanged(const parallel::Processes& processes, int to, const std::vector<T>& sent,
                         int from) {
  const Bytes bytes = processes.exchange(to, std::as_bytes(std::span(sent)), from);
  std::vector<T> received(bytes.size() / sizeof(T));
  parallel::Processes::receive(bytes, std::span(received));
  return received;
}

// Calls visit(bytes, length) for the arrays of each column in turn.
template <class Visit>
void for_arrays(const MatrixStorage& a, const Visit& visit) {
  for (Index j = 0; j < a.columns(); ++j) {
    const Entries column = a.column(j);
    visit(const_cast<double*>(column.values), column.size * sizeof(double));
    if (!column.dense())
      visit(const_cast<std::int32_t*>(column.at), column.size * sizeof(std::int32_t));
  }
}

// The blocks side by side, at those rows and columns of a larger matrix.
Matrix placed(Index height, Index width, std::span<const Matrix> blocks,
              const std::vector<Index>& rows, const std::vector<Index>& columns) {
  std::vector<Index> nonzeros(width);
  std::vector<Entries> entries;
  for (const Matrix& block : blocks) {
    for (Index c = 0; c < block.columns(); ++c) {
      nonzeros[columns[entries.size()]] = block.storage().nonzeros(c);
      entries.push_back(block.storage().column(c));
    }
  }
  const auto storage = std::make_shared<MatrixStorage>(height, nonzeros);
  const Index count = std::ssize(columns);
  parallel::for_each_index(count, storage->stored() / (count + 1) + 1, [&](Index c) {
    MatrixStorage::ColumnWriter writer = storage->write(columns[c]);
    entries[c].for_nonzeros([&](Index place, double value) { writer.add(rows[place], value); });
  });
  return Matrix(storage);
}

// By the rank that has sent them.
std::vector<Matrix> blocks_from_all(const MatrixStorage& a, const std::vector<Index>& rows,
                                    const std::vector<Index>& columns) {
  const parallel::Processes& processes = *a.processes();
  const auto wanted_of = [&](int rank) {
    std::vector<Index> own;
    for (auto j = std::ranges::lower_bound(columns, a.columns_of(rank).begin);
         j != columns.end() && *j < a.columns_of(rank).end; ++j)
      own.push_back(*j - a.columns_of(rank).begin);
    return own;
  };
  std::vector<Matrix> blocks(processes.size());
  blocks[processes.rank()] = submatrix(a.base(), rows, wanted_of(processes.rank()));
  processes.for_partners([&](int to, int from) {
    const std::vector<Index> asked = exchanged(processes, from, wanted_of(from), to);
    blocks[from] = denselp::exchanged(processes, to, submatrix(a.base(), rows, asked), from);
  });
  return blocks;
}

}  // namespace

Matrix exchanged(const parallel::Processes& processes, int to, const Matrix& sent, int from) {
  std::vector<Index> counts;
  for (Index j = 0; j < sent.columns(); ++j) counts.push_back(sent.storage().nonzeros(j));
  counts.push_back(sent.rows());
  counts = exchanged(processes, to, counts, from);
  const Index rows = counts.back();
  counts.pop_back();

  std::size_t length = 0;
  for_arrays(sent.storage(), [&](const void* /*array*/, std::size_t size) { length += size; });
  Bytes bytes;
  bytes.reserve(length);
  for_arrays(sent.storage(), [&](const void* array, std::size_t size) {
    const auto* const first = static_cast<const std::byte*>(array);
    bytes.insert(bytes.end(), first, first + size);
  });
  bytes = processes.exchange(to, bytes, from);
  const auto storage = std::make_shared<MatrixStorage>(rows, counts);
  const std::byte* next = bytes.data();
  for_arrays(*storage, [&](void* array, std::size_t size) {
    std::copy_n(next, size, static_cast<std::byte*>(array));
    next += size;
  });
  return Matrix(storage);
}

Matrix gathered(const Matrix& a) {
  if (a.storage().is_turned()) return transposed(a.storage().base());
  return at_hand(a, Every(), Every());
}

Matrix fetched(const Matrix& a, const std::vector<Index>& rows, const std::vector<Index>& columns) {
  return placed(a.rows(), a.columns(),
                processes_of(a) != nullptr ? blocks_from_all(a.storage(), rows, columns)
                                           : std::vector{gathered(submatrix(a, rows, columns))},
                rows, columns);
}

Excerpt::Excerpt(const ScaledMatrix& whole, const RowSelection& rows,
                 std::span<const Index> columns)
    : whole_(whole), entries_(whole.unscaled) {
  if (entries_.storage().is_plain()) return;
  std::vector<Index> sorted(columns.begin(), columns.end());
  std::ranges::sort(sorted);
  entries_ =
      fetched(entries_, indices_where(whole.rows(), [&](Index i) { return rows.place_of(i) >= 0; }),
              sorted);
}

void Excerpt::gather(const RowSelection& selection, Range places, Index column, double* out) const {
  const Entries entries = entries_.storage().column(column);
  const double scale = whole_.column_scale[column];
  const std::vector<double>& row_scale = whole_.row_scale;
  if (!entries.dense()) {
    std::fill_n(out, places.size(), 0.0);
    entries.for_nonzeros([&](Index i, double value) {
      const Index place = selection.place_of(i);
      if (places.contains(place)) out[place - places.begin] = scale * value * row_scale[i];
    });
  } else if (selection.is_everything()) {
    parallel::multiply_entries(places.size(), scale, entries.values + places.begin,
                               row_scale.data() + places.begin, out);
  } else {
    for (Index place = places.begin; place < places.end; ++place) {
      const Index i = selection[place];
      out[place - places.begin] = scale * entries.values[i] * row_scale[i];
    }
  }
}

}  // namespace denselp
