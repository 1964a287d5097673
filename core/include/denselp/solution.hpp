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
enum class BasisStatus { basic, lower, upper, free };

std::string_view to_string(Status status);
std::string_view to_string(BasisStatus status);

// Exactly as many entries are basic as there are rows.
struct Basis {
  std::vector<BasisStatus> columns;
  std::vector<BasisStatus> rows;
};

// A vector that does not apply is empty.
struct Solution {
  Status status = Status::numerical_failure;
  std::optional<double> objective;  // of `values`, the offset included

  std::vector<double> values;
  std::vector<double> activities;     // matrix * values
  std::vector<double> duals;          // the objective's rate of change with each row's bound
  std::vector<double> reduced_costs;  // cost - matrix' * duals
  std::optional<Basis> basis;

  // Infeasible: a Farkas vector, positive on a row's lower bound and negative on its upper.
  std::vector<double> row_ray;
  // Unbounded: a direction from `values` that stays feasible and improves the objective.
  std::vector<double> column_ray;
};

}  // namespace denselp
