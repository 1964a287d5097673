// Changes the units of a Program so that its entries, typical values and typical prices are all
// near one, where absolute tolerances make sense. Variable k's value is multiplied by
// value_unit * s_k and its price by price_unit / s_k. All are powers of two, so the map is exact.
//
// The matrix alone cannot tell a line in small units from a line of noise. Its bounds or its cost
// can: those of the first are small too. A line of noise is left as small as it came.
#pragma once

#include "core/program/program.hpp"
#include "core/transform/equilibration.hpp"

namespace denselp {

class Scaling {
 public:
  // The program's own scales must be one. `known` is its matrix as `equilibrate` gives it, or null.
  // `curvatures` is the diagonal of Q, where the program is the linear part of a quadratic one.
  Scaling(Program& program, Equilibration how, const ScaledMatrix* known = nullptr,
          std::span<const double> curvatures = {});

  void apply(Point& point) const;
  void unscale(Space space, std::vector<double>& coordinates) const;

  // The scaled objective over the original one.
  double objective_factor() const { return unit_[kPrimal] * unit_[kDual]; }

 private:
  double factor(Space space, Index k) const {
    return space == kPrimal ? unit_[kPrimal] * scale_[k] : unit_[kDual] / scale_[k];
  }
  // How much more equilibration has enlarged that line than one with large entries.
  double lift(const Program& program, Index k) const;
  double typical_breakpoint(const Program& program, Space space) const;  // or zero
  void choose_units(const Program& program, std::span<const double> diagonal);

  std::vector<double> scale_;
  std::array<double, 2> low_scale_{};  // of the rows and of the columns
  std::array<double, 2> unit_{1, 1};
};

}  // namespace denselp
