#include "io/npz/sparse_arrays.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/matrix/rearranging.hpp"

namespace denselp::io {
namespace {

constexpr Index kEntriesPerPart = 1 << 16;

// Calls visit(column, entries) for each of those columns, with its nonzeros in ascending rows.
template <class Visit>
void for_columns(const NpzArchive& archive, const std::string& name, Index rows,
                 std::span<const std::int64_t> starts, Range columns, const Visit& visit) {
  const auto read = [&](const NpzArchive::Take& take_rows, const NpzArchive::Take& take_values) {
    std::vector<double> at;
    std::vector<double> values;
    std::vector<Triplet> column;
    std::size_t next = 0;
    for (Index j = columns.begin; j < columns.end; ++j) {
      column.resize(starts[j + 1] - starts[j]);
      for (Index e = starts[j]; Triplet& entry : column) {
        if (next == at.size()) {
          at.resize(std::min(kEntriesPerPart, starts[columns.end] - e));
          values.resize(at.size());
          take_rows(at);
          take_values(values);
          next = 0;
        }
        const double row = at[next];
        const double value = values[next++];
        if (!(row >= 0 && row < static_cast<double>(rows)) ||
            row != static_cast<double>(static_cast<Index>(row)))
          throw archive.error(name + "_indices", fmt::format("has {} at index {}", row, e));
        if (!std::isfinite(value)) {
          throw archive.error(
              name + "_data",
              fmt::format("has {} at index {}, in row r{}, column x{}", value, e, row, j));
        }
        entry = {static_cast<Index>(row), j, value};
        ++e;
      }
      merge_triplets(column);
      visit(j - columns.begin, column);
    }
  };
  const Index first = starts[columns.begin];
  archive.read_in_parts(name + "_indices", first, [&](const NpzArchive::Take& take_rows) {
    archive.read_in_parts(name + "_data", first, [&](const NpzArchive::Take& take_values) {
      read(take_rows, take_values);
    });
  });
}

}  // namespace

Matrix read_sparse_columns(const NpzArchive& archive, const std::string& name, Index rows,
                           std::span<const std::int64_t> starts, Range columns) {
  std::vector<Index> nonzeros;
  for (Index j = columns.begin; j < columns.end; ++j)
    nonzeros.push_back(std::min(rows, starts[j + 1] - starts[j]));
  for (int pass = 0; pass < 2; ++pass) {
    const auto storage = std::make_shared<MatrixStorage>(rows, nonzeros);
    bool is_as_counted = true;
    for_columns(
        archive, name, rows, starts, columns, [&](Index c, const std::vector<Triplet>& entries) {
          is_as_counted &= std::exchange(nonzeros[c], std::ssize(entries)) == std::ssize(entries);
          if (!is_as_counted) return;
          MatrixStorage::ColumnWriter writer = storage->write(c);
          for (const Triplet& entry : entries) writer.add(entry.row, entry.value);
        });
    if (is_as_counted) return Matrix(storage);
  }
  throw archive.error(name + "_data", "changed while it was read");
}

}  // namespace denselp::io
