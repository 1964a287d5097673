// Measures the rounding error that a dense tableau has gathered, for one dot product a pivot.
//
// The probe z is a random vector that satisfies the repaired space's equations,
//
//     dependent z = sign T independent z + d,
//
// where d is what the lines that T has dropped contribute. That holds under every basis: an
// exchange only swaps two entries of z, and updates d like a line of T. So the residual of a
// candidate's equation is the error of its line, in a random direction.
#pragma once

#include "core/methods/simplex/basis/tableau.hpp"

namespace denselp {

class ErrorProbe {
 public:
  // This and `drop` need a flushed tableau that holds its entries.
  ErrorProbe(const Tableau& tableau, Space repaired);

  // A part of the pivot line's product with the probe; `error` takes the sum of the parts.
  double product(Range range) const;
  double error(SlotIndex slot, double product) const;

  // For an exchange: `begin`, then `update` on each range after the tableau's own update.
  void begin(const Pivot& pivot);
  void update(Range range);

  void drop(Space space, SlotIndex slot);

 private:
  void add_lines(Range lines, std::vector<double>& sum);

  const Tableau& tableau_;
  Space repaired_;
  std::array<std::vector<double>, 2> probe_;  // by slot
  std::vector<double> dropped_;
  double dropped_factor_ = 0;
};

}  // namespace denselp
