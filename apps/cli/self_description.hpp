// The manual page and the shell's completion, made from the flags themselves so that they cannot
// fall behind.
#pragma once

#include <string>

namespace CLI {
class App;
}

namespace denselp::cli {

std::string manual_page(const CLI::App& program);
// For bash, and for zsh after `bashcompinit`.
std::string completion_script(const CLI::App& program);

}  // namespace denselp::cli
