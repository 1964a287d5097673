// Filters and uniform approximations sample a constraint along a fine grid, so that the lines of
// the matrix's longer side are nearly parallel to their neighbours. Every few of them make nearly
// the same program.
#pragma once

#include "denselp/matrix.hpp"

namespace denselp {

// From a sample. The two sides of an absolute value may take turns.
bool samples_a_curve(const Matrix& matrix);

}  // namespace denselp
