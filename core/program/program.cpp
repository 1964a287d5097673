#include "core/program/program.hpp"

namespace denselp {

double Program::objective(std::span<const double> values) const {
  double total = offset;
  for (Index k = 0; k < variables(); ++k) total += values[k] != 0 ? curves[k].cost(values[k]) : 0;
  for (Index k = 0; k < std::ssize(curvature); ++k)
    total += curvature[k] * values[k] * values[k] / 2;
  return total;
}

void Program::derive_prices(std::span<const Index> chosen, std::span<double> prices) const {
  for (const Index j : chosen) prices[j] = 0;
  matrix.subtract_from_transposed_product(chosen, prices.last(rows()), prices, Precision::working);
  for (const Index j : chosen) prices[j] = -prices[j];
}

}  // namespace denselp
