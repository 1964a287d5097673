// The triangular part of a sparse matrix, found by taking off column singletons one after another.
#pragma once

#include <vector>

#include "core/model/scaled_matrix.hpp"

namespace denselp {

struct Peeled {
  Index row;
  Index column;
  double pivot;
};

// Each column of the result has its entries in its own row, in earlier ones' rows and in rows that
// were closed to begin with. Rows are closed as they are taken. Dense columns are never taken.
std::vector<Peeled> peel_singletons(const ScaledMatrix& matrix, const std::vector<Index>& columns,
                                    std::vector<bool>& row_is_open, double least_pivot);

}  // namespace denselp
