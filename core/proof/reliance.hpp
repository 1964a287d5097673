// Whether an answer rests on rounding: whether the rounding of the decimal or the computed numbers
// could change its status or its first digit. `NumberKind::exact` says that it does not.
//
// To first order, rounding moves an optimum by its *sensitivity*, |y|' rad(A) |x| with the like
// terms for the bounds and the costs. That alone would accuse every optimum of zero. So an optimum
// rests on rounding where two of three things hold. Its sensitivity reaches its first digit. It is
// *wild*: x or y is so large that the rounding of its sums shows beside the bounds or the costs.
// Its basis is singular but for rounding, so that the first order says nothing.
#pragma once

#include "core/proof/reach.hpp"
#include "core/verify/ray_enclosure.hpp"

namespace denselp {

// A basis's witnesses, rounded. The multipliers may be zero, for a point alone.
struct Witnesses {
  const Basis& basis;
  const BasisSystem* system;  // null where not even pairs of doubles prove it regular
  std::vector<double> values;
  std::vector<double> multipliers;
  double objective = 0;  // without the offset
};

struct Reliance {
  NumberKind rests_on = NumberKind::exact;
  double sensitivity = 0;  // to all that is not exact
};
Reliance reliance_of(const Model& model, const Rounding& rounding, const Witnesses& vertex);

double sensitivity_to_computed(const Model& model, const Rounding& rounding,
                               const Witnesses& vertex);

bool could_change_first_digit(double sensitivity, double objective);

// A ray's amount is held against what rounding does to it at the other space's witness: the point
// for a Farkas vector, and the multipliers for a direction. Only sums that the ray leaves at zero
// need that, so it is asked for only then. It may come back empty.
NumberKind ray_rests_on(const Model& model, const Rounding& rounding, Witness witness,
                        std::span<const double> entries, double amount,
                        const std::function<std::vector<double>()>& partner);

}  // namespace denselp
