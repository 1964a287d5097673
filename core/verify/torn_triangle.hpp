// Tears a square matrix into a triangle T and a border (Hellerman and Rarick, "Reinversion with the
// preassigned pivot procedure", 1971). Under some order of its lines, with the rows scaled by D,
//
//     D C = [ T  A ]
//           [ B  E ].
//
// Where no row has one entry left, the longest column goes to the border. The triangle's inverse is
// bounded entry by entry by that of its comparison matrix, which has T's pivots and minus the
// magnitudes of its other entries. So each bound here takes one sweep, and is rounded up.
#pragma once

#include <vector>

#include "denselp/matrix.hpp"

namespace denselp {

struct TornTriangle {
  // With no triangle.
  static TornTriangle none(Index order);
  static TornTriangle of(const Matrix& core, const std::vector<double>& row_scales);

  std::vector<Index> border_rows;
  // By column: at least the largest magnitude in its row of inverse(T), and zero in the border.
  std::vector<double> reach;
  // At least the 1-norm of [B inverse(T), I].
  double spread = 1;
};

}  // namespace denselp
