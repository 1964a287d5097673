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
// A free variable has no pair to steer by, and gets the weight of a basic one far from its bounds.
// A fixed one likewise gets that of a nonbasic one. These are proximal terms about the present
// point, so they change no optimum, and they fade as the products do.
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
  // The linear algebra divides by the weights of the rows that it eliminates as sparse ones.
  Segments(const Program& program, std::span<const Index> sparse_rows);

  Index pairs() const { return count_ + finite_; }

  // For the least-squares start: a typical value and price of each variable, and how freely the
  // value can move.
  void describe_centre(Coordinates& centre, std::vector<double>& weights) const;
  // Mehrotra's start: the pairs that a point implies, pushed well inside.
  Pairs start_from(const Coordinates& point) const;
  // Where all values and prices are zero: its slacks, and multipliers with products near one.
  Pairs centred_at_zero() const;
  // Those of some variables of another program, whose curves this one's are.
  Pairs pairs_from(const Segments& whole, const Pairs& pairs,
                   std::span<const Index> variables) const;

  // Sets the values of all variables but the free ones.
  void set_values(const Pairs& pairs, std::vector<double>& values) const;

  // Takes the point at which the next steps begin, and returns the largest error in each space,
  // apart from that of the equations.
  std::array<double, 2> linearise(const Pairs& pairs, const Coordinates& point,
                                  double mean_product);
  const std::vector<double>& weights() const { return weights_; }
  // The h of the step that changes each product by `change`, and removes that share of the errors.
  void right_side(std::span<const double> change, double share, std::vector<double>& h) const;
  // The pairs' step that goes with that step of the prices. What a raised weight has added to the
  // values' step is taken off again, and so shows as an error in the equations.
  void recover(const Pairs& pairs, std::span<const double> change, double share, Coordinates& moves,
               Pairs& step) const;

  // The objective less the dual one. It is linear, so it serves for a step too.
  double duality_gap(const Pairs& pairs, const Coordinates& point) const;

 private:
  struct Segment {
    std::int32_t variable;
    float direction;
    double slope;
    double start;  // the value at which its length is zero
    double width;
  };
  // A fixed or a free variable, whose coordinate in one space is given.
  struct Pinned {
    Index variable;
    double coordinate;
    double room;
    double curvature = 0;  // of a free one, whose weight is then its inverse
    double error = 0;
  };

  // A sparse row between two bounds, which may be so near that it is fixed in all but name.
  struct Boxed {
    Index variable;
    double raise = 0;  // of its weight
  };

  template <class Visit>
  void for_segments_of(Index variable, const Visit& visit) const;
  double pull(std::span<const double> change, double share, Index s) const;

  std::vector<Segment> segments_;  // the finite ones first
  Index count_ = 0;
  Index finite_ = 0;
  std::vector<std::int32_t> first_of_;  // each variable's first segment, or -1
  std::vector<Pinned> free_;
  std::vector<Pinned> fixed_;
  std::vector<Boxed> boxed_;
  std::vector<double> base_;  // by variable, like the weights
  std::vector<double> weights_;
  std::vector<double> theta_;  // by segment, like the next two
  std::vector<double> errors_;
  std::vector<std::int32_t> next_;      // segment of the same variable, or -1
  std::vector<double> inverse_slacks_;  // by pair
};

}  // namespace denselp
