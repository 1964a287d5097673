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

// One method's uninterrupted part in a solve.
struct SolveStage {
  enum class Form {
    plain,
    working_set,    // pivots on some of the rows and columns
    sparse_factor,  // the barrier's three other kinds of linear algebra
    sparse_border,
    distributed,
    refinement,   // pivots that mend a basis which its proof found violated
    exact,        // a basis solved in rationals, and refined until it is optimal
    blands_rule,  // a classical simplex after a cycle
    active_set,   // principal pivots on a quadratic program
    compact,      // the simplex for a series of solves with small kernels
  };
  enum class End {
    finished,       // with a claim, or with a point from which the next stage goes on as planned
    too_slow,       // the next stage promised to be quicker
    not_converged,  // the next stage takes over
    not_proved,     // its result led to no proof, so a new attempt follows
    stopped,        // by a limit or an interrupt
  };

  Method method = Method::automatic;  // for a simplex that changes sides, that of its first pivot
  Form form = Form::plain;
  bool on_dual = false;  // the barrier was given the dual program
  std::int64_t iterations = 0;
  double seconds = 0;
  End end = End::finished;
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
  std::vector<SolveStage> stages;  // in order, also those that took no iteration
};

using Result = BasicResult<double>;

// Throws std::invalid_argument for a malformed model or options, and std::bad_alloc where memory
// does not suffice. Safe to call from several threads at once.
Result solve(const Model& model, const Options& options = {});

}  // namespace denselp
