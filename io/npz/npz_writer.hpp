// Writes a model as NumPy arrays in denselp's form, uncompressed and without its names. The matrix
// is streamed a column at a time, and is dense in the file whatever it is in memory.
#pragma once

#include <string>

#include "denselp/model.hpp"

namespace denselp::io {

// libzip itself writes under a temporary name and renames.
void write_npz(const Model& model, const std::string& path);

}  // namespace denselp::io
