#include "core/program/curves.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

namespace denselp {

int Curve::nearest_breakpoint(Space space, double coordinate) const {
  if (is_fixed_or_free()) return 1;
  int nearest = space_at(1) == space ? 1 : 2;
  while (nearest + 2 <= size_ && std::abs(breakpoints_[nearest + 2] - coordinate) <
                                     std::abs(breakpoints_[nearest] - coordinate)) {
    nearest += 2;
  }
  return nearest;
}

double Curve::cost(double x) const {
  if (is_fixed_or_free()) return x * (first_ == kDual ? breakpoints_[1] : default_coordinate_);
  double total = 0;
  for (int slope = first_ == kDual ? 1 : 2; slope <= size_; slope += 2) {
    const double from = slope <= 2 ? -kInfinity : breakpoints_[slope - 1];
    const double to = slope + 2 > size_ ? kInfinity : breakpoints_[slope + 1];
    total += breakpoints_[slope] * (std::clamp(x, from, to) - std::clamp(0.0, from, to));
  }
  return total;
}

void Curves::reserve(Index more) {
  constexpr Index kBreakpointsOfABox = 5;  // with the two infinities
  breakpoints_.reserve(breakpoints_.size() + kBreakpointsOfABox * more);
  start_.reserve(start_.size() + more);
  first_.reserve(first_.size() + more);
  default_coordinate_.reserve(default_coordinate_.size() + more);
}

void Curves::append(Space first, std::span<const double> breakpoints, double default_coordinate) {
  assert(!breakpoints.empty());
  for (std::size_t p = 2; p < breakpoints.size(); ++p)
    assert(!(breakpoints[p] < breakpoints[p - 2]));  // the cost is convex
  breakpoints_.push_back(-kInfinity);
  breakpoints_.insert(breakpoints_.end(), breakpoints.begin(), breakpoints.end());
  breakpoints_.push_back(kInfinity);
  start_.push_back(std::ssize(breakpoints_));
  first_.push_back(first);
  default_coordinate_.push_back(default_coordinate);
}

void Curves::append(const Curve& curve) {
  append(curve.space_at(1), curve.breakpoints(), curve.default_coordinate());
}

void Curves::append_linear(Interval bounds, double cost) {
  const std::array breakpoints{bounds.lower, cost, bounds.upper};
  if (bounds.lower == bounds.upper) return append(kPrimal, {breakpoints.data(), 1}, cost);
  const bool has_lower = bounds.lower > -kInfinity;
  const bool has_upper = bounds.upper < kInfinity;
  append(has_lower ? kPrimal : kDual,
         {breakpoints.begin() + (has_lower ? 0 : 1), breakpoints.end() - (has_upper ? 0 : 1)});
}

void Curves::replace(Index k, const Curve& curve) {
  assert(curve.size() == (*this)[k].size());
  for (int p = 1; p <= curve.size(); ++p) breakpoints_[start_[k] + p] = curve[p];
  first_[k] = curve.space_at(1);
  default_coordinate_[k] = curve.default_coordinate();
}

void Curves::spread_breakpoints(Index k, int position, Space space, double down, double up) {
  const Curve curve = (*this)[k];
  for (int p = 1; p <= curve.size(); ++p) {
    if (curve.space_at(p) == space && p != position)
      breakpoints_[start_[k] + p] += p < position ? -down : up;
  }
}

void Curves::shift(Index k, Space space, double amount) {
  spread_breakpoints(k, 0, space, 0, amount);
}

void Curves::scale(Index k, double value_factor, double price_factor) {
  const Curve curve = (*this)[k];
  for (int p = 1; p <= curve.size(); ++p) {
    breakpoints_[start_[k] + p] *= curve.space_at(p) == kPrimal ? value_factor : price_factor;
  }
  default_coordinate_[k] *= first_[k] == kPrimal ? price_factor : value_factor;
}

}  // namespace denselp
