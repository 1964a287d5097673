// The arrays of a .mat file, with the fields of each structure as arrays too.
//
// matio and the HDF5 under it would double the time in which denselp starts, so they are loaded
// only for such a file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "denselp/matrix.hpp"

namespace denselp::io {

// The bytes must begin with a whole header. None for what is no real matrix. Faults throw
// FileError.
std::map<std::string, std::optional<Matrix>> arrays_of_mat(const std::string& path,
                                                           std::string_view bytes);

}  // namespace denselp::io
