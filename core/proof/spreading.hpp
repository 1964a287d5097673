// Finds a nearer model than the one that only moves what is violated.
//
// Where lines are dependent but for their rounding, a basis meets some of them exactly and heaps
// all their errors on the others, many times magnified. Small moves of the independent entries
// spread them out again. With w the size against which each line's change is measured, the moves
// minimise
//
//     sum over independent lines (move / w)^2 + sum over dependent lines (violation / w)^2,
//
// by conjugate gradients with Polak and Ribiere's rule. Each step takes two solves with the basis.
// The result is a hint, which the enclosure checks.
#pragma once

#include "core/verify/enclosure.hpp"

namespace denselp {

// A term that is set to zero changes each sum in which it stands. Each size of zero is filled in
// so.
void size_terms_by_their_sums(const Model& model, Witness witness, std::vector<double>& sizes);

struct Spread {
  std::vector<double> moves;    // of the independent entries
  std::vector<double> entries;  // of the witness after them
};

// `sizes` is by variable. Only sums move: the rows of a primal witness and the columns of a dual
// one. The others' sizes may be zero, and then follow from those of the sums in which they stand.
Spread spread_violations(const Model& model, const BasisSystem& system, Witness witness,
                         const Balls& entries, std::vector<double> sizes);

}  // namespace denselp
