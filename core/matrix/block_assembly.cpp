#include "core/matrix/block_assembly.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <set>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr Index kTileColumns = 256;
constexpr Index kTileRows = 32;  // so that a tile of an array by rows stays in the cache

using Shape = std::optional<std::array<Index, 2>>;
Shape shape_of(std::monostate /*zeros*/) { return std::nullopt; }
Shape shape_of(const Matrix& block) { return {{block.rows(), block.columns()}}; }
template <class Entry>
Shape shape_of(const ArrayView<Entry>& block) {
  return {{block.rows, block.columns}};
}

// Each calls visit(row, column, entry), for each column in ascending rows. The entry may be zero.
void for_entries(std::monostate /*zeros*/, Range /*columns*/, const auto& /*visit*/) {}

void for_entries(const Matrix& block, Range columns, const auto& visit) {
  for (Index j = columns.begin; j < columns.end; ++j)
    block.storage().column(j).for_nonzeros([&](Index i, double entry) { visit(i, j, entry); });
}

template <class Entry>
void for_entries(const ArrayView<Entry>& block, Range columns, const auto& visit) {
  const Index height = block.row_step == 1 ? block.rows : kTileRows;
  for (Index first = 0; first < block.rows; first += height) {
    const Index end = std::min(block.rows, first + height);
    for (Index j = columns.begin; j < columns.end; ++j) {
      const Entry* const column = block.data + j * block.column_step;
      for (Index i = first; i < end; ++i)
        visit(i, j, static_cast<double>(column[i * block.row_step]));
    }
  }
}

struct Placed {
  const Block* block;
  Range rows;
  Range columns;
};

// Columns that have the same blocks, from the top down.
struct Band {
  void for_entries_in(Range strip, const auto& visit) const {
    for (const Placed& placed : blocks) {
      const Index top = placed.rows.begin;
      const Index left = placed.columns.begin;
      const auto of_block = [&](const auto& block) {
        for_entries(block, {strip.begin - left, strip.end - left},
                    [&](Index i, Index j, double x) { visit(top + i, left + j - strip.begin, x); });
      };
      std::visit(of_block, *placed.block);
    }
  }

  void for_strips(const auto& work) const {
    Index entries = 1;  // of a column
    for (const Placed& placed : blocks) {
      const auto* const own = std::get_if<Matrix>(placed.block);
      entries += own != nullptr ? own->storage().stored() / own->columns() : placed.rows.size();
    }
    parallel::for_ranges(columns.size(), entries, [&](Range share) {
      for (Index first = share.begin; first < share.end; first += kTileColumns)
        work(Range{columns.begin + first,
                   columns.begin + std::min(share.end, first + kTileColumns)});
    });
  }

  // Null unless one array holds all of that column, in adjacent doubles.
  const double* whole_column(Index j, Index rows) const {
    const auto* const array =
        blocks.size() == 1 ? std::get_if<ArrayView<double>>(blocks[0].block) : nullptr;
    return array != nullptr && array->rows == rows && array->row_step == 1
               ? array->data + (j - blocks[0].columns.begin) * array->column_step
               : nullptr;
  }

  Range columns;
  std::vector<Placed> blocks;
};

std::vector<Band> bands_of(std::span<const Placed> blocks) {
  std::set<Index> edges;
  for (const Placed& placed : blocks) edges.insert({placed.columns.begin, placed.columns.end});
  std::vector<Band> bands;
  for (Index begin = 0; const Index end : edges) {
    if (begin < end) bands.push_back({{begin, end}});
    begin = end;
  }
  for (const Placed& placed : blocks) {
    auto band = std::ranges::lower_bound(bands, placed.columns.begin, {},
                                         [](const Band& each) { return each.columns.begin; });
    for (; band != bands.end() && band->columns.end <= placed.columns.end; ++band)
      band->blocks.push_back(placed);
  }
  return bands;
}

