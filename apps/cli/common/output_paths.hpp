// The check of its outputs that every command makes before any work. An empty path means none.
#pragma once

#include <string>
#include <vector>

namespace denselp::cli {

// Throws FileError where an output is an input or another output, under whichever name: through a
// link, or as the file behind standard input or output.
void check_apart(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

// The same, and where an output cannot be written.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

}  // namespace denselp::cli
