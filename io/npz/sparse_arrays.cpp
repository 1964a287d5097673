#include "io/npz/sparse_arrays.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace denselp::io {
namespace {

constexpr Index kEntriesPerPart = 1 << 16;

struct Entry {
  Index row;
  double value;
};

// Leaves the rows strictly ascending, with zeros where entries were added to a later one.
void put_in_order(std::vector<Entry>& column) {
  if (std::ranges::adjacent_find(column, std::greater_equal(), &Entry::row) == column.end()) return;
  std::ranges::stable_sort(column, {}, &Entry::row);
  for (std::size_t e = 1; e < column.size(); ++e) {
    if (column[e].row == column[e - 1].row)
      column[e].value += std::exchange(column[e - 1].value, 0);
  }
}

// Calls visit(row, column, entry) for each nonzero, by columns.
template <class Visit>
void for_nonzeros(const NpzArchive& archive, Index rows, std::span<const std::int64_t> starts,
                  const Visit& visit) {
  const auto read = [&](const NpzArchive::Take& take_rows, const NpzArchive::Take& take_values) {
    std::vector<double> at;
    std::vector<double> values;
    std::vector<Entry> column;
    for (Index j = 0, e = 0; j + 1 < std::ssize(starts); ++j) {
      for (column.clear(); e < starts[j + 1]; ++e) {
        if (e % kEntriesPerPart == 0) {
          at.resize(std::min(kEntriesPerPart, starts.back() - e));
          values.resize(at.size());
          take_rows(at);
          take_values(values);
        }
        const double row = at[e % kEntriesPerPart];
        const double value = values[e % kEntriesPerPart];
        if (!(row >= 0 && row < static_cast<double>(rows)) ||
            row != static_cast<double>(static_cast<Index>(row)))
          throw archive.error("A_indices", fmt::format("has {} at index {}", row, e));
        if (!std::isfinite(value)) {
          throw archive.error("A_data", fmt::format("has {} at index {}, in row r{}, column x{}",
                                                    value, e, row, j));
        }
        column.push_back({static_cast<Index>(row), value});
      }
      put_in_order(column);
      for (const auto [row, value] : column) {
        if (value != 0) visit(row, j, value);
      }
    }
  };
  archive.read_in_parts("A_indices", [&](const NpzArchive::Take& take_rows) {
    archive.read_in_parts(
        "A_data", [&](const NpzArchive::Take& take_values) { read(take_rows, take_values); });
  });
}

}  // namespace

Matrix read_sparse_lines(const NpzArchive& archive, Index rows,
                         std::span<const std::int64_t> starts, const Share& share) {
  const auto for_own_entries = [&](const auto& visit) {
    for_nonzeros(archive, rows, starts, [&](Index i, Index j, double value) {
      const Index line = share.of_rows ? i : j;
      if (share.range.contains(line)) visit(line - share.range.begin, share.of_rows ? j : i, value);
    });
  };
  std::vector<Index> nonzeros(share.range.size());
  for_own_entries([&](Index line, Index /*place*/, double /*value*/) { ++nonzeros[line]; });
  const auto storage =
      std::make_shared<MatrixStorage>(share.of_rows ? std::ssize(starts) - 1 : rows, nonzeros);
  std::vector<MatrixStorage::ColumnWriter> writers;
  writers.reserve(nonzeros.size());
  for (Index line = 0; line < share.range.size(); ++line) writers.push_back(storage->write(line));
  for_own_entries([&](Index line, Index place, double value) {
    if (nonzeros[line]-- == 0) throw archive.error("A_data", "changed while it was read");
    writers[line].add(place, value);
  });
  if (std::ranges::any_of(nonzeros, std::identity()))
    throw archive.error("A_data", "changed while it was read");
  return Matrix(storage);
}

}  // namespace denselp::io
