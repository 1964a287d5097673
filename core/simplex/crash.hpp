// Brings chosen variables into the basis by Gaussian elimination on the tableau, with no regard
// for feasibility.
#pragma once

#include <functional>

#include "core/control/monitor.hpp"
#include "core/simplex/tableau.hpp"

namespace denselp {

// Pivots each nonbasic free variable in, in place of an equality where one has a fair pivot. The
// floating coordinates are stale afterwards.
void pivot_in_free_variables(Tableau& tableau, Monitor& monitor);

}  // namespace denselp
