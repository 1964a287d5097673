// Scans over columns that each have two bounds, and rest at one of them.
#pragma once

#include "parallel/runtime/index.hpp"

namespace denselp::parallel {

struct Boxes {
  Index size;
  const double* lower;
  const double* upper;
};

// The sum of each box's largest magnitude, as rounded. It is infinite where a box is open or empty.
double mass_of(Boxes boxes);

// Puts each value at the bound where sign * cost * value is least. Its `distance` from changing
// sides is |cost| * nearness, and infinite where the bounds are equal.
void rest_by_sign(Boxes boxes, double sign, const double* cost, const double* nearness,
                  double* value, double* distance);

// Turns each cost into the loss for each unit that its value moves off its bound. That is infinite
// where the bounds are equal, and the lowest double where the value is at neither or for a NaN.
void to_margins(Boxes boxes, double sign, const double* value, double* cost);

}  // namespace denselp::parallel
