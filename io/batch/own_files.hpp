// Which files in an output folder denselp wrote, and so may replace or remove. It goes by their
// first bytes, since a kill or a crash may leave a file that no journal knows of.
#pragma once

#include <string>

namespace denselp::io {

enum class BatchFile { solution, summary, journal, checkpoint };

// Whether something else is there, be it a link or a folder. A file that a crash has cut short or
// filled with zeros is nothing else.
bool is_foreign(const std::string& path, BatchFile kind);
// Whether it has the whole beginning of a solution.
bool is_own_solution(const std::string& path);

// Gives it a name that no file has, and returns that. Throws FileError.
std::string set_aside(const std::string& path);

}  // namespace denselp::io
