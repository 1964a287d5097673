// A first basis with a well-conditioned kernel, for a dense program.
//
// Free columns must enter the basis, and equalities must leave it. Left to the pivots, they are
// paired with the worst violators, which in a smooth matrix are neighbours and nearly parallel. The
// bases that follow are singular to rounding, and each takes thousands of pivots to leave. An LU
// with partial pivoting picks partners that lie far apart instead: the discrete Leja points of Bos,
// De Marchi, Sommariva and Vianello, "Computing multivariate Fekete and Leja points by numerical
// linear algebra" (2010).
#pragma once

#include "core/control/monitor.hpp"
#include "core/methods/simplex/basis/vertex.hpp"

namespace denselp {

// The vertex is the slack basis, with its dependent coordinates. Exchanges the short side's free
// columns or equalities for variables of the long side, and leaves those coordinates stale. False
// where there are none, where the matrix is sparse, or where the long side is feasible as it is,
// which is worth more.
bool crash_on_leja_points(const Program& program, Vertex& vertex, double feasibility,
                          Monitor& monitor);

}  // namespace denselp
