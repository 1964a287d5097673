// Sorts the violations of a witness. Each is
//
//     excused   where it lies within the reach of the computed numbers' rounding;
//     a tie     where, for the numbers that the model means, it is zero modulo a prime;
//     open      otherwise.
//
// So rounding excuses only what it can cause, and exact data are taken at their word. Numbers from
// a long computation have more than a few roundings. That shows as a crowd of violations, many of
// them excused and most of them nearly so. The excuse then grows to take in the others. Where
// computed numbers share a value with decimals, the excuse takes in the decimals' rounding too.
//
// A limit that is kept only within the reach of the decimals' rounding is in doubt too. Unless that
// is a tie, the decimals themselves may break it.
#pragma once

#include "core/proof/reach.hpp"
#include "core/verify/modular_basis.hpp"

namespace denselp {

struct Doubts {
  // Whether computed numbers of poor accuracy could still explain all that is open.
  bool may_be_noise() const;

  // While some violation is too large to be a tie or noise, smaller ones are not tested or listed.
  std::vector<Violation> open;
  double largest_excused = 0;  // among those that are certain
  // By variable, or empty: what the computed numbers excuse, and what the decimals can do besides.
  std::vector<double> allowance;
  std::vector<double> blur;
};

// The model and the system must outlive it. The system may be null, and then nothing is a tie.
class DoubtWeigher {
 public:
  DoubtWeigher(const Model& model, const Rounding& rounding, const BasisSystem* system)
      : model_(model), rounding_(rounding), system_(system) {}

  Doubts weigh(Witness witness, const Determined& determined);
  // It needs the system. The amount is that which a Farkas vector proves.
  bool hangs_on_decimals(Witness witness, const Determined& determined, double amount = 0);
  // Whether c'x is zero at that point, for the numbers that are meant.
  bool objective_is_zero(const Determined& point);

 private:
  const ModularBasis* modular();
  void drop_ties(Witness witness, const Determined& determined, std::vector<Violation>& violations);

  const Model& model_;
  const Rounding& rounding_;
  const BasisSystem* system_;
  bool has_tried_modular_ = false;
  std::optional<ModularBasis> modular_;
};

}  // namespace denselp
