// Solves and proves each independent part of a model by itself, since a solve takes more than
// linear time, and the parts can run side by side. Their optima and their intervals add up.
//
// Whether a conflict or a ray rests on rounding is judged among all of the model's numbers, and so
// is an optimum whose parts cancel. There the parts only give the whole its basis.
#pragma once

#include "core/control/monitor.hpp"
#include "core/proof/examiner.hpp"

namespace denselp {

struct JoinedParts {
  Certified whole;  // unproved with the status numerical_failure, or that of a stop
  double seconds_proving;
};

// None where the model has no such parts, or the options ask for the course of one solve.
std::optional<JoinedParts> solve_by_parts(const Model& model, const Options& options,
                                          Monitor& monitor);

}  // namespace denselp
