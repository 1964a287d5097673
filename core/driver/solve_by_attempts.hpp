// The course of a solve. An attempt makes a claim, and the
// certifier proves it or finds the right answer from it. Only where that fails does another attempt
// start, in other units or by another method. The last resort is exact arithmetic on a large
// budget. If that fails too, so does the solve: small residuals are no proof unless the user says
// so.
#pragma once

#include "core/control/monitor.hpp"
#include "core/driver/solve.hpp"

namespace denselp {

// The model and the options must be valid.
Result solve_by_attempts(const Model& model, const Options& options,
                         const InternalOptions& internal, Monitor& monitor);

}  // namespace denselp
