// Reads a matrix from arrays such as A_indices and A_data, which hold its columns in turn.
// They are streamed, so the entries are held only once. Zeros or repeated places take a second
// pass.
#pragma once

#include "core/matrix/matrix_storage.hpp"
#include "io/npz/archive.hpp"

namespace denselp::io {

// Those columns. The starts must ascend from zero to the length of both arrays. A
// column's entries may be in any order, and those of one place add up.
Matrix read_sparse_columns(const NpzArchive& archive, const std::string& name, Index rows,
                           std::span<const std::int64_t> starts, Range columns);

}  // namespace denselp::io