Matrix assembled(const std::vector<Band>& bands, Index rows, Index columns, Arrays arrays) {
  std::vector<Index> nonzeros(columns);
  Loans loans{std::vector<Entries>(columns)};
  for (const Band& band : bands) {
    band.for_strips([&](Range strip) {
      if (band.whole_column(strip.begin, rows) == nullptr) {
        std::array<Index, kTileColumns> counts{};
        band.for_entries_in(strip,
                            [&](Index /*i*/, Index c, double x) { counts[c] += x != 0 ? 1 : 0; });
        std::copy_n(counts.begin(), strip.size(), nonzeros.begin() + strip.begin);
        return;
      }
      for (Index j = strip.begin; j < strip.end; ++j) {
        nonzeros[j] = parallel::count_nonzeros(rows, band.whole_column(j, rows));
        if (arrays == Arrays::borrowed && is_stored_dense(nonzeros[j], rows))
          loans.columns[j] = {band.whole_column(j, rows), nullptr, rows};
      }
    });
  }
  const auto storage = std::make_shared<MatrixStorage>(rows, nonzeros, std::move(loans));
  for (const Band& band : bands) {
    band.for_strips([&](Range strip) {
      const auto write = [&](Range own) {
        std::vector<MatrixStorage::ColumnWriter> writers;
        for (Index j = own.begin; j < own.end; ++j) writers.push_back(storage->write(j));
        band.for_entries_in(own, [&](Index i, Index c, double x) {
          if (x != 0) writers[c].add(i, x);
        });
      };
      if (arrays == Arrays::copied || band.whole_column(strip.begin, rows) == nullptr)
        return write(strip);
      for (Index j = strip.begin; j < strip.end; ++j) {
        if (!storage->is_dense(j)) write({j, j + 1});
      }
    });
  }
  return Matrix(storage);
}

}  // namespace

BlockEdges edges_of(const Blocks& blocks) {
  const std::size_t width = blocks.empty() ? 0 : blocks[0].size();
  // By axis: each line's size, and the block that gave it.
  struct Known {
    Index size = -1;
    std::array<std::size_t, 2> from{};
  };
  std::array known{std::vector<Known>(blocks.size()), std::vector<Known>(width)};
  constexpr std::array kLines{"row", "column"};
  for (std::size_t r = 0; r < blocks.size(); ++r) {
    if (blocks[r].size() != width) {
      throw std::invalid_argument(fmt::format(
          "row {} of the blocks has {} of them, but row 0 has {}", r, blocks[r].size(), width));
    }
    for (std::size_t c = 0; c < width; ++c) {
      const Shape shape =
          std::visit([](const auto& block) { return shape_of(block); }, blocks[r][c]);
      if (!shape) continue;
      check_shape((*shape)[0], (*shape)[1]);
      for (const int axis : {0, 1}) {
        Known& line = known[axis][axis == 0 ? r : c];
        if (line.size < 0) line = {(*shape)[axis], {r, c}};
        if (line.size == (*shape)[axis]) continue;
        throw std::invalid_argument(
            fmt::format("block [{}][{}] has {} {}s, but block [{}][{}] has {}", r, c,
                        (*shape)[axis], kLines[axis], line.from[0], line.from[1], line.size));
      }
    }
  }
  std::array<std::vector<Index>, 2> edges{{{0}, {0}}};
  for (const int axis : {0, 1}) {
    for (const Known& line : known[axis]) {
      if (line.size < 0) {
        throw std::invalid_argument(
            fmt::format("{} {} of the blocks is all zeros, so its size is unknown", kLines[axis],
                        edges[axis].size() - 1));
      }
      edges[axis].push_back(edges[axis].back() + line.size);
    }
  }
  return {std::move(edges[0]), std::move(edges[1])};
}

Matrix stacked_grids(std::span<const Blocks> grids, Index columns, Arrays arrays) {
  std::vector<Placed> all;
  Index top = 0;
  for (const Blocks& blocks : grids) {
    const BlockEdges edges = edges_of(blocks);
    if (edges.columns.back() != columns) {
      throw std::invalid_argument(
          fmt::format("the blocks have {} columns, but need {}", edges.columns.back(), columns));
    }
    for (std::size_t r = 0; r < blocks.size(); ++r) {
      for (std::size_t c = 0; c < blocks[r].size(); ++c) {
        const Placed placed{&blocks[r][c],
                            {top + edges.rows[r], top + edges.rows[r + 1]},
                            {edges.columns[c], edges.columns[c + 1]}};
        if (placed.block->index() > 0 && placed.rows.size() > 0 && placed.columns.size() > 0)
          all.push_back(placed);
      }
    }
    top += edges.rows.back();
  }
  check_shape(top, columns);
  return assembled(bands_of(all), top, columns, arrays);
}

Matrix matrix_of_blocks(const Blocks& blocks, Arrays arrays) {
  return stacked_grids({&blocks, 1}, edges_of(blocks).columns.back(), arrays);
}

}  // namespace denselp
