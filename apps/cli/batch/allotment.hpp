// This process's share of a batch and of its machine, as the flags say, or else as Slurm does.
// Faults throw std::invalid_argument.
#pragma once

#include <string>

#include "io/batch/journal.hpp"

namespace denselp::cli {

// I may count from zero or from one, since 0/N is N/N.
io::Shard choose_shard(const std::string& flag);

// In bytes; infinite where nothing sets one. Slurm's is for a whole node.
double choose_memory_limit(const std::string& flag, int processes_on_node = 1);

}  // namespace denselp::cli
