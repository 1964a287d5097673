// Powers of two R and C that bring the rows and columns of R A C to like lengths.
//
// The first stage centres log|a_ij| in every row and column, by alternating means (Curtis and Reid,
// "On the automatic scaling of matrices for Gaussian elimination", 1972). It undoes any diagonal
// scaling, whatever the pattern of zeros. An entry far below its column's largest has no say, since
// it may be rounding in place of a zero, or the tail of a kernel. The second stage balances 2-norms
// (Sinkhorn and Knopp, "Concerning nonnegative matrices and doubly stochastic matrices", 1967), for
// longer where the logarithms stay widely spread. A well-scaled dense matrix takes one pass for
// each.
//
// With zeros, equal norms may not exist: a tall matrix's column with one entry would have to be
// far longer than its row. Each pass would then shrink that row again. So the longer run balances
// the mean squares of the nonzeros, which the pattern itself shows to be possible (Menon, "Matrix
// links, an extremization problem, and the reduction of a non-negative matrix to one with
// prescribed row and column sums", 1968), and only the last pass balances norms.
#pragma once

#include "core/matrix/scaled_matrix.hpp"

namespace denselp {

// A regular matrix has equal norms within reach, and they bring out the pivots of its diagonal
// blocks. So `regular` goes on to them, where the logarithms would leave it.
enum class Equilibration { logarithms_then_norms, regular, norms, none };

// An empty row or column gets a scale of zero, for the caller to choose.
ScaledMatrix equilibrate(const Matrix& matrix, Equilibration how);

// Both give a scale of one to an empty row or column.
ScaledMatrix with_empty_lines_unscaled(ScaledMatrix scaled);
ScaledMatrix equilibrate_all(const Matrix& matrix,
                             Equilibration how = Equilibration::logarithms_then_norms);

}  // namespace denselp
