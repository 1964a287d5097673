#include "core/matrix/transposing.hpp"

#include <algorithm>
#include <numeric>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/column_reader.hpp"
#include "core/matrix/dense_copy.hpp"
#include "core/matrix/gathering.hpp"
#include "core/matrix/rearranging.hpp"
#include "parallel/dense/transpose.hpp"

namespace denselp {
namespace {

Matrix plain_transpose(const Matrix& a) {
  const MatrixStorage& from = a.storage();
  std::vector<const double*> dense(a.columns());
  std::vector<Index> sparse;
  for (Index j = 0; j < a.columns(); ++j) {
    if (from.column(j).dense())
      dense[j] = from.column(j).values;
    else
      sparse.push_back(j);
  }
  if (std::max(2 * from.stored(), 3 * from.nonzeros()) > a.rows() * a.columns()) {
    parallel::DenseMatrix to(a.columns(), a.rows());
    parallel::transpose(dense, to.view());
    parallel::for_ranges(a.rows(), std::ssize(sparse), [&](Range share) {
      constexpr Index kRowsInCache = 256;
      for (Index top = share.begin; top < share.end; top += kRowsInCache) {
        const Range rows{top, std::min(top + kRowsInCache, share.end)};
        for (const Index j : sparse) {
          if (const Entries column = from.column(j); column.size > 0)
            column.within(rows).for_nonzeros([&](Index i, double value) { to(j, i) = value; });
        }
      }
    });
    return MatrixStorage::adopt(std::move(to));
  }

  const auto for_entries = [&](const auto& visit) {
    for (Index j = 0; j < a.columns(); ++j) {
      from.column(j).for_nonzeros([&](Index i, double value) { visit(i, j, value); });
      parallel::count_work(from.column(j).size);
    }
  };
  auto storage = std::make_shared<MatrixStorage>(a.columns(), nonzeros_by_row(a));
  std::vector<MatrixStorage::ColumnWriter> writers;
  for (Index i = 0; i < a.rows(); ++i) writers.push_back(storage->write(i));
  for_entries([&](Index i, Index j, double value) { writers[i].add(j, value); });
  return Matrix(std::move(storage));
}

// For each process, consecutive rows with an even share of the entries.
std::vector<std::vector<Index>> rows_by_rank(const std::vector<Index>& nonzeros, Index ranks) {
  const Index total = std::accumulate(nonzeros.begin(), nonzeros.end(), std::ssize(nonzeros));
  std::vector<std::vector<Index>> rows(ranks);
  for (Index i = 0, done = 0; i < std::ssize(nonzeros); done += nonzeros[i++] + 1)
    rows[done * ranks / total].push_back(i);
  return rows;
}

// Each block is written where it will stay as it arrives.
Matrix distributed_transpose(const Matrix& a) {
  const parallel::Processes& processes = *processes_of(a);
  const Matrix& own = a.storage().base();
  const std::vector<Index> nonzeros = nonzeros_by_row(a);
  const std::vector<std::vector<Index>> rows = rows_by_rank(nonzeros, processes.size());
  const Index width = std::ssize(rows[processes.rank()]);
  const auto storage =
      std::make_shared<MatrixStorage>(a.columns(), picked(nonzeros, rows[processes.rank()]));
  std::vector<MatrixStorage::ColumnWriter> writers;
  for (Index c = 0; c < width; ++c) writers.push_back(storage->write(c));

  const auto block_for = [&](int rank) {
    return submatrix(own, rows[rank], indices_below(own.columns()));
  };
  const auto write = [&](int from, const Matrix& block) {
    const Index first = a.storage().columns_of(from).begin;
    const Matrix lines = readable(turned(block));
    parallel::for_ranges(width, block.nonzeros() / (width + 1) + 1, [&](Range range) {
      std::vector<Index> chosen(range.size());
      std::iota(chosen.begin(), chosen.end(), range.begin);
      ColumnReader(lines).for_each(chosen, [&](Index c, Entries line) {
        line.for_nonzeros([&](Index j, double entry) { writers[chosen[c]].add(first + j, entry); });
      });
    });
  };
  write(processes.rank(), block_for(processes.rank()));
  processes.for_partners(
      [&](int to, int from) { write(from, exchanged(processes, to, block_for(to), from)); });
  for (Index c = 0; c < width; ++c) storage->rotate_into_order(c);
  return MatrixStorage::distributed(processes, Matrix(storage));
}

}  // namespace

std::vector<Index> nonzeros_by_row(const Matrix& a) {
  const MatrixStorage& storage = a.storage();
  std::vector<Index> lengths(a.rows());
  if (storage.is_turned()) {
    for (Index i = 0; i < a.rows(); ++i) lengths[i] = storage.base().storage().nonzeros(i);
    return lengths;
  }
  const auto has_zeros = [&](Index j) { return storage.nonzeros(j) < a.rows(); };
  lengths =
      ColumnPass(a, has_zeros).fold<Index>(a.rows(), [](Index /*j*/, Entries column, Index* sums) {
        if (!column.dense())
          return column.for_nonzeros([&](Index i, double /*entry*/) { ++sums[i]; });
        for (Index i = 0; i < column.size; ++i) sums[i] += column.values[i] != 0 ? 1 : 0;
      });
  const Index full = a.columns() - std::ssize(indices_where(a.columns(), has_zeros));
  for (Index& length : lengths) length += full;
  return lengths;
}

Matrix transposed(const Matrix& a) {
  if (a.storage().is_turned()) return a.storage().base();
  return a.storage().is_plain() ? plain_transpose(a) : distributed_transpose(a);
}

Matrix turned(const Matrix& a) { return MatrixStorage::turned(a, nonzeros_by_row(a)); }

Matrix cheapest_transpose(const Matrix& a) {
  return a.storage().is_plain() && a.storage().stored() > kEntriesWorthTurning ? turned(a)
                                                                               : transposed(a);
}

// Its columns are written out in full, which pays from an eighth full.
Matrix readable(const Matrix& a) {
  const bool is_better_copied =
      a.storage().stored() <= kEntriesWorthTurning || 8 * a.nonzeros() < a.rows() * a.columns();
  return a.storage().is_turned() && is_better_copied ? transposed(a.storage().base()) : a;
}

}  // namespace denselp
