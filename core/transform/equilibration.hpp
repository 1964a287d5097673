// Powers of two R and C that bring the rows and columns of R A C to like lengths.
//
// The first stage centres log|a_ij| in every row and column (Curtis and Reid's least squares, by
// alternating means). It undoes any diagonal scaling, whatever the pattern of zeros, but is misled
// by entries that are negligible in earnest, as a Gaussian kernel's are; where the logarithms stay
// widely spread it is discarded. The second stage balances 2-norms (Sinkhorn). A well-scaled dense
// matrix takes one pass for each.
#pragma once

#include "core/model/scaled_matrix.hpp"

namespace denselp {

enum class Equilibration { logarithms_then_norms, norms, none };

// An empty row or column gets a scale of zero, for the caller to choose.
ScaledMatrix equilibrate(const Matrix& whole, Equilibration how);

// In the usual way, with a scale of one for an empty row or column.
ScaledMatrix equilibrate_all(const Matrix& matrix);

}  // namespace denselp
