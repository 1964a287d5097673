// The cases of a model, from an .npz or a table that names its rows and columns. docs/cases.md
// describes both. Faults throw FileError.
#pragma once

#include <string>
#include <vector>

#include "core/model/narrow_cases.hpp"
#include "io/files/file_bytes.hpp"

namespace denselp::io {

struct CasesFile {
  NarrowCases cases;
  std::vector<std::string> labels;  // one for each case
};

// What a table leaves out is as in `defaults`, which gives the names too. `shape` says which bounds
// of a row its `rhs` stands for.
CasesFile read_cases(const std::string& path, const FileBytes& bytes, const Model& defaults,
                     const Model& shape);

// A file of one case, in which all that is left out is zero.
Cases read_direction(const std::string& path, const Model& model);

}  // namespace denselp::io
