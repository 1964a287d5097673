// Proves a basis optimal for little more than one pass in doubles over k rows and k columns.
//
// Most columns are at zero with a reduced cost far from zero, and most rows far from their bounds.
// The model without them is enclosed as any other (enclosure.hpp). They are then *screened*: each
// sum is computed in doubles, from the centres of that enclosure, and is off by at most
//
//     (the line's sum of magnitudes) * max over its terms of (radius + (terms + 2) 2^-52 |centre|).
//
// If that leaves each on its right side, the small model's solution with zeros for their values and
// duals is feasible for the whole in both spaces, and has the same objective.
#pragma once

#include <optional>
#include <span>

#include "core/matrix/dense_copy.hpp"
#include "core/verify/enclosure.hpp"

namespace denselp {

struct ScreenedOptimum {
  std::vector<Index> columns;  // of the small model, ascending
  std::vector<Index> rows;
  Model model;
  EnclosedBasis enclosed;
};

// `matrix` must be of the model's. The variables in `degenerate`, which ascend, are enclosed in any
// case. None where the lines that were left out are not proved so. The model's bounds must not
// cross.
std::optional<ScreenedOptimum> enclose_by_screening(const Model& model, const DenseCopy& matrix,
                                                    const Basis& basis,
                                                    std::span<const Index> degenerate);

}  // namespace denselp
