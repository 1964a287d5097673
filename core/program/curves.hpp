// Convex piecewise-linear costs, held as the staircases of their subdifferentials (Fourer, "A
// simplex algorithm for piecewise-linear programming", 1985).
//
// A variable has a *value* x and a *price* p, and meets its KKT condition where p is a slope of its
// cost at x. Those pairs form a rising staircase, its *curve*: upright at a bound or a corner of
// the cost, and flat along a linear piece. The curve lists the stairs in order, a value and a price
// in turn, between -inf and +inf:
//
//     l <= x <= u at cost c:   value l, price c, value u          x fixed:  value v
//     x >= 0 at cost c:        value 0, price c                   x free:   price c
//
// A slope of the cost is a corner of its conjugate, so each entry is called a *breakpoint*, of the
// space of values or of the space of prices. With one coordinate at a breakpoint, the other may lie
// between the two neighbouring ones. So at x = l the price may be anything up to c, which says that
// the reduced cost c - p is not negative.
//
// Swapping values and prices gives the dual program. Code that is written for a space and its other
// therefore serves the primal and the dual alike.
#pragma once

#include <span>
#include <vector>

#include "core/model/properties.hpp"

namespace denselp {

enum Space : unsigned char { kPrimal, kDual };  // of values, of prices
constexpr Space other(Space space) { return space == kPrimal ? kDual : kPrimal; }

// A basis makes one coordinate of each variable *independent*, and determines the other from the
// equations. A nonbasic variable's value is independent, and a basic variable's price.
enum Role : unsigned char { kNonbasic, kBasic };
constexpr Role other(Role role) { return role == kBasic ? kNonbasic : kBasic; }
constexpr Space independent_space(Role role) { return role == kBasic ? kDual : kPrimal; }
constexpr Role role_independent_in(Space space) { return space == kDual ? kBasic : kNonbasic; }

// A view of one curve. Positions 1 ... size() are finite; 0 and size() + 1 are the infinities.
class Curve {
 public:
  Curve(const double* breakpoints, int size, Space first, double default_coordinate)
      : breakpoints_(breakpoints),
        size_(size),
        first_(first),
        default_coordinate_(default_coordinate) {}

  int size() const { return size_; }
  double operator[](int position) const { return breakpoints_[position]; }
  std::span<const double> breakpoints() const {
    return {breakpoints_ + 1, breakpoints_ + 1 + size_};
  }
  Space space_at(int position) const { return position % 2 == 1 ? first_ : other(first_); }
  Interval around(int position) const {
    return {breakpoints_[position - 1], breakpoints_[position + 1]};
  }

  // A fixed or a free variable has one breakpoint. `default_coordinate` is its coordinate in the
  // other space while no basis determines it: the value of a nonbasic free variable, or the price
  // of a basic fixed one.
  bool is_fixed_or_free() const { return size_ == 1; }
  bool is_fixed_in(Space space) const { return is_fixed_or_free() && first_ == space; }
  double default_coordinate() const { return default_coordinate_; }

  // Where that coordinate can lie at all.
  Interval domain(Space space) const {
    return {space_at(1) == space ? breakpoints_[1] : -kInfinity,
            space_at(size_) == space ? breakpoints_[size_] : kInfinity};
  }

  // The breakpoint of that space nearest to `coordinate`; position 1 if it is fixed or free.
  int nearest_breakpoint(Space space, double coordinate) const;

  // The integral of the price from zero to the value x, with the end slopes continued.
  double cost(double x) const;

 private:
  const double* breakpoints_;
  int size_;
  Space first_;
  double default_coordinate_;
};

class Curves {
 public:
  Index size() const { return std::ssize(first_); }
  Curve operator[](Index k) const {
    return {&breakpoints_[start_[k]], static_cast<int>(start_[k + 1] - start_[k] - 2), first_[k],
            default_coordinate_[k]};
  }

  // Room for that many more curves of a few breakpoints. Growing would touch twice the pages.
  void reserve(Index more);
  // At least one finite breakpoint, the first of them in the space `first`.
  void append(Space first, std::span<const double> breakpoints, double default_coordinate = 0);
  void append(const Curve& curve);  // which must not be one of these
  void append_linear(Interval bounds, double cost);

  // The new one must have as many breakpoints.
  void replace(Index k, const Curve& curve);

  // Moves the breakpoints of that space away from `position`: those below it down, those above it
  // up.
  void spread_breakpoints(Index k, int position, Space space, double down, double up);

  // Moves all breakpoints of that space alike.
  void shift(Index k, Space space, double amount);

  // Multiplies curve k's values and prices by positive factors.
  void scale(Index k, double value_factor, double price_factor);

 private:
  std::vector<Index> start_{0};
  std::vector<double> breakpoints_;
  std::vector<Space> first_;
  std::vector<double> default_coordinate_;
};

}  // namespace denselp
