// The command line's grammar. Only its source includes CLI11, which is slow to compile.
#pragma once

#include "apps/cli/commands.hpp"

namespace denselp::cli {

ExitStatus parse_and_run(int argc, char** argv);

}  // namespace denselp::cli
