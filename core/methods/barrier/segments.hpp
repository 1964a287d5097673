// The barrier's view of the curves.
//
// A variable's value is its first value breakpoint plus a signed length x >= 0 along each segment
// of its cost. A length has a multiplier z >= 0; a finite segment also has the slack u = width - x
// with a multiplier t >= 0. With d = +1 or -1 the segment's direction, optimality is
//
//     d (slope - price) = z - t,      x z = 0,      u t = 0.
//
// Linearised towards products of `target`, a segment moves by theta (d dp + g), where
// 1 / theta = z / x + t / u. Summed over its segments, a variable moves by h + w dp. So however
// many pieces a cost has, the linear algebra sees one weight for it.
//
// A fixed variable has no segment and no weight. A free one has no pair to steer by, and gets the
// weight of a basic variable far from its bounds.
#pragma once

#include <span>

#include "core/program/program.hpp"

namespace denselp {

// Slacks and their multipliers, by Space: every x, then the u of the finite segments.
using Pairs = std::array<std::vector<double>, 2>;

// The work of a loop over the pairs for each of them, in entries of the matrix.
inline constexpr Index kWorkOfAPair = 4;

class Segments {
 public:
  explicit Segments(const Curves& curves);

  Index pairs() const { return count_ + finite_; }

  // For the least-squares start: a typical value and price of each variable, and how freely the
  // value can move.
  void describe_centre(Coordinates& centre, std::vector<double>& weights) const;
  // Mehrotra's start: the pairs that a point implies, pushed well inside.
  Pairs start_from(const Coordinates& point) const;

  // Sets the values of all variables but the free ones.
  void set_values(const Pairs& pairs, std::vector<double>& values) const;

  // Takes the point at which the next steps begin, and returns the largest error in its prices.
  double linearise(const Pairs& pairs, const Coordinates& point, double mean_product);
  const std::vector<double>& weights() const { return weights_; }
  // The h of the step that changes each product by `change`. With `full`, the step also removes
  // the prices' errors.
  void right_side(std::span<const double> change, bool full, std::vector<double>& h) const;
  // The pairs' step that goes with that step of the prices.
  void recover(const Pairs& pairs, std::span<const double> change, bool full,
               std::span<const double> price_step, Pairs& step) const;

 private:
  struct Segment {
    std::int32_t variable;
    float direction;
    double slope;
    double start;  // the value at which its length is zero
    double width;
  };
  struct Free {
    Index variable;
    double price;
    double error = 0;
  };

  template <class Visit>
  void for_segments_of(Index variable, const Visit& visit) const;
  double pull(std::span<const double> change, bool full, Index s) const;

  std::vector<Segment> segments_;  // the finite ones first
  Index count_ = 0;
  Index finite_ = 0;
  std::vector<std::int32_t> first_of_;  // each variable's first segment, or -1
  std::vector<Free> free_;
  std::vector<double> base_;  // by variable, like the weights
  std::vector<double> weights_;
  std::vector<double> theta_;  // by segment, like the next two
  std::vector<double> errors_;
  std::vector<std::int32_t> next_;      // segment of the same variable, or -1
  std::vector<double> inverse_slacks_;  // by pair
};

}  // namespace denselp
