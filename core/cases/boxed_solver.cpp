#include "core/cases/boxed_solver.hpp"

#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/proof/reach.hpp"

namespace denselp {

bool suits_a_band(const Matrix& matrix) {
  const Index entries = matrix.rows() * matrix.columns();
  return matrix.rows() > 0 && matrix.rows() <= threshold::kMaxRowsOfABand &&
         matrix.columns() > threshold::kThinRatio * matrix.rows() &&
         entries <= threshold::kMaxCompactEntries && matrix.storage().is_plain();
}

bool is_boxed(const Model& model) { return std::isfinite(parallel::mass_of(boxes_of(model))); }

BasisKernel kernel_of(const Basis& basis) {
  const auto is_basic = [&](Index j) { return basis.columns[j] == BasisStatus::basic; };
  return {indices_where(std::ssize(basis.columns), is_basic), basis.rows};
}

std::optional<BoxedOptimum> BoxedSolver::solve(const Model& model, const BasisKernel* start,
                                               Monitor& monitor) {
  constexpr BoxedLimits kLimits{.width = threshold::kSharpOptimum,
                                .sensitivity = threshold::kShareOfAFirstDigit,
                                .roundings = kRoundingsExcused};
  has_claim_ = false;
  monitor.begin_stage({.form = SolveStage::Form::compact});
  try {
    monitor.check();
    has_claim_ = simplex_.solve(model, start, monitor);
    const Stopwatch stopwatch;
    const auto step_inside = [&](std::span<const Tie> ties) {
      return simplex_.step_inside(model, ties, monitor);
    };
    std::optional<BoxedOptimum> optimum;
    if (has_claim_)
      optimum =
          prove_boxed_optimum(model, matrix_.by_rows, simplex_.vertex(), step_inside, kLimits);
    seconds_proving_ = stopwatch.seconds();
    monitor.end_stage(stage_end_for(has_claim_ ? Ending::claims : Ending::broke_down));
    return optimum;
  } catch (const Stopped&) {
    monitor.end_stage(SolveStage::End::stopped);
    return std::nullopt;
  }
}

std::optional<Basis> BoxedSolver::basis(const Model& model) const {
  if (!has_claim_) return std::nullopt;
  const BoxedVertex& vertex = simplex_.vertex();
  Basis basis{std::vector<BasisStatus>(model.columns()), vertex.kernel.rows};
  for (Index j = 0; j < model.columns(); ++j) {
    const bool is_lower = vertex.values[j] == model.column_lower[j];
    basis.columns[j] = is_lower ? BasisStatus::lower : BasisStatus::upper;
  }
  for (const Index j : vertex.kernel.columns) basis.columns[j] = BasisStatus::basic;
  return basis;
}

PackedResult BoxedSolver::packed(const Model& model, const BoxedOptimum& optimum) const {
  Result result;
  result.status = Status::optimal;
  result.objective = optimum.objective;
  result.verification = optimum.verification;
  result.verify_seconds = seconds_proving_;
  result.values = simplex_.vertex().values;
  for (Index p = 0; const Index j : kernel().columns) result.values[j] = optimum.basic_values[p++];
  result.duals = optimum.duals;
  result.basis = basis(model);
  return PackedResult::of(std::move(result));
}

}  // namespace denselp
