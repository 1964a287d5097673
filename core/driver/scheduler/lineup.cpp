#include "core/driver/scheduler/lineup.hpp"

#include "core/driver/scheduler/scheduler.hpp"
#include "core/methods/interior/interior_method.hpp"
#include "core/methods/pdhg/pdhg.hpp"
#include "core/methods/simplex/simplex.hpp"
#include "core/methods/simplex/triangular_crash.hpp"

namespace denselp {
namespace {

using Part = Scheduler::Part;

SimplexSettings simplex_settings(const WorkingForm& form, const Lineup& lineup, Monitor& monitor) {
  SimplexSettings settings{.feasibility = lineup.feasibility};
  if (lineup.method == Method::dual) settings.repaired = kPrimal;
  if (lineup.method == Method::primal) settings.repaired = kDual;
  settings.uses_working_set = !settings.repaired && suits_working_set(form.program());
  settings.accepts_ray = [&form](Space space, std::span<const double> direction) {
    return form.accepts_ray(space, direction);
  };
  settings.save_snapshot = [&form, &monitor](const Point& point) {
    Solution solution = form.solution_of({Status::interrupted, point});
    monitor.keep({.basis = std::move(solution.basis), .values = std::move(solution.values)});
  };
  return settings;
}

}  // namespace

Solution run_lineup(const WorkingForm& form, const Lineup& lineup, Monitor& monitor) {
  const Program& program = form.program();
  const SimplexSettings settings = simplex_settings(form, lineup, monitor);
  const bool has_matrix =
      program.variables() > 0 && (program.matrix.unscaled.nonzeros() > 0 || !lineup.crossover);
  const bool races = has_matrix && lineup.method == Method::automatic && !lineup.only_simplex;
  const auto first_simplex = [&] {
    SimplexSettings own = settings;
    own.is_a_bet = races;
    if (lineup.start != nullptr && !lineup.start_is_rank_revealing)
      own.start = SimplexStart::given_basis;
    Point start = lineup.start != nullptr ? form.start_at(*lineup.start)
                  : own.uses_working_set  ? slack_basis(program)
                                          : triangular_crash(program);
    return std::make_unique<Simplex>(program, std::move(start), std::move(own), monitor);
  };
  const auto simplex_from = [&](Ending offer, Point point) {
    // Among redundant equalities, the point may identify a nearly singular basis.
    if (lineup.start_is_rank_revealing) return first_simplex();
    SimplexSettings own = settings;
    own.start =
        offer == Ending::near_optimum ? SimplexStart::near_optimum : SimplexStart::rough_point;
    // Near a ray, each working set would only find again that it has no optimum.
    if (offer == Ending::near_ray) own.uses_working_set = false;
    return std::make_unique<Simplex>(program, std::move(point), std::move(own), monitor);
  };

  monitor.set_objective_factor(form.objective_factor());
  Orientations orientations(program);
  Scheduler scheduler(monitor, simplex_from);
  scheduler.add(first_simplex(), races ? Part::bet : Part::reserve);
  if (races ? program.matrix.is_mostly_dense() : has_matrix && lineup.method == Method::pdhg)
    scheduler.add(std::make_unique<Pdhg>(orientations, !races, monitor), Part::bet);
  if (races || (has_matrix && lineup.method == Method::barrier))
    scheduler.add(std::make_unique<InteriorMethod>(form, orientations, lineup.crossover, monitor),
                  Part::floor);
  return form.solution_of(scheduler.run());
}

}  // namespace denselp
