// Reads a model from NumPy arrays, in denselp's form or in that of scipy.optimize.linprog.
// docs/formats.md lists the arrays.
#pragma once

#include <string>

#include "denselp/model.hpp"
#include "io/read_options.hpp"
#include "io/text/file_bytes.hpp"

namespace denselp::io {

Model read_npz(const std::string& path, const FileBytes& bytes, const ReadOptions& options = {});

}  // namespace denselp::io
