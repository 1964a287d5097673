// Linear algebra modulo a prime below 2^23, in floating point so that the BLAS does the work.
//
// A residue is held as the whole number nearest to zero, at most 2^22 in size. A product of two is
// below 2^44, so 480 of them add up with no rounding, in any order.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "parallel/dense/blas.hpp"
#include "parallel/dense/dense_matrix.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp::parallel {

class Prime {
 public:
  static Prime largest() { return Prime((std::int64_t{1} << 23) - 15); }
  // Throws std::length_error below 2^16, by when the primes' product has eleven million bits.
  Prime previous() const;

  std::int64_t value() const { return value_; }
  // Of any x below 2^62 in size.
  std::int64_t residue(std::int64_t x) const;
  std::int64_t inverse(std::int64_t x) const;

 private:
  explicit Prime(std::int64_t value) : value_(value) {}
  std::int64_t value_;
};

// Replaces whole numbers below 2^53 by their residues.
void reduce(Prime prime, MatrixView a);

// C = C + A B, reduced.
void add_modular_product(Prime prime, ConstMatrixView a, ConstMatrixView b, MatrixView c);

struct ModularProfile {
  // Of a largest regular minor. The columns are the first independent ones, in order.
  std::vector<Index> rows;
  std::vector<Index> columns;
  std::int64_t determinant = 1;  // of the whole matrix, where it is square and regular
};

// Gaussian elimination, which destroys A: 2 n^3 / 3 flops.
ModularProfile eliminate(Prime prime, MatrixView a, const Checkpoint& checkpoint);

// Gauss-Jordan elimination, which leaves the inverse in A if that is regular: 2 n^3 flops.
ModularProfile invert(Prime prime, DenseMatrix& a, const Checkpoint& checkpoint);

// Solves with a square matrix and its transpose, after one elimination.
class ModularLu {
 public:
  // None where the matrix is singular modulo the prime.
  static std::optional<ModularLu> of(Prime prime, DenseMatrix a, const Checkpoint& checkpoint);

  // b = inverse(op(A)) b, in residues.
  void solve(Op op, std::vector<double>& b) const;

 private:
  ModularLu(Prime prime, DenseMatrix steps, std::vector<Index> order)
      : prime_(prime), steps_(std::move(steps)), order_(std::move(order)) {}

  Prime prime_;
  DenseMatrix steps_;         // what the elimination has left
  std::vector<Index> order_;  // of the rows
};

// For each column j of that range, the exact sum of a(i, j) x[i]. Both hold residues; in floats
// they take half the memory traffic, which bounds the speed.
void residue_dots(View<const float> a, Range columns, const double* x, std::int64_t* sums);

}  // namespace denselp::parallel
