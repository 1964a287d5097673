// A basis for a ray or a point that came without one, as from the barrier.
//
// Such a witness leaves some sums at their limits but for its own error, and exact data excuse
// none. A rank-revealing elimination on those lines picks terms that can put them exactly there. It
// prefers the terms with the most room, and all the others keep their given values.
#pragma once

#include "core/verify/enclosure.hpp"

namespace denselp {

struct Supported {
  std::shared_ptr<const BasisSystem> system;
  Determined witness;
};

// The errors that are tried in turn, relative to a sum's terms and to the largest entry.
inline constexpr std::array kErrorsOfAGivenWitness{1e-12, 1e-9, 1e-6};

// `given` is x, d or y. None unless the basis is proved regular.
std::optional<Supported> supported(const Model& model, Witness witness, std::vector<double> given,
                                   double error, const Factoriser& factoriser);

}  // namespace denselp
