#include "core/cases/series_solver.hpp"

#include "core/control/settings.hpp"
#include "core/control/thresholds.hpp"
#include "core/driver/solve.hpp"
#include "core/proof/examiner.hpp"
#include "core/transform/equilibration.hpp"
#include "core/verify/screening/screened_optimum.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {

bool allows_compact_simplex(const Options& options) {
  return options.method == Method::automatic && options.proof == Proof::rigorous &&
         !options.trace && options.keeper == nullptr;
}

std::shared_ptr<const DenseCopy> copy_for_compact_simplex(const Matrix& matrix) {
  const Index entries = matrix.rows() * matrix.columns();
  const bool is_sparse = static_cast<double>(matrix.nonzeros()) <
                         threshold::kMaxSparseDensity * static_cast<double>(entries);
  if (entries == 0 ||
      entries > (is_sparse ? threshold::kMaxEntriesToStartDense : threshold::kMaxCompactEntries))
    return nullptr;
  std::optional<DenseCopy> copy = DenseCopy::of(equilibrate_all(matrix));
  return copy ? std::make_shared<const DenseCopy>(std::move(*copy)) : nullptr;
}

Result solve_with_least_setup(const Model& model, const Options& options) {
  const Index entries = model.rows() * model.columns();
  if (entries > threshold::kMaxEntriesOfASmallModel ||
      std::min(model.rows(), model.columns()) < threshold::kMinLinesOfASmallModel ||
      2 * model.matrix.nonzeros() < entries || !allows_compact_simplex(options) || options.basis)
    return solve(model, options);
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(1);
  validate(model);
  SeriesSolver solver;
  solver.use(copy_for_compact_simplex(model.matrix));
  Basis start = slack_basis_of(model);
  return unpacked(solver.solve(model, &start, options), model);
}

Result unpacked(std::variant<PackedResult, Result> found, const Model& model) {
  return std::holds_alternative<Result>(found) ? std::get<Result>(std::move(found))
                                               : std::get<PackedResult>(found).unpacked(model);
}

void SeriesSolver::use(std::shared_ptr<const DenseCopy> matrix) {
  simplex_ = matrix ? std::make_unique<CompactSimplex>(*matrix) : nullptr;
  matrix_ = std::move(matrix);
}

std::variant<PackedResult, Result> SeriesSolver::solve(const Model& model, Basis* start,
                                                       const Options& options) {
  Monitor monitor(options);
  if (simplex_ && start != nullptr && allows_compact_simplex(options) &&
      !has_crossed_bounds(model) && simplex_->solve(model, *start, monitor)) {
    const Stopwatch stopwatch;
    if (std::optional<PackedResult> packed = prove(model, *start)) {
      packed->summary.verify_seconds = stopwatch.seconds();
      record_work(packed->summary, options, monitor);
      return std::move(*packed);
    }
  }
  Options rest = monitor.remaining();
  if (monitor.was_interrupted()) rest.time_limit = 0;  // an observer need not say so twice
  rest.basis = start != nullptr ? std::optional(std::move(*start)) : std::nullopt;
  Result result = solve_with(model, rest, {&memory_});
  if (monitor.log().stages().empty()) return result;
  if (monitor.was_interrupted() && result.status == Status::time_limit)
    result.status = Status::interrupted;
  monitor.append(StageLog(result));
  record_work(result, options, monitor);
  return result;
}

// An answer that the certifier would refine is left to it. So is one that needs moves spread, since
// the screening holds only for the values as they are.
std::optional<PackedResult> SeriesSolver::prove(const Model& model, const Basis& basis) const {
  const std::optional<ScreenedOptimum> part =
      enclose_by_screening(model, *matrix_, basis, simplex_->degenerate_variables());
  if (!part) return std::nullopt;
  Finding finding = Examiner(part->model, {}).examine_optimum(part->enclosed, Search::plain);
  if (!finding.is_right() || finding.is_suspect) return std::nullopt;
  auto& [solution, verdict] = finding.answer.value();
  PackedResult packed;
  packed.summary.status = Status::optimal;
  packed.summary.objective = solution.objective;
  packed.summary.verification = with_residuals(verdict, part->model, solution);
  packed.values = PackedResult::nonzeros(solution.values, part->columns);
  packed.duals = PackedResult::nonzeros(solution.duals, part->rows);
  packed.set_basis(basis);
  return packed;
}

}  // namespace denselp
