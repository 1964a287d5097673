// Nears the optimum by products with the matrix alone, until its basis can be identified.
//
// The primal-dual hybrid gradient method (Chambolle and Pock, "A first-order primal-dual algorithm
// for convex problems", 2011) takes (x, y) to T(x, y):
//
//     (x+, price) on x's curve with      x+ + tau price = x + tau Q'y,
//     (r, -y+)    on r's curve with      r - y+ / sigma = Q (2 x+ - x) - y / sigma,
//
// for tau sigma |Q|^2 < 1. Its fixed points are the optima. Halpern's scheme moves to the
// reflection 2 T(z) - z, drawn towards an anchor by 1 / (k + 1), and is restarted as the residual
// falls (Lu and Yang, "Restarted Halpern PDHG for linear programming", 2024). Each restart sets
// the primal weight, the root of sigma / tau, by how far x and y have come.
//
// It would take thousands of steps to reach an optimum's digits. But every T(z) lies on the curves,
// and on most dense programs all but a few variables soon lie on the optimum's own breakpoints.
// Columns that lie far inside theirs sleep, and are looked at in every eighth step alone.
#pragma once

#include <memory>

#include "core/control/monitor.hpp"
#include "core/control/resumable.hpp"
#include "core/methods/pdhg/coarse_program.hpp"

namespace denselp {

class HalpernSteps {
 public:
  // After `patience` passes over the matrix, it gives up where too many variables look basic.
  HalpernSteps(const CoarseProgram& program, double patience, Monitor& monitor);
  ~HalpernSteps();

  // Until the monitor has counted that much work. Without an optimum the steps run off along a ray.
  // The breakpoints settle even so, on those of a basis from which the simplex soon meets one.
  Ending advance(double until);
  double passes() const;
  Coordinates image() const;  // on the curves, and nearly on the equations

 private:
  class Steps;
  std::unique_ptr<Steps> steps_;
};

}  // namespace denselp
