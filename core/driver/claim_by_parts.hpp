// Finds a claim for each independent part of a model by itself, since a solve takes more than
// linear time, and the parts can run side by side. The proof is left to the whole, since what rests
// on rounding is judged among all of a model's numbers.
#pragma once

#include "core/control/monitor.hpp"

namespace denselp {

// The parts' points and bases, joined. Its status is that of a stop, or optimal where all parts
// claim so, or else numerical_failure. None where the model has no such parts, or the options ask
// for the course of one solve.
std::optional<Solution> claim_by_parts(const Model& model, const Options& options,
                                       Monitor& monitor);

}  // namespace denselp
