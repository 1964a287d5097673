// The form that the methods work on: a separable piecewise-linear program over a subspace,
//
//     minimise  offset + sum of cost_k(v_k)   over the values  v = (x, A x).
//
// Variables 0 ... n - 1 are the columns and n ... n + m - 1 the rows. Prices lie in the orthogonal
// subspace, p = (A'y, -y), and (v, p) is optimal when every (v_k, p_k) lies on curve k. A row's
// dual is y, and a column's reduced cost is its slope less its price.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "core/matrix/scaled_matrix.hpp"
#include "core/program/curves.hpp"
#include "core/program/indices.hpp"
#include "denselp/solution.hpp"

namespace denselp {

struct Program {
  Index rows() const { return matrix.rows(); }
  Index columns() const { return matrix.columns(); }
  Index variables() const { return curves.size(); }
  double curvature_of(Index k) const { return curvature.empty() ? 0 : curvature[k]; }
  double objective(std::span<const double> values) const;
  // Sets those columns' prices from the rows'.
  void derive_prices(std::span<const Index> chosen, std::span<double> prices) const;

  ScaledMatrix matrix;
  Curves curves;
  double offset = 0;
  // By variable, or empty. A free variable may cost this times half its square, which slopes its
  // curve. Only the barrier takes such a program.
  std::vector<double> curvature;
};

// Values and prices, by Space.
using Coordinates = std::array<std::vector<double>, 2>;

struct Point {
  bool has_basis() const { return !roles.empty(); }
  bool is_basic(Index k) const { return roles[k] == kBasic; }
  Space independent_in(Index k) const { return independent_space(roles[k]); }
  Space dependent_in(Index k) const { return other(independent_in(k)); }

  Coordinates at;
  std::vector<Role> roles;  // the basis; empty at an interior point
};

// The status of a ray in either space, since each proves the other space infeasible. It is the
// model's own `infeasible` where the ray is one of the model's prices.
inline constexpr Status kFoundRay = Status::infeasible;

// A method's result, in the program's variables.
struct Answer {
  Status status = Status::numerical_failure;
  Point point;
  // A direction of the model's values along which the cost falls without end, or of its prices
  // along which the dual bound rises without end. In a dualised program those spaces are swapped.
  std::vector<double> ray;
  Space ray_space = kPrimal;
};

// Whether a direction of that space proves its claim about the user's own model.
using RayCheck = std::function<bool(Space, std::span<const double>)>;

}  // namespace denselp
