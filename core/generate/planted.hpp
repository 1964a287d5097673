// Models built around a known answer.
//
// A point x and multipliers (y, z) of small whole numbers are drawn first. Bounds are then placed
// so that each multiplier points at a bound that x touches. With c = A'y + z that makes x optimal.
// With z = -A'y and one bound pushed past x, y is a Farkas vector. A ray is planted by removing the
// bounds in its way. Every kind of row and column occurs: free, one-sided, boxed and fixed.
#pragma once

#include <cstdint>

#include "core/generate/families.hpp"
#include "denselp/solution.hpp"

namespace denselp {

struct PlantedShape {
  Status status = Status::optimal;  // or infeasible, or unbounded
  Size size{30, 40};
  double density = 1;
  double degeneracy = 0;     // the share of variables on a bound with a multiplier of zero
  Index dependent_rows = 0;  // sums of multiples of other rows
  double orders = 0;         // of magnitude, over which the entries are spread by scaling
};

struct Planted {
  Model model;
  double objective;  // where the status is optimal
};

Planted plant(const PlantedShape& shape, std::uint64_t seed);

}  // namespace denselp
