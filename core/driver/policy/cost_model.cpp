#include "core/driver/policy/cost_model.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/driver/policy/spectrum.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/methods/barrier/elimination_order.hpp"
#include "core/methods/barrier/near_duplicates.hpp"
#include "core/methods/barrier/sparse_border.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kPassesInABarrierIteration = 7;  // over the matrix and the factor

}  // namespace

CostModel::CostModel(const Program& program, parallel::Checkpoint checkpoint)
    : program_(program),
      checkpoint_(std::move(checkpoint)),
      short_side_(
          static_cast<double>(std::max<Index>(1, std::min(program.rows(), program.columns())))),
      long_side_(static_cast<double>(std::max<Index>({1, program.rows(), program.columns()}))),
      entries_(static_cast<double>(program.matrix.unscaled.storage().stored())) {
  const Index n = program.columns();
  Index free_columns = 0;
  Index equalities = 0;
  for (Index k = 0; k < program.variables(); ++k) {
    const Curve curve = program.curves[k];
    const bool is_row = k >= n;
    free_columns += !is_row && curve.is_fixed_in(kDual) ? 1 : 0;
    equalities += is_row && curve.is_fixed_in(kPrimal) ? 1 : 0;
    // A long step can pass a breakpoint that is neither the first nor the last of its curve.
    const int first_inner = curve.space_at(2) == (is_row ? kPrimal : kDual) ? 2 : 3;
    const bool is_on_long_side = is_row == (program.rows() > n);
    flippable_ += is_on_long_side && first_inner < curve.size() ? 1 : 0;
  }
  least_kernel_ = std::min(short_side_, static_cast<double>(std::max(free_columns, equalities)));
}

bool CostModel::has_flat_spectrum() {
  if (!is_flat_) is_flat_ = denselp::has_flat_spectrum(program_.matrix);
  return *is_flat_;
}

bool CostModel::has_graded_spectrum() {
  if (!is_graded_)
    is_graded_ = !has_flat_spectrum() && denselp::has_graded_spectrum(program_.matrix);
  return *is_graded_;
}

double CostModel::simplex() const {
  const double s = short_side_;
  const double factor = density() < threshold::kMaxSparseDensity
                            ? threshold::kMinPivotCountFactor
                            : std::pow(std::max(s / 1000, threshold::kMinPivotCountFactor),
                                       threshold::kPivotCountExponent);
  const double pivots = threshold::kPivotsPerLine * s * factor *
                        (1 + std::log(long_side_ / s) / 2) * (1 + flippable_ / (20 * s));
  return pivots * work::tableau_pivot(s, long_side_);
}

double CostModel::working_set_lower_bound() const {
  const double kernel = std::max(least_kernel_, 1.0);
  const double set_size = 3 * kernel + 100;
  const double pivots = threshold::kPivotsPerKernelRow * kernel *
                            std::sqrt(std::max(kernel / 100, 1.0)) * std::log(long_side_ / kernel) +
                        threshold::kPivotsPerFlippable * flippable_;
  const double round = work::reads(entries_) + work::flops(4 * kernel * kernel * set_size) +
                       work::scans(7 * long_side_);
  return std::min(simplex(),
                  pivots * work::tableau_pivot(kernel, set_size) +
                      (threshold::kWorkingSetRounds + 3 * flippable_ / set_size) * round);
}

double CostModel::pdhg_pass() const {
  return long_side_ *
             (short_side_ * threshold::kWorkOfACoarseEntry + threshold::kWorkOfAPdhgVariable) /
             work::speed_up(0.04) +
         short_side_ * threshold::kWorkOfAPdhgVariable;
}

double CostModel::pdhg() const {
  const double s = short_side_;
  const double set_size = 4 * std::sqrt(s + long_side_);
  return threshold::kPdhgPasses * pdhg_pass() + work::flops(s * s * (long_side_ + s)) +
         work::reads(12 * entries_) +
         2 * set_size * work::tableau_pivot(std::min(s, set_size), set_size);
}

double CostModel::duplicate_share() {
  if (!duplicate_share_)
    duplicate_share_ = is_thin() ? estimate_duplicate_share(program_.matrix.unscaled) : 0;
  return *duplicate_share_;
}

