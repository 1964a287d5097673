// Reads the arguments of MATLAB's linprog from a .mat file of version 5 to 7.3, through matio:
//
//     minimise f'x   subject to   A x <= b,   Aeq x = beq,   lb <= x <= ub.
//
// They may be variables, or the fields of one structure. Faults throw FileError.
#pragma once

#include <string_view>

#include "denselp/model.hpp"
#include "io/text/read_options.hpp"

namespace denselp::io {

bool is_mat(const std::string& path, std::string_view bytes);
Model read_mat(const std::string& path, std::string_view bytes, const ReadOptions& options = {});

}  // namespace denselp::io
