#include "core/methods/crossover/weighted_basis.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"
#include "core/methods/simplex/basis/revised_tableau.hpp"
#include "core/methods/simplex/crossover.hpp"
#include "parallel/dense/pivot_choice.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

// Rounding in a heavier variable's column would outweigh a light one.
constexpr double kWidestRangeOfWeights = 1e3;

}  // namespace

void choose_weighted_basis(const Program& program, const EliminationPlan& plan, Point& point,
                           Monitor& monitor) {
  identify_basis(program, point);
  if (plan.kept_rows == 0) return;
  const Index n = program.columns();
  std::vector<double> indicators(program.variables());
  for (VariableIndex k{0}; k < program.variables(); ++k)
    indicators[k] = basis_indicator(program.curves[k], point.at[kPrimal][k], point.at[kDual][k]);

  Point start = slack_basis(program);
  for (const Index i : plan.sparse_rows)
    start.roles[n + i] = indicators[n + i] > 1 ? kBasic : kNonbasic;
  for (Index j = 0; j < n && !plan.sparse_rows.empty(); ++j)
    start.roles[j] = indicators[j] > 1 && !program.matrix.is_dense(j) ? kBasic : kNonbasic;
  BasisState state(program, std::move(start), monitor);
  state.factor_replacing_singular_columns(threshold::kMinCrashPivot);
  std::vector<Role>& roles = state.vertex().roles;

  std::vector<VariableIndex> entering;
  std::vector<VariableIndex> leaving;
  double heaviest = 1;
  for (VariableIndex k{0}; k < program.variables(); ++k) {
    if ((indicators[k] > 1) == (roles[k] == kBasic)) continue;
    (roles[k] == kBasic ? leaving : entering).push_back(k);
    if (roles[k] != kBasic && !program.curves[k].is_fixed_or_free())
      heaviest = std::max(heaviest, indicators[k]);
  }
  if (!can_afford_tableau(program.matrix,
                          (state.factor().order() + std::ssize(leaving)) * std::ssize(entering)))
    return;
  const parallel::DenseMatrix block = state.factor().tableau(leaving, entering);

  // The lightest leave first.
  std::vector<Index> order(leaving.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index place) { return indicators[leaving[place]]; });
  parallel::DenseMatrix weighted(block.columns(), block.rows(), parallel::Contents::unwritten);
  parallel::for_each_index(block.columns(), 4 * block.rows(), [&](Index c) {
    const double weight = std::clamp(std::sqrt(indicators[entering[c]] / heaviest),
                                     1 / kWidestRangeOfWeights, kWidestRangeOfWeights);
    for (Index r = 0; r < block.rows(); ++r) weighted(c, r) = weight * block(order[r], c);
  });
  const auto interruptible = monitor.ambient_checkpoint();
  for (const auto [c, r] : parallel::choose_pivots(
           std::move(weighted), threshold::kMinCrashPivot / kWidestRangeOfWeights)) {
    roles[entering[c]] = kBasic;
    roles[leaving[order[r]]] = kNonbasic;
  }
  point.roles = std::move(roles);
}

}  // namespace denselp
