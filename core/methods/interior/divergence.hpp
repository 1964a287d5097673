// The residuals of a proof are relative to the point's own terms. So an interior point that has run
// far along a ray passes for feasible even where no point is: at 1e7 it may miss a row by one. In
// the scaled program typical values and prices are one, and the miss can be measured against that.
#pragma once

#include "core/program/program.hpp"

namespace denselp {

// Whether the point's coordinates in that space miss their domains by more than rounding explains,
// or are too large to tell.
bool has_diverged(const Program& program, const Point& point, Space space);

}  // namespace denselp