const BarrierCost& CostModel::barrier() {
  if (barrier_) return *barrier_;
  BarrierCost best = barrier_without_sparse_factor();
  const parallel::AmbientCheckpoint interruptible(checkpoint_);
  const Matrix& matrix = program_.matrix.unscaled;
  for (const bool of_dual : {false, true}) {
    const double assembly = this->assembly()[of_dual ? 1 : 0];
    if (sparse_barrier(assembly, 0, 0) >= best.work) continue;
    const auto order = EliminationOrder::with_dense_core(of_dual ? transposed(matrix) : matrix);
    const double entries =
        static_cast<double>(order.below.size()) + std::pow(order.core_rows(), 2) / 2;
    const double work = sparse_barrier(assembly, order.flops(), entries);
    if (work < best.work) best = {work, {of_dual, NewtonForm::sparse}};
  }
  return barrier_.emplace(best);
}

bool CostModel::barrier_takes_less_than(double work) {
  // No form of the barrier takes less than this.
  if (work <= threshold::kDenseBarrierIterations *
                  (work::reads(3 * entries_) + long_side_ * threshold::kWorkOfABarrierVariable))
    return false;
  if (barrier_without_sparse_factor().work < work) return true;
  return sparse_barrier(std::ranges::min(assembly()), 0, 0) < work && barrier().work < work;
}

const BarrierCost& CostModel::barrier_without_sparse_factor() {
  if (without_sparse_factor_) return *without_sparse_factor_;
  const parallel::AmbientCheckpoint interruptible(checkpoint_);
  const Matrix& matrix = program_.matrix.unscaled;
  BarrierCost best{dense_barrier(), {program_.rows() > program_.columns()}};
  if (density() < threshold::kMaxDensityForBorder) {
    consider_border(matrix, false, best);
    if (has_few_long_rows(matrix)) consider_border(transposed(matrix), true, best);
  }
  return without_sparse_factor_.emplace(best);
}

const std::array<double, 2>& CostModel::assembly() {
  if (assembly_) return *assembly_;
  std::array<double, 2>& work = assembly_.emplace(std::array{kInfinity, kInfinity});
  if (density() >= threshold::kMaxSparseDensity) return work;
  const MatrixStorage& matrix = program_.matrix.unscaled.storage();
  std::vector<double> row_sizes(matrix.rows());
  double squares = 0;
  for (Index j = 0; j < matrix.columns(); ++j) {
    squares += std::pow(matrix.column(j).size, 2);
    matrix.column(j).for_nonzeros([&](Index i, double /*entry*/) { ++row_sizes[i]; });
  }
  if (static_cast<double>(matrix.rows()) <= threshold::kMaxSparseRowsOverShortSide * short_side_)
    work[0] = squares * threshold::kWorkOfAScatteredEntry;
  if (matrix.rows() > matrix.columns())
    work[1] = parallel::dot(matrix.rows(), row_sizes.data(), row_sizes.data()) *
              threshold::kWorkOfAScatteredEntry;
  return work;
}

double CostModel::sparse_crossover() const {
  return short_side_ / 2 * work::scans(short_side_ + long_side_);
}

double CostModel::dense_barrier() {
  const double s = short_side_;
  const double entries = entries_ * (s >= NearDuplicates::kMinRows ? 1 - duplicate_share() : 1);
  // Forming the equations of a sparse matrix is negligible beside their dense factor.
  const double assembly = density() < threshold::kMaxSparseDensity ? 0 : 0.75 * s * entries;
  const double iteration = work::flops(assembly + s * s * s / 3) +
                           work::reads(kPassesInABarrierIteration * (entries + s * s / 2)) +
                           long_side_ * threshold::kWorkOfABarrierVariable;
  if (!is_dense()) return threshold::kSparseBarrierIterations * iteration + sparse_crossover();
  return iteration * (has_flat_spectrum() ? threshold::kDenseBarrierIterations
                                          : threshold::kCorrelatedBarrierIterations);
}

double CostModel::sparse_barrier(double assembly, double flops, double factor_entries) const {
  const double iteration = assembly + work::flops(flops) +
                           work::reads(kPassesInABarrierIteration * (entries_ + factor_entries)) +
                           2 * long_side_ * threshold::kWorkOfABarrierVariable;
  return threshold::kSparseBarrierIterations * iteration + sparse_crossover();
}

void CostModel::consider_border(const Matrix& matrix, bool of_dual, BarrierCost& best) const {
  const auto border = SparseBorder::find(matrix);
  if (!border) return;
  const auto order = static_cast<double>(border->long_columns.size());
  const auto rows = static_cast<double>(matrix.rows());
  const double iteration =
      work::flops(order * order * (rows + order / 3)) +
      work::reads(6 * order * (rows + static_cast<double>(border->order.below.size()))) +
      2 * (short_side_ + long_side_) * threshold::kWorkOfABarrierVariable;
  const double work = threshold::kBorderedBarrierIterations * iteration;
  if (work < best.work) best = {work, {of_dual, NewtonForm::bordered}};
}

}  // namespace denselp
