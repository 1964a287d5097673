// Writes free MPS with the shortest decimals that read back to the same doubles.
#pragma once

#include "denselp/model.hpp"
#include "io/files/output_file.hpp"

namespace denselp::io {

// Names must hold no white space, and no row's bounds may cross.
// Q must have no factor. Returns its warnings.
std::vector<std::string> write_mps(const Model& model, OutputFile& file);

}  // namespace denselp::io
