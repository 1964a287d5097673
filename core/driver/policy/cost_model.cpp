#include "core/driver/policy/cost_model.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/driver/policy/spectrum.hpp"
#include "core/methods/barrier/near_duplicates.hpp"

namespace denselp {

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

const EliminationPlanner& CostModel::planner() {
  const parallel::AmbientCheckpoint interruptible(checkpoint_);
  if (!planner_)
    planner_.emplace(program_.matrix.unscaled,
                     short_side_ >= NearDuplicates::kMinRows ? duplicate_share() : 0);
  return *planner_;
}

double CostModel::barrier_work(double iteration) const {
  if (!is_dense()) {
    return threshold::kSparseBarrierIterations * iteration +
           short_side_ / 2 * work::scans(short_side_ + long_side_);
  }
  return threshold::kDenseBarrierIterations * iteration;
}

const BarrierCost& CostModel::barrier() {
  if (barrier_) return *barrier_;
  const parallel::AmbientCheckpoint interruptible(checkpoint_);
  EliminationPlan plan = planner().plan();
  return barrier_.emplace(BarrierCost{barrier_work(plan.iteration_work), std::move(plan)});
}

bool CostModel::barrier_takes_less_than(double work) {
  // No plan takes less than this.
  if (work <= threshold::kDenseBarrierIterations *
                  (work::reads(3 * entries_) + long_side_ * threshold::kWorkOfABarrierVariable))
    return false;
  return barrier_work(planner().most_work()) < work ||
         (barrier_work(planner().least_work()) < work && barrier().work < work);
}

}  // namespace denselp
