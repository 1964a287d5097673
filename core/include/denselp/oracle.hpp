// Solves a model whose rows are too many to list, by the ellipsoid method.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "denselp/solve.hpp"

namespace denselp {

// lower <= coefficients'x <= upper.
struct Row {
  std::vector<double> coefficients;
  double lower = -kInfinity;
  double upper = kInfinity;
};

// Returns a row that the point violates, or none. It should let a violation of about 1e-9 pass,
// or it may refuse every point of a region that has no interior.
using Oracle = std::function<std::optional<Row>(std::span<const double> point)>;

struct OracleResult : Result {
  Model model;  // the given rows, then those of the oracle that the certificate refers to
};

// The model gives the objective, the bounds, and any rows that are known beforehand. An optimum is
// proved where its certificate holds for `OracleResult::model` and the oracle accepts its point.
// No oracle can vouch for a ray, so an unbounded problem ends in `numerical_failure`.
OracleResult solve(const Model& model, const Oracle& oracle, const Options& options = {});

}  // namespace denselp
