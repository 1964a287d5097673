// Reads a model from NumPy arrays, in denselp's form or in that of scipy.optimize.linprog.
// docs/formats.md lists the arrays.
#pragma once

#include <optional>
#include <string>

#include "denselp/model.hpp"
#include "io/files/file_bytes.hpp"
#include "io/text/read_options.hpp"

namespace denselp::io {

inline constexpr int kSparseArraysFormat = 1;

// One of several processes' parts of the matrix: consecutive columns, with an even share of the
// entries.
struct Part {
  int number;
  int of;
  Matrix columns;
};

// With no bytes, the path is a folder of .npy files. With a part, only that is read, and the
// model's own matrix is empty.
Model read_npz(const std::string& path, const std::optional<FileBytes>& bytes,
               const ReadOptions& options = {}, Part* part = nullptr);

}  // namespace denselp::io
