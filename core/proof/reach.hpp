// How far the rounding of a model's numbers can move each entry of a witness.
//
// The rounding in one line acts as a change of that line's independent entry, by 2^-53 of its
// inexact terms. The basis carries that to the dependent entries. The worst case would need every
// entry of the inverse, and real roundings do not conspire. So two solves with random signs stand
// for it, as in Gudmundsson, Kenney and Laub, "Small-sample statistical estimates for matrix norms"
// (1995). An entry that only exact numbers determine has no reach.
#pragma once

#include "core/verify/enclosure.hpp"

namespace denselp {

// A computed number has been through several roundings, and the estimate may be low.
inline constexpr double kRoundingsExcused = 64;

// Decimals mean a tie that can be tested. Where computed numbers have such a share in a value's
// rounding, no tie is left to find, and all of that rounding counts as theirs.
inline bool is_shared_with_computed(double of_all, double of_computed) {
  return of_all <= 1e4 * of_computed;
}

std::vector<double> centres_of(const Balls& entries);

// By variable: what is inexact in its equation and, for a point, in its nearer bound.
std::vector<Inexactness> inexactness_of(const Model& model, const Rounding& rounding,
                                        Witness witness, std::span<const double> entries,
                                        NumberKind at_best = NumberKind::exact);

// The rounding of those lines that are of that kind or less sure. The others get zero.
std::vector<double> radii_of(std::span<const Inexactness> lines, NumberKind from);

// Whether the basis takes that entry of the witness as given.
bool is_independent(const Basis& basis, Witness witness, Index variable);

// The change of the witness that has those independent entries. The others are not read.
std::vector<double> response(const BasisSystem& system, Witness witness,
                             std::vector<double> independent);

// The response to moves of about those sizes, with seeded random signs.
std::vector<double> random_response(const BasisSystem& system, Witness witness,
                                    std::vector<double> radii, std::uint64_t seed);

// Without a system, each entry has only its own radius.
std::vector<double> reach_of(const BasisSystem* system, Witness witness,
                             const std::vector<double>& radii);

}  // namespace denselp
