#include "core/cases/series_solver.hpp"

#include "core/control/settings.hpp"
#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/driver/solve.hpp"
#include "core/methods/simplex/simplex.hpp"
#include "core/model/quadratic.hpp"
#include "core/proof/examiner.hpp"
#include "core/transform/working_form.hpp"
#include "core/verify/screening/screened_optimum.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {

bool allows_compact_simplex(const Options& options) {
  return options.method == Method::automatic && options.proof == Proof::rigorous &&
         !options.trace && options.keeper == nullptr;
}

bool is_worth_a_dense_copy(const Matrix& matrix) {
  constexpr Index kEntriesForEachNonzero = 20;
  const Index entries = matrix.rows() * matrix.columns();
  return entries <= threshold::kMaxEntriesToStartDense ||
         entries <=
             std::min(threshold::kMaxCompactEntries, kEntriesForEachNonzero * matrix.nonzeros());
}

std::vector<Range> chains_of(Index cases, Index shortest, Index longest) {
  const Index evenly = parallel::round_up((cases + longest - 1) / longest, parallel::threads());
  const Index count = std::max<Index>(1, std::min(cases / shortest, evenly));
  std::vector<Range> chains(count);
  for (Index k = 0; k < count; ++k) chains[k] = {cases * k / count, cases * (k + 1) / count};
  return chains;
}

bool suits_chains(const Model& model, const SeriesMatrix* matrix) {
  return (matrix != nullptr && matrix->copy) || !deserves_all_threads(model);
}

std::shared_ptr<const SeriesMatrix> SeriesMatrix::of(const Matrix& matrix) {
  if (matrix.rows() == 0 || matrix.columns() == 0) return nullptr;
  const bool is_copied = is_worth_a_dense_copy(matrix);
  if (!is_copied && !ScaledMatrix(matrix).is_mostly_dense()) return nullptr;
  auto kept =
      std::make_shared<SeriesMatrix>(equilibrate(matrix, Equilibration::logarithms_then_norms));
  if (is_copied) kept->copy = DenseCopy::of(with_empty_lines_unscaled(kept->equilibrated));
  return kept;
}

const WideMatrix& SeriesMatrix::wide() const {
  std::call_once(has_wide_, [&] { wide_.emplace(equilibrated.unscaled); });
  return wide_.value();
}

Result solve_with_least_setup(const Model& model, const Options& options) {
  const Index entries = model.rows() * model.columns();
  if (entries > threshold::kMaxEntriesOfASmallModel ||
      std::min(model.rows(), model.columns()) < threshold::kMinLinesOfASmallModel ||
      2 * model.matrix.nonzeros() < entries || !allows_compact_simplex(options) || options.basis ||
      is_quadratic(model))
    return solve(model, options);
  check_options(options, model.rows(), model.columns());
  const parallel::ThreadBudget budget(1);
  validate(model);
  SeriesSolver solver;
  solver.use(SeriesMatrix::of(model.matrix));
  Basis start = slack_basis_of(model);
  return unpacked(solver.solve(model, &start, options), model);
}

Result unpacked(std::variant<PackedResult, Result> found, const Model& model) {
  return std::holds_alternative<Result>(found) ? std::get<Result>(std::move(found))
                                               : std::get<PackedResult>(found).unpacked(model);
}

void SeriesSolver::use(std::shared_ptr<const SeriesMatrix> matrix) {
  simplex_ = matrix && matrix->copy ? std::make_unique<CompactSimplex>(*matrix->copy) : nullptr;
  boxed_.reset();
  matrix_ = std::move(matrix);
  expects_long_solve_ = false;
}

