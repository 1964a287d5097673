// Ball arithmetic in doubled precision: a number is known to lie within `radius` of `high + low`.
//
// A sum takes each product and each addition to `high` without error (Ogita, Rump and Oishi,
// "Accurate sum and dot product", 2005). The three operations on `low` do round, each by at most
// 2^-53 of its result, and the radius gains just that. So a sum that was exact has a radius of
// zero.
//
// The radius is itself summed in floating point, and `closed` makes up for that. It needs only
// IEEE doubles, rounded to nearest, and fewer than 2^30 terms. An overflow leaves an infinity or a
// NaN, which fails every comparison of `lower` and `upper` that would prove something.
#pragma once

#include <cmath>
#include <vector>

#include "parallel/vector/entries.hpp"

namespace denselp::parallel {

// At least that sum or product of up to 2^30 non-negative numbers, of which this is the rounding.
inline double rounded_up(double size) { return size == 0 ? 0 : size * (1 + 0x1p-20) + 0x1p-1000; }

struct Ball {
  // The other operand must be closed, and this one is not afterwards.
  void add_product(double factor, const Ball& x);
  // With `high` the nearest double to its centre, and a radius that holds.
  Ball closed() const;

  // These are for a closed ball.
  bool is_exact() const { return low == 0 && radius == 0; }
  bool is_zero() const { return high == 0 && is_exact(); }
  double lower() const;
  double upper() const { return -(-*this).lower(); }
  double largest() const { return rounded_up(std::abs(high) + std::abs(low) + radius); }
  Ball operator-() const { return {-high, -low, radius}; }
  Ball minus(const Ball& x) const;
  Ball over(double divisor) const;

  double high = 0;
  double low = 0;
  double radius = 0;
};

class Balls {
 public:
  Balls() = default;
  explicit Balls(Index size) : high_(size), low_(size), radius_(size) {}

  Index size() const { return std::ssize(high_); }
  Ball operator[](Index i) const { return {high_[i], low_[i], radius_[i]}; }
  void set(Index i, const Ball& x) { high_[i] = x.high, low_[i] = x.low, radius_[i] = x.radius; }

  // Adds the column's entries in those rows times the closed x, and closes nothing.
  void add_scaled(const Ball& x, Entries column, Range rows);
  // Of closed balls, and closed.
  Ball dot(Entries column) const;

 private:
  std::vector<double> high_;
  std::vector<double> low_;
  std::vector<double> radius_;
};

}  // namespace denselp::parallel
