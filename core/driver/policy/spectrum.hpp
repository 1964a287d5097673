// What a sample of a matrix says about its singular values, which decide how PDHG does on it.
#pragma once

#include "core/matrix/scaled_matrix.hpp"

namespace denselp {

// Whether its columns are about as uncorrelated as random ones.
bool has_flat_spectrum(const ScaledMatrix& matrix);

// Whether its singular values fall through many orders of magnitude, as a smooth kernel's do.
// PDHG's sixteen bits cannot hold the small ones, so it would settle on the optimum of another
// program. Lines that are exactly dependent do not count, since the sample alone may make them so.
bool has_graded_spectrum(const ScaledMatrix& matrix);

}  // namespace denselp
