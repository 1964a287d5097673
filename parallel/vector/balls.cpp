// Compiled with -ffp-contract=off: a fused product would not leave the error that is measured.
#include "parallel/vector/balls.hpp"

#include <array>
#include <limits>

#include "parallel/runtime/simd.hpp"

namespace denselp::parallel {
namespace {

constexpr double kUnitRoundoff = 0x1p-53;
// A product this large has an error that is a double. Underflow loses far less than the second.
constexpr double kMinSafeProduct = 0x1p-960;
constexpr double kUnderflow = 0x1p-1000;

DENSELP_INLINE double error_of_sum(double a, double b, double sum) {
  const double absorbed = sum - a;
  return (a - (sum - absorbed)) + (b - absorbed);
}

DENSELP_INLINE void add_term(double a, double x_high, double x_low, double x_radius, double& high,
                             double& low, double& radius) {
  const double product = a * x_high;
  const double tail = std::fma(a, x_low, std::fma(a, x_high, -product));
  const double sum = high + product;
  const double lost = tail + error_of_sum(high, product, sum);
  high = sum;
  low += lost;
  const double rounded = std::abs(tail) + std::abs(lost) + std::abs(low);
  const double at_risk =
      std::abs(x_low) + x_radius + (std::abs(product) < kMinSafeProduct ? std::abs(x_high) : 0);
  const double may_underflow = rounded + (a != 0 ? at_risk : 0);
  radius += kUnitRoundoff * rounded + std::abs(a) * x_radius + (may_underflow > 0 ? kUnderflow : 0);
}

DENSELP_VECTORISED void add_terms_of(Ball x, Entries column, double* __restrict high,
                                     double* __restrict low, double* __restrict radius) {
  if (column.dense()) {
#pragma omp simd
    for (Index i = 0; i < column.size; ++i)
      add_term(column.values[i], x.high, x.low, x.radius, high[i], low[i], radius[i]);
    return;
  }
  for (Index e = 0; e < column.size; ++e) {
    const Index i = column.at[e];
    add_term(column.values[e], x.high, x.low, x.radius, high[i], low[i], radius[i]);
  }
}

DENSELP_VECTORISED Ball with_terms_of(Ball sum, Entries column, const double* high,
                                      const double* low, const double* radius) {
  constexpr Index kLanes = 8;
  Index e = 0;
  if (column.dense() && column.size >= 3 * kLanes) {
    std::array<double, kLanes> highs{};
    std::array<double, kLanes> lows{};
    std::array<double, kLanes> radii{};
    for (; e + kLanes <= column.size; e += kLanes) {
#pragma omp simd
      for (Index l = 0; l < kLanes; ++l) {
        add_term(column.values[e + l], high[e + l], low[e + l], radius[e + l], highs[l], lows[l],
                 radii[l]);
      }
    }
    // Closing the sum makes up for the lanes' radii too.
    for (Index l = 0; l < kLanes; ++l)
      add_term(1, highs[l], lows[l], radii[l], sum.high, sum.low, sum.radius);
  }
  for (; e < column.size; ++e) {
    const Index i = column.row(e);
    if (high[i] != 0 || radius[i] != 0)
      add_term(column.values[e], high[i], low[i], radius[i], sum.high, sum.low, sum.radius);
  }
  return sum;
}

DENSELP_VECTORISED void add_one_term(double factor, const Ball& x, Ball& sum) {
  add_term(factor, x.high, x.low, x.radius, sum.high, sum.low, sum.radius);
}

}  // namespace

void Ball::add_product(double factor, const Ball& x) { add_one_term(factor, x, *this); }

Ball Ball::closed() const {
  const double sum = high + low;
  return {sum, error_of_sum(high, low, sum), rounded_up(radius)};
}

double Ball::lower() const {
  const double below = rounded_up(radius + (low > 0 ? 0 : -low));
  if (below == 0) return high;
  return std::nextafter(high - below, -std::numeric_limits<double>::infinity());
}

Ball Ball::minus(const Ball& x) const {
  Ball difference = *this;
  difference.add_product(-1, x);
  return difference.closed();
}

// Any quotient would do, since its remainder is enclosed.
Ball Ball::over(double divisor) const {
  const auto remainder_of = [&](const Ball& quotient) {
    Ball remainder = *this;
    remainder.add_product(-divisor, quotient);
    return remainder.closed();
  };
  Ball quotient{high / divisor};
  Ball remainder = remainder_of(quotient);
  if (remainder.is_zero()) return quotient;
  quotient = Ball{quotient.high, remainder.high / divisor}.closed();
  remainder = remainder_of(quotient);
  if (!remainder.is_zero())
    quotient.radius = rounded_up(remainder.largest() / std::abs(divisor) + kUnderflow);
  return quotient;
}

void Balls::add_scaled(const Ball& x, Entries column, Range rows) {
  const Index offset = column.dense() ? rows.begin : 0;
  (rows.size() == size() ? column : column.within(rows))
      .for_pieces([&](Entries piece, Index first) {
        first += offset;
        add_terms_of(x, piece, high_.data() + first, low_.data() + first, radius_.data() + first);
      });
}

Ball Balls::dot(Entries column) const {
  Ball sum;
  column.for_pieces([&](Entries piece, Index first) {
    sum = with_terms_of(sum, piece, high_.data() + first, low_.data() + first,
                        radius_.data() + first);
  });
  return sum.closed();
}

}  // namespace denselp::parallel
