// Orders the basic columns S and the tight rows R so that K = A[R, S] is block triangular:
//
//     [ U  *  * ]   column singletons, each with one entry in the rows that were left;
//     [ 0  C  * ]   the core, square;
//     [ 0  0  L ]   row singletons.
//
// No arithmetic is done. K is regular exactly when C is, since no pivot is zero.
#pragma once

#include <vector>

#include "denselp/matrix.hpp"
#include "denselp/solution.hpp"

namespace denselp {

struct Singleton {
  Index row;
  Index column;
  double entry;
};

struct Peeling {
  std::vector<Singleton> column_singletons;  // in the order in which they were found
  std::vector<Singleton> row_singletons;
  std::vector<Index> core_rows;  // ascending
  std::vector<Index> core_columns;
  Matrix entries;  // in which the singletons' columns can be read
};

// The core is not square where too many or too few variables are basic.
Peeling peel(const Matrix& matrix, const Basis& basis);

}  // namespace denselp
