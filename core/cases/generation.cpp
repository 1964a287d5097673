// Constraint and column generation (Dantzig and Wolfe, "Decomposition principle for linear
// programs", 1960). The model so far is the working set of the whole, and the generators are its
// pricing.
#include "denselp/generation.hpp"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <ranges>
#include <utility>

#include "core/control/inner_solve.hpp"
#include "core/control/settings.hpp"
#include "core/matrix/products.hpp"
#include "core/model/quadratic.hpp"
#include "core/proof/reach.hpp"
#include "denselp/solver.hpp"

namespace denselp {
namespace {

constexpr double kRoundingsOfAnOffer = 4;

// Of a value or a dual, which the solve has rounded.
double rounding_of_entry(double x) {
  return kind_of(x) == NumberKind::exact ? 0 : 0x1p-52 * std::abs(x);
}

// Whether those entries break the limits of the offered lines by more than rounding explains.
bool is_violated(const Model& offered, Witness witness, const std::vector<double>& factors,
                 const std::function<Interval(Index)>& limits, const Balls& entries) {
  const std::vector<Inexactness> inexact =
      inexactness_of(offered, Rounding(offered), witness, centres_of(entries));
  std::vector<double> radii = factors;
  for (double& radius : radii) radius = rounding_of_entry(radius);
  radii = (is_primal(witness) ? times_with_magnitude(offered.matrix, radii)
                              : transposed_times_with_magnitude(offered.matrix, radii))
              .magnitude;
  const Index first = is_primal(witness) ? offered.columns() : 0;
  for (Index line = 0; line < std::ssize(radii); ++line) {
    const Index k = first + line;
    const double excuse = radii[line] + kRoundingsOfAnOffer * kUnitRoundoff * inexact[k].size;
    const auto [lower, upper] = limits(k);
    if ((std::isfinite(lower) && entries[k].minus({lower}).upper() < -excuse) ||
        (std::isfinite(upper) && entries[k].minus({upper}).lower() > excuse))
      return true;
  }
  return false;
}

bool cuts_off(const Model& rows, const Result& result) {
  const auto violates = [&](Witness witness, const std::vector<double>& x) {
    const auto limits = [&](Index k) { return limits_of(rows, nullptr, witness, k); };
    return is_violated(rows, witness, x, limits, values_at(rows.matrix, x));
  };
  return violates(Witness::point, result.values) ||
         (result.status == Status::unbounded && violates(Witness::direction, result.column_ray));
}

// The columns rest at zero, and have the model's sense.
bool improves(const Model& columns, const Result& result) {
  const bool is_ray = result.status == Status::infeasible;
  std::vector<double> y = is_ray ? result.row_ray : result.duals;
  for (double& dual : y) dual *= is_ray ? 1 : minimising_sign(columns);
  const auto limits = [&](Index j) {
    return Interval{columns.column_upper[j] > 0 ? 0 : -kInfinity,
                    columns.column_lower[j] < 0 ? 0 : kInfinity};
  };
  return is_violated(columns, is_ray ? Witness::farkas : Witness::multipliers, y, limits,
                     multipliers_of(columns, prices_at(columns.matrix, y), !is_ray));
}

void check_lengths(const char* kind, Index count,
                   std::initializer_list<const std::vector<double>*> vectors) {
  for (const std::vector<double>* vector : vectors) {
    if (std::ssize(*vector) != count)
      throw std::invalid_argument(fmt::format("the generator gave {} {}, but {} costs or bounds",
                                              count, kind, vector->size()));
  }
}

// A column that rests at a bound other than zero still prices as improving. Appending it again
// would double its range.
void refuse_repeated_columns(const NewColumns& columns, const Model& model) {
  const auto is_limit = [](double bound) { return bound != 0 && std::isfinite(bound); };
  for (Index j = 0; j < columns.matrix.columns(); ++j) {
    if (!is_limit(columns.lower[j]) && !is_limit(columns.upper[j])) continue;
    for (Index k = 0; k < model.columns(); ++k) {
      bool is_equal = model.cost[k] == columns.cost[j] &&
                      model.column_lower[k] == columns.lower[j] &&
                      model.column_upper[k] == columns.upper[j];
      for (Index i = 0; is_equal && i < model.rows(); ++i)
        is_equal = model.matrix(i, k) == columns.matrix(i, j);
      if (!is_equal) continue;
      throw std::invalid_argument(fmt::format(
          "generated column {} is column {} of the model so far; offer a bounded column only once",
          j, k));
    }
  }
}

// Each returns whether it has appended anything.
bool ask_for_rows(const Generators& generators, const Result& result, Solver& solver) {
  if (!generators.rows || result.status == Status::infeasible) return false;
  const NewRows rows = generators.rows(result);
  if (rows.matrix.rows() == 0) return false;
  check_lengths("rows", rows.matrix.rows(), {&rows.lower, &rows.upper});
  if (rows.matrix.columns() != solver.model().columns()) {
    throw std::invalid_argument(
        fmt::format("the generated rows have {} columns, but the model has {}",
                    rows.matrix.columns(), solver.model().columns()));
  }
  Model own(rows.matrix);
  own.row_lower = rows.lower;
  own.row_upper = rows.upper;
  validate(own);  // since a NaN would pass for no violation
  if (!has_crossed_bounds(own) && !cuts_off(own, result)) return false;
  solver.add_rows(rows.matrix, rows.lower, rows.upper);
  return true;
}

bool ask_for_columns(const Generators& generators, const Result& result, Solver& solver) {
  if (!generators.columns || result.status == Status::unbounded) return false;
  const NewColumns columns = generators.columns(result);
  const Index count = columns.matrix.columns();
  if (count == 0) return false;
  check_lengths("columns", count, {&columns.cost, &columns.lower, &columns.upper});
  if (columns.matrix.rows() != solver.model().rows()) {
    throw std::invalid_argument(
        fmt::format("the generated columns have {} rows, but the model has {}",
                    columns.matrix.rows(), solver.model().rows()));
  }
  Model own(columns.matrix);
  own.cost = columns.cost;
  validate(own);
  for (Index j = 0; j < count; ++j) {
    if (!(columns.lower[j] <= 0 && columns.upper[j] >= 0))
      throw std::invalid_argument(fmt::format("generated column {} must allow the value zero", j));
  }
  own.column_lower = columns.lower;
  own.column_upper = columns.upper;
  own.sense = solver.model().sense;
  if (!improves(own, result)) return false;
  refuse_repeated_columns(columns, solver.model());
  solver.add_columns(columns.matrix, columns.cost, columns.lower, columns.upper);
  return true;
}

std::string assumption_of(const Generators& generators, Status status) {
  std::string text;
  if (generators.rows && status != Status::infeasible)
    text = status == Status::optimal
               ? "no row that was not generated cuts off the point"
               : "no row that was not generated cuts off the point or stops the ray";
  if (generators.columns && status != Status::unbounded) {
    text += text.empty() ? "" : ", and ";
    text += status == Status::optimal
                ? "no column that was not generated has an improving reduced cost"
                : "no column that was not generated spoils the Farkas vector";
  }
  return text.empty() ? text : text + ", by more than rounding explains";
}

// Where the proof has found that rounding excuses the new lines, they would be offered for ever.
bool keeps_point(const Result& before, const Result& after) {
  return before.status == after.status && before.values == after.values &&
         before.column_ray == after.column_ray;
}

bool keeps_prices(const Result& before, const Result& after) {
  const auto added = after.values | std::views::drop(before.values.size());
  return before.status == after.status && before.duals == after.duals &&
         before.row_ray == after.row_ray && std::ranges::count(added, 0) == std::ssize(added);
}

}  // namespace

GeneratedResult solve_by_generation(const Model& model, const Generators& generators,
                                    const Options& options) {
  check_options(options, model.rows(), model.columns());
  require_linear(model, "generation");
  const parallel::ThreadBudget budget(parallel::threads_granted(options.threads));
  Options without_basis = options;
  without_basis.basis.reset();
  Monitor monitor(without_basis);
  InterruptRelay relay(options.observer);
  Solver solver(model);
  if (options.basis) solver.set_basis(*options.basis);
  GeneratedResult found;
  Result& result = found;
  double verify_seconds = 0;
  enum class Added { nothing, rows, columns } added = Added::nothing;
  for (int round = 1;; ++round) {
    Options rest = monitor.remaining();
    rest.observer = &relay;
    rest.crossover = true;  // an interior point may violate a row that is there already
    const Result before = std::exchange(result, solver.solve(rest));
    monitor.append(StageLog(result));
    verify_seconds += result.verify_seconds;
    monitor.note(fmt::format("round {}: {} on {} rows and {} columns", round,
                             to_string(result.status), solver.model().rows(),
                             solver.model().columns()));
    if (!is_answer(result.status)) break;
    if (added == Added::columns && keeps_prices(before, result)) break;
    const bool are_rows_met = added == Added::rows && keeps_point(before, result);
    added = !are_rows_met && ask_for_rows(generators, result, solver) ? Added::rows
            : ask_for_columns(generators, result, solver)             ? Added::columns
                                                                      : Added::nothing;
    if (added == Added::nothing) break;
  }
  result.verify_seconds = verify_seconds;
  record_work(result, options, monitor);
  found.model = solver.model();
  if (is_answer(result.status)) found.assumption = assumption_of(generators, result.status);
  return found;
}

}  // namespace denselp
