#include "core/methods/crossover/optimal_face.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/rearranging.hpp"
#include "core/methods/simplex/crossover.hpp"
#include "parallel/runtime/hash.hpp"

namespace denselp {
namespace {

// The values that a variable may take at its price.
Interval piece_at(const Curve& curve, double price) {
  return curve.around(curve.nearest_breakpoint(kDual, price));
}

// A loose variable, in units in which its nearer breakpoint is about one away.
struct Loose {
  // Near the cost that would centre it where it is. It rises towards any open end.
  double random_cost() const {
    const double noise = parallel::unit_noise(variable);
    return (1 + noise) / below - (2 - noise) / above;
  }

  Index variable;
  Interval piece;
  double unit;
  double below;  // the distances to the piece's ends
  double above;
};

std::vector<Loose> loose_variables(const Program& program, const Point& point) {
  std::vector<Loose> found;
  for (Index k = 0; k < program.variables(); ++k) {
    const double value = point.at[kPrimal][k];
    if (!looks_basic(program.curves[k], value, point.at[kDual][k])) continue;
    const Interval piece = piece_at(program.curves[k], point.at[kDual][k]);
    const double nearest = std::min({value - piece.lower, piece.upper - value});
    if (!(nearest > 0)) continue;
    const double unit = std::isinf(nearest) ? 1 : std::ldexp(1, std::ilogb(nearest));
    found.push_back({k, piece, unit, (value - piece.lower) / unit, (piece.upper - value) / unit});
  }
  return found;
}

// Its values are the moves from the point, so zero is feasible whatever the point's own errors.
Program face_of(const Program& program, std::span<const Loose> columns,
                std::span<const Loose> rows) {
  std::vector<Index> numbers;
  for (const Loose& column : columns) numbers.push_back(column.variable);
  Program face{submatrix(program.matrix, indices_below(program.rows()), numbers)};
  const auto append = [&](const Loose& loose) {
    face.curves.append_linear({-loose.below, loose.above}, loose.random_cost());
  };
  for (Index c = 0; const Loose& column : columns) {
    face.matrix.column_scale[c++] *= column.unit;
    append(column);
  }
  for (Index i = 0; i < program.rows(); ++i) {
    if (rows.empty() || rows[0].variable != program.columns() + i) {
      face.curves.append_linear({0, 0}, 0);
      continue;
    }
    face.matrix.row_scale[i] /= rows[0].unit;
    append(rows[0]);
    rows = rows.subspan(1);
  }
  return face;
}

}  // namespace

void move_to_vertex_of_face(const Program& program, Point& point, Monitor& monitor) {
  const std::vector<Loose> loose = loose_variables(program, point);
  if (std::ssize(loose) <= 2 * program.rows()) return;
  const auto first_row = std::ranges::lower_bound(loose, program.columns(), {}, &Loose::variable);
  const Program face = face_of(program, {loose.begin(), first_row}, {first_row, loose.end()});
  const InteriorAnswer corner =
      solve_by_barrier(face, EliminationPlanner(face.matrix.unscaled).plan(false),
                       {.precedes_crossover = true, .is_feasible_at_zero = true}, monitor);
  if (was_stopped(corner.status)) throw Stopped{corner.status};
  if (!(corner.error <= threshold::kNearOptimum)) return;

  const auto& [moves, prices] = corner.point.at;
  for (Index c = 0; const auto& [k, piece, unit, below, above] : loose) {
    const Index own = k < program.columns() ? c++ : face.columns() + k - program.columns();
    double& value = point.at[kPrimal][k];
    value += unit * moves[own];
    if (!looks_basic(face.curves[own], moves[own], prices[own]))
      value = value - piece.lower < piece.upper - value ? piece.lower : piece.upper;
  }
}

}  // namespace denselp
