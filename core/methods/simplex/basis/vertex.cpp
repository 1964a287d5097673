#include "core/methods/simplex/basis/vertex.hpp"

#include <algorithm>
#include <cmath>

namespace denselp {

void Vertex::move_to_breakpoint(VariableIndex k) {
  const Curve curve = curves[k];
  position[k] = curve.nearest_breakpoint(independent_in(k), independent_coordinate(k));
  independent_coordinate(k) = is_superbasic(k) ? curve.default_coordinate() : curve[position[k]];
}

void Vertex::snap_or_leave_superbasic(VariableIndex k) {
  const Curve curve = curves[k];
  const double coordinate = independent_coordinate(k);
  move_to_breakpoint(k);
  const Interval domain = curve.domain(independent_in(k));
  const double breakpoint = independent_coordinate(k);
  if (coordinate == breakpoint || coordinate <= domain.lower || coordinate >= domain.upper) return;
  if (!curve.is_fixed_or_free()) position[k] += coordinate > breakpoint ? 1 : -1;
  independent_coordinate(k) = coordinate;
}

bool Vertex::flip_to_feasibility(VariableIndex k, double tolerance) {
  const Curve curve = curves[k];
  if (curve.is_fixed_or_free() || violation(k) <= tolerance) return false;
  const int before = position[k];
  if (is_superbasic(k)) move_to_breakpoint(k);
  const double dependent = dependent_coordinate(k);
  int& here = position[k];
  while (here + 2 <= curve.size() && dependent > curve[here + 1] + tolerance) here += 2;
  while (here - 2 >= 1 && dependent < curve[here - 1] - tolerance) here -= 2;
  if (here != before) independent_coordinate(k) = curve[here];
  return here != before;
}

void Vertex::shift_to_feasibility(VariableIndex k, double margin) {
  const auto [lower, upper] = feasible_interval(k);
  const double dependent = dependent_coordinate(k);
  const double inside = std::min(margin, (upper - lower) / 2);
  curves.shift(k, dependent_in(k),
               dependent - std::max(lower + inside, std::min(dependent, upper - inside)));
}

void Vertex::force_basic_count(Index rows) {
  Index excess = std::ranges::count(roles, kBasic) - rows;
  const auto change_role = [&](Index number) {
    const VariableIndex k(number);
    roles[k] = other(roles[k]);
    move_to_breakpoint(k);
    excess += is_basic(k) ? 1 : -1;
  };
  for (Index row = size() - 1; excess < 0; --row) {
    if (!is_basic(row)) change_role(row);
  }
  for (Index column = size() - rows - 1; excess > 0; --column) {
    if (is_basic(column)) change_role(column);
  }
}

Point slack_basis(const Program& program) {
  Point point;
  for (auto& coordinates : point.at) coordinates.assign(program.variables(), 0);
  point.roles.assign(program.columns(), kNonbasic);
  point.roles.resize(program.variables(), kBasic);
  return point;
}

}  // namespace denselp
