// Numbers of about 32 digits, as the sum of two doubles (Dekker, "A floating-point technique for
// extending the available precision", 1971). The compiler must not fuse a product with a sum.
#pragma once

#include <cmath>

#include "parallel/runtime/simd.hpp"

namespace denselp::parallel {

struct Pair {
  double high = 0;
  double low = 0;
};

DENSELP_INLINE Pair exact_sum(double a, double b) {
  const double sum = a + b;
  const double absorbed = sum - a;
  return {sum, (a - (sum - absorbed)) + (b - absorbed)};
}

DENSELP_INLINE Pair less_product(Pair y, Pair a, Pair x) {
  const double product = a.high * x.high;
  const double tail =
      std::fma(a.low, x.high, std::fma(a.high, x.low, std::fma(a.high, x.high, -product)));
  const Pair sum = exact_sum(y.high, -product);
  return exact_sum(sum.high, sum.low + (y.low - tail));
}

inline Pair quotient(Pair a, Pair b) {
  const double first = a.high / b.high;
  return exact_sum(first, less_product(a, b, {first, 0}).high / b.high);
}

}  // namespace denselp::parallel
