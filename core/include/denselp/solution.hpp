// An answer with its certificate, in the model's own variables and order.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace denselp {

enum class Status {
  optimal,
  infeasible,
  unbounded,
  time_limit,
  iteration_limit,
  interrupted,
  numerical_failure
};

// `free` is nonbasic at zero. A row's status speaks of its activity.
// In a quadratic program, more variables than there are rows may be off their bounds. The rest of
// them are `superbasic`.
enum class BasisStatus { basic, lower, upper, free, superbasic };

std::string_view to_string(Status status);
std::string_view to_string(BasisStatus status);

// Exactly as many entries are basic as there are rows.
struct Basis {
  std::vector<BasisStatus> columns;
  std::vector<BasisStatus> rows;
};

// A vector that does not apply is empty.
template <class Number>
struct BasicSolution {
  Status status = Status::numerical_failure;
  std::optional<Number> objective;  // of `values`, the offset included

  std::vector<Number> values;
  std::vector<Number> activities;     // matrix * values
  std::vector<Number> duals;          // the objective's rate of change with each row's bound
  std::vector<Number> reduced_costs;  // cost + Q values - matrix' * duals
  std::optional<Basis> basis;

  // Infeasible: a Farkas vector, positive on a row's lower bound and negative on its upper.
  std::vector<Number> row_ray;
  // Unbounded: a direction from `values` that stays feasible and improves the objective.
  std::vector<Number> column_ray;
};

using Solution = BasicSolution<double>;

}  // namespace denselp
