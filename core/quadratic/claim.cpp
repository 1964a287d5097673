#include "core/quadratic/claim.hpp"

#include <algorithm>

#include "core/driver/scheduler/scheduler.hpp"
#include "core/methods/active_set/active_set.hpp"
#include "core/quadratic/active_set_correction.hpp"
#include "core/quadratic/quadratic_barrier.hpp"
#include "core/transform/completion.hpp"
#include "core/transform/formulation.hpp"

namespace denselp {
namespace {

Point scaled(const KktProgram& program, Point point) {
  for (const Space space : {kPrimal, kDual}) {
    for (Index k = 0; k < program.variables(); ++k) point.at[space][k] *= program.factors[space][k];
  }
  return point;
}

Solution solution_at(const Model& model, const KktProgram& program, const Point& point) {
  Solution solution{
      .basis = at_own_bounds(model, active_set_of(program.curves, point, program.columns))};
  for (Index k = 0; k < program.variables(); ++k) {
    const Space space = program.own_space(k);
    const double own = point.at[space][k] / program.factors[space][k];
    space == kPrimal ? solution.values.push_back(own + 0.0)
                     : solution.duals.push_back(0 - minimising_sign(model) * own);
  }
  complete_solution(model, solution);
  return solution;
}

}  // namespace

Solution claim_by(Method method, const Model& model, const KktProgram& program,
                  const std::optional<Basis>& start, Monitor& monitor,
                  const std::function<void(Solution&)>& restore) {
  const auto keep = [&](const Point& point) {
    Solution solution = solution_at(model, program, point);
    restore(solution);
    monitor.keep({.basis = std::move(solution.basis), .values = std::move(solution.values)});
  };
  Scheduler scheduler(monitor, [&](Ending /*offer*/, Point interior) {
    return std::make_unique<ActiveSet>(program, with_active_set(program, std::move(interior)), true,
                                       monitor, keep);
  });
  if (method != Method::barrier) {
    Point point = start ? scaled(program, point_of_basis(model, *start)) : cold_start(program);
    scheduler.add(std::make_unique<ActiveSet>(program, std::move(point), false, monitor, keep),
                  Scheduler::Part::bet);
  }
  if (method == Method::barrier || method == Method::automatic)
    scheduler.add(std::make_unique<QuadraticBarrier>(model, program, monitor),
                  Scheduler::Part::floor);
  Answer answer = scheduler.run();
  if (!answer.point.has_basis()) answer.point = with_active_set(program, std::move(answer.point));
  Solution claim = solution_at(model, program, answer.point);
  claim.status = answer.status;
  return claim;
}

Basis with_superbasics(Basis active) {
  Index left = std::ssize(active.rows) - std::ranges::count(active.rows, BasisStatus::basic);
  for (BasisStatus& status : active.columns) {
    if (status == BasisStatus::basic && left-- <= 0) status = BasisStatus::superbasic;
  }
  // Only a stopped solve can have more active rows than columns to meet them.
  for (BasisStatus& status : active.rows) {
    if (status != BasisStatus::basic && left-- > 0) status = BasisStatus::basic;
  }
  return active;
}

Basis without_superbasics(Basis basis) {
  for (auto* const statuses : {&basis.columns, &basis.rows})
    std::ranges::replace(*statuses, BasisStatus::superbasic, BasisStatus::basic);
  return basis;
}

}  // namespace denselp
