// The simplex from a basis that is nearly right, on the few variables that are in doubt.
//
// Suppose that the other nonbasic variables keep their values and the other basic ones their
// prices. Then only the tableau's rows and columns of the doubtful ones matter, and they are the
// matrix of a small program. Its optimum gives a basis of the whole, whose coordinates are computed
// afresh. Any variable that proves the supposition wrong joins the doubtful, with those nearest to
// doing so, and none leaves, so the rounds end. A round takes one factorisation.
#pragma once

#include "core/simplex/simplex.hpp"

namespace denselp {

// As `solve_by_simplex`; with `settings.crossover` the start is a point near the optimum. Where too
// much is in doubt, `whole` goes on with the whole program.
Answer solve_by_narrowing(const Program& program, Point start, const SimplexSettings& settings,
                          Monitor& monitor, decltype(&solve_by_simplex) whole);

}  // namespace denselp
