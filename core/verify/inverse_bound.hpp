// Proves a square C regular, and finds positive d and w for which
//
//     |inverse(C) r|_j <= w_j sum_i d_i |r_i|,        |inverse(C') s|_i <= d_i sum_j w_j |s_j|.
//
// There are two ways, both after Rump, "Verification methods: rigorous results using floating-point
// arithmetic" (2010). D and E are diagonal, and come with the hints.
//
// By a singular value, in 5/3 of the order's cube. For K = D C E and any L, the least eigenvalue of
// K'K is at least t - |K'K - t I - L L'|_F. If that is a positive s^2, then w = E / s. It needs a
// condition number below about 1e5.
//
// By an inverse, in four times the cube. For any W let F = D C W - I. If |F|_1 <= a < 1, then the
// inverse is W inverse(I + F) D, and w_j is the largest magnitude in row j of W, over 1 - a.
// A sparse C is mostly a triangle T (torn_triangle.hpp), and needs only the columns G of W for the
// rows of its border. The others are taken as inverse(T) - G B inverse(T), and are never formed. F
// is then the border's columns of F times [-B inverse(T), I].
//
// Of the BLAS this trusts only that a product is a sum of products, in any order and fused or not:
// t terms are off by at most t 2^-52 of their magnitudes, and by t 2^-1074 for underflow. L, W and
// the scales are checked, so a wrong hint can only leave C unproved.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "denselp/matrix.hpp"
#include "parallel/dense/blas.hpp"

namespace denselp {

class ApproximateFactor {
 public:
  virtual ~ApproximateFactor() = default;
  // Powers of two that bring the lines to like lengths.
  virtual const std::vector<double>& row_scales() const = 0;
  virtual const std::vector<double>& column_scales() const = 0;
  // B = inverse(op(C)) B, more or less.
  virtual void solve(parallel::Op op, parallel::MatrixView b) const = 0;
};

// Null for a matrix that seems singular.
using Factoriser = std::function<std::unique_ptr<ApproximateFactor>(const Matrix&)>;

struct InverseBound {
  std::vector<double> of_rows;     // d
  std::vector<double> of_columns;  // w
};

std::optional<InverseBound> bound_inverse(const Matrix& core, const ApproximateFactor& factor);

}  // namespace denselp
