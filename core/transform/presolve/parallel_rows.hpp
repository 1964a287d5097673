// Tests many pairs of rows for being multiples of each other, in one pass over the matrix.
#pragma once

#include <vector>

#include "core/transform/presolve/counts.hpp"

namespace denselp {

struct RowPair {
  Index row;  // in one pair at most, and the base of none
  Index base;
  Index ignored_column;
};

// For each pair, the f with row = f base over the active columns, to within the rounding of
// fifteen-digit decimals; zero where there is none. The two must have equally many nonzeros.
std::vector<double> row_multiples(const Matrix& matrix, const NonzeroCounts& counts,
                                  const std::vector<RowPair>& pairs);

}  // namespace denselp
