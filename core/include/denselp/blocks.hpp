// A matrix from a grid of dense and sparse blocks, which is never assembled in any other form.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "denselp/matrix.hpp"

namespace denselp {

// Entries that lie in the caller's memory: entry (i, j) is data[i * row_step + j * column_step].
template <class Entry>
struct ArrayView {
  static ArrayView row_major(Index rows, Index columns, const Entry* data) {
    return {data, rows, columns, columns, 1};
  }
  static ArrayView column_major(Index rows, Index columns, const Entry* data) {
    return {data, rows, columns, 1, rows};
  }

  const Entry* data;
  Index rows;
  Index columns;
  Index row_step;
  Index column_step;
};

// An empty one, `{}`, holds zeros and takes its shape from its neighbours.
using Block =
    std::variant<std::monostate, Matrix, ArrayView<double>, ArrayView<float>,
                 ArrayView<std::int64_t>, ArrayView<std::int32_t>, ArrayView<std::uint8_t>>;
using Blocks = std::vector<std::vector<Block>>;  // by rows

// A borrowed array must outlive the matrix and all that is made from it. It is read where it lies
// if it holds doubles by columns and has all the rows. Any other is copied once.
enum class Arrays { copied, borrowed };

// Throws std::invalid_argument, with the block's place, where the shapes do not fit.
Matrix matrix_of_blocks(const Blocks& blocks, Arrays arrays = Arrays::copied);

}  // namespace denselp
