// Proves the optimum of a *boxed* model, whose every column has two finite bounds, in two passes
// over its rows. Such a model cannot be unbounded, so it takes only a bound from each side.
//
// From below: with the vertex x and the duals y of a basis, no point costs less than c'x minus the
// sum of each wrongly signed reduced cost times its column's range (Neumaier and Shcherbina, "Safe
// bounds in linear and mixed-integer linear programming", 2004).
//
// From above: c'x, if x is feasible. A basic value that lies within rounding of its bound is a
// *tie*, and leaves that open. A second vertex, of bounds moved inward, then has room to spare, and
// a point between the two is feasible and next to x (Jansson, "Rigorous lower and upper bounds in
// linear programming", 2004).
//
// Every number is taken to be rounded, by as much as the largest in its row. The point must stay
// feasible and the optimum keep its first digit under all of that. So the answer rests on no
// rounding, whatever the numbers mean. A model that fails here is left to the general proof.
#pragma once

#include <functional>
#include <optional>

#include "core/verify/screening/matrix_by_rows.hpp"
#include "denselp/verify.hpp"
#include "parallel/pricing/box_scans.hpp"

namespace denselp {

inline parallel::Boxes boxes_of(const Model& model) {
  return {std::ssize(model.cost), model.column_lower.data(), model.column_upper.data()};
}

// All of a basis but the sides at which its nonbasic columns rest.
struct BasisKernel {
  std::vector<Index> tight_rows() const;

  std::vector<Index> columns;  // the basic ones, ascending
  std::vector<BasisStatus> rows;
};

struct BoxedVertex {
  BasisKernel kernel;
  std::vector<double> values;      // zero for a basic column
  std::vector<double> activities;  // by row; only the tight ones are read
};

struct Tie {
  Index variable;
  double reach;  // how far rounding may move it
};

// Gives a vertex that keeps those variables clear of their bounds, or null.
using StepInside = std::function<const BoxedVertex*(std::span<const Tie>)>;

struct BoxedOptimum {
  double objective;
  Verification verification;
  std::vector<double> basic_values;  // of the kernel's columns
  std::vector<double> duals;
};

// The tests that an optimum must pass, each a share of it.
struct BoxedLimits {
  double width;        // of its interval
  double sensitivity;  // to rounding
  double roundings;    // how many each number may have had
};

// `matrix` must be of the model's. Neither vertex is trusted.
std::optional<BoxedOptimum> prove_boxed_optimum(const Model& model, const MatrixByRows& matrix,
                                                const BoxedVertex& vertex,
                                                const StepInside& step_inside, BoxedLimits limits);

}  // namespace denselp
