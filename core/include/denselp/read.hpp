// Models in files.
#pragma once

#include <string>

#include "denselp/model.hpp"

namespace denselp {

// MPS, CPLEX LP, a table or .npz, plain or gzip. Throws std::runtime_error with the file, the line
// and the cause. `relax` reads integer columns as continuous.
Model read_model(const std::string& path, bool relax = false);

}  // namespace denselp