std::variant<PackedResult, Result> SeriesSolver::solve(const Model& model, Basis* start,
                                                       const Options& options) {
  Monitor monitor(options);
  if (simplex_ && start != nullptr && !is_quadratic(model) && allows_compact_simplex(options) &&
      !has_crossed_bounds(model)) {
    std::optional<PackedResult> packed = solve_by_band(model, *start, monitor);
    if (!packed) packed = solve_compactly(model, *start, monitor);
    if (packed) {
      record_work(packed->summary, options, monitor);
      return std::move(*packed);
    }
  }
  Options rest = monitor.remaining();
  if (monitor.was_interrupted()) rest.time_limit = 0;  // an observer need not say so twice
  rest.basis = start != nullptr ? std::optional(std::move(*start)) : std::nullopt;
  const bool keeps_scaling = rest.basis && matrix_ && matrix_->equilibrated.is_mostly_dense();
  Result result = solve_with(
      model, rest,
      {.equilibrated = keeps_scaling ? &matrix_->equilibrated : nullptr, .convexity = &convexity_});
  if (monitor.log().stages().empty()) return result;
  if (monitor.was_interrupted() && result.status == Status::time_limit)
    result.status = Status::interrupted;
  monitor.append(StageLog(result));
  record_work(result, options, monitor);
  return result;
}

std::optional<PackedResult> SeriesSolver::solve_by_band(const Model& model, Basis& basis,
                                                        Monitor& monitor) {
  if (!suits_a_band(model.matrix) || !is_boxed(model)) return std::nullopt;
  if (!boxed_) boxed_ = std::make_unique<BoxedSolver>(matrix_->wide());
  const BasisKernel start = kernel_of(basis);
  if (const auto optimum = boxed_->solve(model, start.columns.empty() ? nullptr : &start, monitor))
    return boxed_->packed(model, *optimum);
  if (std::optional<Basis> claimed = boxed_->basis(model)) basis = std::move(*claimed);
  return std::nullopt;
}

std::optional<PackedResult> SeriesSolver::solve_compactly(const Model& model, Basis& basis,
                                                          Monitor& monitor) {
  if (!finds_optimal_basis(model, basis, monitor)) return std::nullopt;
  const Stopwatch stopwatch;
  std::optional<PackedResult> packed = prove(model, basis);
  if (packed) packed->summary.verify_seconds = stopwatch.seconds();
  return packed;
}

// A long solve runs on a working set, for as long as a cold one might take. The compact simplex
// then checks its basis for the screened proof.
bool SeriesSolver::finds_optimal_basis(const Model& model, Basis& basis, Monitor& monitor) {
  constexpr double kPassesOfAColdSolve = 300;
  Ending ending = expects_long_solve_ ? Ending::paused : simplex_->solve(model, basis, monitor);
  if (ending != Ending::paused) return ending == Ending::claims;
  const WorkingForm form(model, false, Equilibration::logarithms_then_norms,
                         &matrix_->equilibrated);
  Simplex simplex(form.program(), form.start_at(basis), {.uses_working_set = true}, monitor);
  monitor.begin_stage(simplex.stage());
  ending = simplex.advance(
      work::reads(kPassesOfAColdSolve * static_cast<double>(model.rows() * model.columns())));
  monitor.end_stage(stage_end_for(ending));
  expects_long_solve_ = monitor.iterations() > 2 * threshold::kPivotsWorthAWorkingSet;
  const Solution claim = form.solution_of(simplex.take_answer());
  basis = claim.basis.value();
  return claim.status == Status::optimal &&
         simplex_->solve(model, basis, monitor) == Ending::claims;
}

// An answer that the certifier would refine is left to it. So is one that needs moves spread, since
// the screening holds only for the values as they are.
std::optional<PackedResult> SeriesSolver::prove(const Model& model, const Basis& basis) const {
  const std::optional<ScreenedOptimum> part =
      enclose_by_screening(model, matrix_->copy.value(), basis, simplex_->degenerate_variables());
  if (!part) return std::nullopt;
  Finding finding = Examiner(part->model, {}).examine_optimum(part->enclosed, Search::plain);
  if (!finding.is_right() || finding.is_suspect || finding.answer.value().bluntness() > 1)
    return std::nullopt;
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
