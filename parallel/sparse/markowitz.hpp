// Gaussian elimination on a sparse matrix, for as long as it stays sparse:
//
//     P A Q = [ L1  0 ] [ U1  U2 ]
//             [ L2  I ] [ 0   C  ],
//
// with L1 unit lower triangular, U1 upper triangular, and the core C left for a dense factor.
// Singletons come first and cause no arithmetic. Each later pivot has the least product of its
// row's and its column's other entries among a few candidates, and is at least a tenth of its
// column's largest entry. The rule is from Markowitz, "The elimination form of the inverse and its
// application to linear programming" (1957); the short search from Suhl and Suhl, "Computing sparse
// LU factorizations for large-scale linear programming bases" (1990). Many costly pivots that share
// no line, as a diagonal inside a dense border does, are eliminated by one product of matrices.
#pragma once

#include <vector>

#include "parallel/runtime/checkpoint.hpp"
#include "parallel/sparse/compressed_lines.hpp"

namespace denselp::parallel {

// All indices are A's own.
struct SparseElimination {
  std::vector<Index> pivot_rows;
  std::vector<Index> pivot_columns;
  std::vector<double> pivots;
  CompressedLines lower;  // each pivot's column of L, without its one
  CompressedLines upper;  // each pivot's row of U, without the pivot

  // A column that is neither here nor among the pivots depends on the pivots' columns.
  std::vector<Index> core_columns;
  CompressedLines core;  // their entries in C
};

struct EliminationRule {
  double least_pivot;
  // A row singleton changes no other column of A, so its multipliers may be large. Not so where
  // the caller has further columns to apply them to.
  bool has_further_columns;
};

// A is given by its columns, and may have any shape and rank.
SparseElimination eliminate_while_sparse(const CompressedLines& columns, Index rows,
                                         EliminationRule rule, const Checkpoint& checkpoint);

}  // namespace denselp::parallel
