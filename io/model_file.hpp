// Models in files of any format. Faults throw FileError.
#pragma once

#include <string>

#include "denselp/model.hpp"
#include "io/read_options.hpp"

namespace denselp::io {

// The format is told from the content. The model has passed `validate`.
Model read_model(const std::string& path, const ReadOptions& options = {});

// NumPy arrays where the name ends in .npz, and otherwise MPS.
void write_model(const Model& model, const std::string& path);

}  // namespace denselp::io
