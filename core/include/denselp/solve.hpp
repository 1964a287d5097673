// Solves a model. The status is optimal, infeasible or unbounded only where `verify` proved it.
#pragma once

#include <cstdint>
#include <vector>

#include "denselp/model.hpp"
#include "denselp/options.hpp"
#include "denselp/solution.hpp"
#include "denselp/verify.hpp"

namespace denselp {

struct Effort {
  Method method;
  std::int64_t iterations;
};

template <class Number>
struct BasicResult : BasicSolution<Number> {
  Verification verification;
  Method method = Method::automatic;  // the one that was chosen, never `automatic` after a solve
  std::vector<Effort> efforts;        // each method that did part of the work, in order of use
  std::int64_t iterations = 0;        // of all methods
  int threads = 0;
  double solve_seconds = 0;
  double verify_seconds = 0;
  std::optional<PivotingRecord> pivoting;  // of `tableau`, `revised` and `exterior`
  std::optional<EllipsoidRecord> ellipsoid;
};

using Result = BasicResult<double>;

// Throws std::invalid_argument for a malformed model or options, and std::bad_alloc where memory
// does not suffice. Safe to call from several threads at once.
Result solve(const Model& model, const Options& options = {});

}  // namespace denselp
