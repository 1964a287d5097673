// Guesses the optimal basis of a dense program from a few hundred products with its matrix.
//
// The primal-dual hybrid gradient method (Chambolle and Pock) takes (x, y) to T(x, y):
//
//     (x+, price) on x's curve with      x+ + tau price = x + tau Q'y,
//     (r, -y+)    on r's curve with      r - y+ / sigma = Q (2 x+ - x) - y / sigma,
//
// for tau sigma |Q|^2 < 1. Its fixed points are the optima. Halpern's scheme moves to the
// reflection 2 T(z) - z, drawn towards an anchor by 1 / (k + 1), and is restarted as the residual
// falls (Lu and Yang). Each restart balances tau against sigma by how far x and y have come.
//
// It would take thousands of steps to reach an optimum's digits. But every T(z) lies on the curves,
// and on most dense programs all but a few variables soon lie on the optimum's own levels.
// Columns that lie far inside theirs sleep, and are looked at in every eighth step alone.
#pragma once

#include <optional>

#include "core/control/monitor.hpp"
#include "core/methods/pdhg/coarse_program.hpp"

namespace denselp {

struct Guess {
  Point point;  // on the curves, and nearly on the equations
  // Without an optimum the steps run off along a ray. The levels settle even so, on those of a
  // basis from which the simplex soon meets one.
  bool follows_a_ray;
};

// None if that many passes over the matrix are unlikely to reach one.
std::optional<Guess> guess_optimum(const Program& program, const CoarseProgram& coarse,
                                   double most_passes, Monitor& monitor);

}  // namespace denselp
