// A program's equations as PDHG reads them: r = Q x, with Q in sixteen bits.
//
// Plain, Q is the matrix. The method's step is one over Q's norm, so a few large singular values,
// as from correlated or positive data, slow it in every direction. Then the equations are whitened:
// with K = [A, -I] less the fixed rows' columns, W a weight for each variable and L L' = K W K',
//
//     Q = inverse(L) K,     x = all variables but the fixed rows,     r = inverse(L) (their
//     values).
//
// Q W Q' is then the identity, and a step is an exact projection on the equations.
//
// A sparse matrix is read where it lies, and is never whitened. Each of several processes holds
// the columns of Q that are its own, and the last has the rows' too.
#pragma once

#include <optional>
#include <vector>

#include "core/program/program.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/storage/coarse_matrix.hpp"

namespace denselp {

struct CoarseProgram {
  // Columns that stay in the first caches between their two products.
  static constexpr Index kStrip = 16;

  // From four products with the matrix, or with its transpose alike.
  static bool needs_whitening(const ScaledMatrix& matrix);
  // None where its further products show that the matrix does need whitening.
  static std::optional<CoarseProgram> plain(const Program& program,
                                            const parallel::Checkpoint& checkpoint);
  static CoarseProgram whitened(const Program& program, const parallel::Checkpoint& checkpoint);

  // In the program's own variables, from the coordinates of x and then r.
  Point point_of(const Program& program, const Coordinates& at) const;

  // As those of the CoarseMatrix, for a strip of its own columns.
  Index height() const { return sparse ? sparse->rows() : matrix.height(); }
  void dots(std::span<const Index> chosen, const float* y, float* out) const;
  void add_columns(std::span<const Index> chosen, const float* amounts, float* sum) const;
  // The work of a pass, in entries of the CoarseMatrix.
  Index entries() const;

  parallel::CoarseMatrix matrix;
  std::optional<ScaledMatrix> sparse;  // or else this is Q
  const parallel::Processes* processes = nullptr;
  Range own;      // of x
  Curves curves;  // of x and then r
  double offset = 0;
  std::vector<double> weights;  // of x
  double norm = 1;              // a little above that of Q sqrt(W)

  std::vector<Index> variables;  // that x is of
  parallel::DenseMatrix factor;  // L
};

}  // namespace denselp
