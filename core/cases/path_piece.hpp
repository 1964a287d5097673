// The interval of t in which one basis is optimal for the model plus t times a direction.
//
// A basis's values, or its multipliers, are v + t w. Both v and w are enclosed, from the model and
// the direction as they were given, so each end is a quotient of two numbers that are right to the
// last digit. A rate counts as zero only within its ball, or within the reach of the rounding of
// the data. That reach is taken at most as a well-conditioned basis would have it.
#pragma once

#include "core/verify/enclosure.hpp"
#include "denselp/path.hpp"

namespace denselp {

// By variable. Either the costs or the bounds are all zero.
struct Direction {
  Interval bounds_at(const Model& model, Index k, double t) const {
    const Interval own = bounds_of(model, k);
    return {std::fma(t, lower[k], own.lower), std::fma(t, upper[k], own.upper)};
  }

  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  bool moves_costs = false;
};

// Of a ray that was found beyond t: whether its amount, which is linear in t, is zero at t.
// Never where the rounding of that amount could hide a piece of the length `blur`.
bool ray_begins_at(double t, double blur, const Model& model, const Direction& direction,
                   const Solution& ray);

// The model and the direction must outlive it.
class PathPiece {
 public:
  // From the optimum at t. None unless its basis is proved regular.
  static std::optional<PathPiece> of(const Model& model, const Direction& direction, double t,
                                     Result optimum);

  double t() const { return t_; }
  const Basis& basis() const { return optimum_.basis.value(); }
  Interval valid() const { return {lower_.t, upper_.t}; }  // holds t
  // How far the rounding of the data, and that of the enclosure, can move that end.
  double blur_of_lower_end() const { return blur_of(lower_); }
  double blur_of_upper_end() const { return blur_of(upper_); }

  double objective_at(double t) const;
  Breakpoint breakpoint_at(double t) const;

 private:
  struct End {
    double t;
    Index variable = -1;
    double rate = 0;
  };

  PathPiece(const Model& model, const Direction& direction, double t, Result optimum,
            BasisSystem system);
  void range_costs();
  void range_bounds();
  void keep_nonnegative(Index k, const Ball& slack, const Ball& rate, double noise);
  std::vector<double> noise_in(const Balls& entries, Witness witness,
                               const std::vector<double>& own) const;
  Balls entries_at(double t) const;
  double blur_of(const End& end) const;

  const Model* model_;
  const Direction* direction_;
  double t_;
  Result optimum_;
  BasisSystem system_;
  Balls at_zero_;  // the multipliers of a minimisation where the costs move, or else the values
  Balls rates_;
  Ball objective_;  // at zero, without the offset
  Ball slope_;
  End lower_{-kInfinity};
  End upper_{kInfinity};
};

}  // namespace denselp
