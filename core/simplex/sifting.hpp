// The simplex on a very wide program, a working set of columns at a time. A tall one is dualised
// first, so that the set is of its rows.
//
// The columns outside the set are held at their levels. Once the subproblem is solved, one pass
// prices them all, and the next set takes the basis, the worst violators and the columns nearest to
// violating. The last optimum stays feasible, so the objective never rises; the set grows whenever
// it fails to fall, so the method ends. An infeasible subproblem takes in the columns that its
// Farkas vector points at. Where the columns sample a curve, the first set is a coarser grid.
#pragma once

#include "core/simplex/simplex.hpp"

namespace denselp {

// How many nonbasic columns a set holds.
inline Index sifting_quota(Index rows) { return 2 * rows + 100; }
inline Index coarse_grid_size(Index rows) { return 4 * rows + 100; }

// As `solve_by_simplex`. The settings' leading space and crossover apply to the first set.
Answer solve_by_sifting(const Program& program, Point start, const SimplexSettings& settings,
                        Monitor& monitor);

}  // namespace denselp
