// The classical methods of continuous optimisation, which docs/minimize.md describes. An answer is
// a local one, and is claimed only after a check that shares nothing with the method.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "denselp/options.hpp"

namespace denselp::nonlinear {

// A derivative that is left out is taken by differences. An exception is passed on.
struct Function {
  std::function<double(std::span<const double> x)> value;
  // These fill in n and n * n numbers, which arrive as zeros.
  std::function<void(std::span<const double> x, std::span<double> gradient)> gradient;
  std::function<void(std::span<const double> x, std::span<double> hessian)> hessian;
};

// function(x) <= 0, or function(x) = 0.
struct Constraint {
  Function function;
  bool is_equality = false;
};

struct Problem {
  Function objective;
  std::vector<Constraint> constraints;
};

enum class Method {
  automatic,
  // For one variable.
  bracketing,
  halving,
  golden,
  fibonacci,
  quadratic,
  powell,
  newton_raphson,
  midpoint,
  secant,
  // For any number.
  gradient,
  steepest_descent,
  coordinate,
  newton,
  safeguarded_newton,
  fletcher_reeves,
  dfp,
  bfgs,
  hooke_jeeves,
  nelder_mead,
  lagrange
};

enum class LineSearch {
  wolfe,
  bracketing,
  halving,
  golden,
  fibonacci,
  quadratic,
  powell,
  newton_raphson,
  midpoint,
  secant
};

// What an inequality adds to the objective. An equality always adds its square.
enum class Penalty { squared, logarithmic, inverse };

enum class Status {
  local_minimum,
  not_a_minimum,  // stationary, but the objective falls from there
  stalled,
  infeasible,  // no feasible point was found; there may be one elsewhere
  infeasible_start,
  not_a_number,
  diverged,
  iteration_limit,
  time_limit,
  interrupted
};

std::string_view to_string(Method method);
std::string_view to_string(Status status);

struct Segment {
  double lower;
  double upper;
};

struct Options {
  Method method = Method::automatic;
  std::optional<LineSearch> line_search;  // each method has its default
  // Constraints are met by a sequence of penalties, the squared one by default. `lagrange` needs
  // none, and `hooke_jeeves` stays feasible unless one is named.
  std::optional<Penalty> penalty;
  double weight = 1;  // the first penalty's; a barrier is divided by it
  double weight_growth = 10;
  std::optional<double> step;       // the fixed step, or the first one of a direct search
  std::optional<Segment> interval;  // a method for one variable stays within it
  double tolerance = 1e-6;
  std::int64_t iteration_limit = 100'000;
  double time_limit = kInfinity;  // seconds
  int threads = 0;
  Observer* observer = nullptr;
  bool trace = false;
  bool record_path = false;
};

struct Evaluations {
  std::int64_t values = 0;
  std::int64_t gradients = 0;
  std::int64_t hessians = 0;

  std::int64_t total() const { return values + gradients + hessians; }
};

// Of the Karush-Kuhn-Tucker conditions, each relative.
struct Residuals {
  double stationarity = 0;
  double feasibility = 0;
  double complementarity = 0;
};

struct Stage {
  std::vector<double> point;
  double objective = 0;
  double error = 0;              // what the method drives to zero
  std::int64_t evaluations = 0;  // of the objective and its derivatives, so far
  std::optional<Segment> interval;
};

struct Result {
  Status status = Status::stalled;
  std::string reason;  // what the status leaves unsaid; may be empty
  std::vector<double> point;
  double objective = 0;
  // The gradient of objective + sum of multiplier * constraint vanishes at a solution.
  std::vector<double> multipliers;
  Residuals residuals;

  Method method = Method::automatic;  // the one that gave the point
  std::optional<Penalty> penalty;
  std::int64_t iterations = 0;
  // The method's calls, those for differences included. The check's are not.
  Evaluations objective_evaluations;
  Evaluations constraint_evaluations;
  double seconds = 0;
  std::vector<Stage> path;  // where asked for; beyond the first few hundred, ever fewer are kept
};

// Throws std::invalid_argument for a malformed problem or options. The functions are called on the
// calling thread.
Result minimize(const Problem& problem, std::span<const double> start, const Options& options = {});

}  // namespace denselp::nonlinear
