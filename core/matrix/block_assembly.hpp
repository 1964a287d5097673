// Assembles a matrix from blocks. Their entries are counted, and then written where they will stay.
#pragma once

#include <span>

#include "denselp/blocks.hpp"

namespace denselp {

// Where each row and each column of the grid begins, and where the last ends.
struct BlockEdges {
  std::vector<Index> rows;
  std::vector<Index> columns;
};
// These throw std::invalid_argument as `matrix_of_blocks` does.
BlockEdges edges_of(const Blocks& blocks);
// Grids of that many columns, one above another. Each may divide them in its own way.
Matrix stacked_grids(std::span<const Blocks> grids, Index columns, Arrays arrays);

}  // namespace denselp
