// The path of a method that works in variables of its own and reports no points. A solve repeats
// bit for bit, so stopping it after each iteration in turn gives them in the model's.
#pragma once

#include "core/records/history.hpp"
#include "denselp/solve.hpp"

namespace denselp {

// For a model of two columns. Empty where that would take more than a few seconds, or where the
// clock or an interrupt stops a solve.
std::vector<PlanePoint> replay_path(const Model& model, Options options, const Result& result);

}  // namespace denselp
