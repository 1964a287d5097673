// The passes over a column that scaling needs. The logarithm is read from a double's bits, which is
// within 0.09 of log2 and exact for powers of two.
#pragma once

#include "parallel/vector/entries.hpp"

namespace denselp::parallel {

struct Logarithms {
  double mean = 0;
  double squared_deviations = 0;
};

// With e = log2|value| + row_log[row] over the nonzeros, adds e less its mean to row_sum[row], and
// one to row_count[row]. An e more than `window` below the largest is negligible: it is raised to
// that floor, and weighs so little that it matters only in a row that has no other.
Logarithms centre_logarithms(Entries column, double window, const double* row_log, double* row_sum,
                             double* row_count);

// With e = factor * value * row_scale[row], returns the length of e and adds weight (e / length)^2
// to row_sum[row].
double normalise_squares(Entries column, double factor, const double* row_scale, double weight,
                         double* row_sum);

}  // namespace denselp::parallel
