// Long computations call a checkpoint between steps of a fraction of a second. It cancels them by
// throwing.
#pragma once

#include <functional>

namespace denselp::parallel {

using Checkpoint = std::function<void()>;

// The most arithmetic that one uninterrupted step may do: a few tenths of a second on one core.
constexpr double kFlopsBetweenCheckpoints = 4e9;

}  // namespace denselp::parallel
