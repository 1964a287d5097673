// Dense columns that are equal or opposite in all but a few rows. A minimax fit, dualised, is made
// of such pairs: (c, -1) and (-c, -1). Presolve cannot merge them, but outside those rows a pair
// adds to A D A' what one column of their joint weight would.
#pragma once

#include <vector>

#include "core/model/matrix_storage.hpp"

namespace denselp {

struct NearTwins {
  std::vector<Index> first_of;  // for each column, the earlier twin that stands for it, or itself
  std::vector<Index> differing_rows;
};

// Finds none unless there are enough to repay a pass over the matrix for each differing row.
NearTwins find_near_twins(const MatrixStorage& matrix);

}  // namespace denselp
