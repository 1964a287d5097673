#include "core/methods/simplex/basis/revised_tableau.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/methods/simplex/basis/directions.hpp"

namespace denselp {
namespace {

// dgemm does this many flops in the time that a product takes to read one entry.
constexpr double kFlopsPerEntry = 20;

}  // namespace

bool can_afford_tableau(const ScaledMatrix& matrix, Index entries) {
  return entries <= threshold::kEntriesAlwaysAffordable + 3 * matrix.unscaled.nonzeros() / 2;
}

RevisedTableau::RevisedTableau(const ScaledMatrix& matrix,
                               const std::shared_ptr<const BasisFactor>& factor, Vertex& vertex,
                               std::span<const VariableIndex> members,
                               parallel::Checkpoint checkpoint, bool may_turn_dense)
    : Tableau(vertex, members),
      matrix_(matrix),
      checkpoint_(std::move(checkpoint)),
      may_turn_dense_(may_turn_dense),
      inverse_(matrix, factor) {
  for (const Space space : {kPrimal, kDual}) pivot_line_[space].resize(slots(space).size());
}

void RevisedTableau::compute(Space along, Lines lines, std::vector<double>& by_variable) {
  terms_.clear();
  for (const auto [slot, weight] : lines)
    terms_.push_back({slots(other(along)).variable[slot], weight});
  along == kPrimal ? inverse_.ftran(terms_, by_variable) : inverse_.btran(terms_, by_variable);
}

void RevisedTableau::gather(const std::vector<double>& by_variable, Space along, Range range,
                            double* out) const {
  const std::vector<VariableIndex>& variables = slots(along).variable;
  for (SlotIndex slot{range.begin}; slot < range.end; ++slot) {
    const double entry = by_variable[variables[slot]];
    out[slot] = std::abs(entry) < parallel::DeferredMatrix::kNoise ? 0 : entry;
  }
}

void RevisedTableau::prepare_line(Space along, SlotIndex slot) {
  const parallel::WeightedLine only{slot, 1};
  compute(along, {&only, 1}, line_[along]);
}

void RevisedTableau::load_line(Space along, SlotIndex /*slot*/, Range range) {
  gather(line_[along], along, range, pivot_line_[along].data());
}

void RevisedTableau::combine(Space along, Lines /*lines*/, Range range, double* out) const {
  gather(sum_, along, range, out);
}

void RevisedTableau::update(const Pivot& pivot, Space along, Range range) {
  std::vector<double>& line = pivot_line_[along];
  if (along == kDual) {
    const double factor = -1 / pivot.entry;
    for (SlotIndex slot{range.begin}; slot < range.end; ++slot) line[slot] *= factor;
  }
  if (range.contains(pivot.slot[along]))
    line[pivot.slot[along]] = along == kPrimal ? 1 : 1 / pivot.entry;
}

void RevisedTableau::record_exchange(const Pivot& pivot) {
  const VariableIndex entering = slots(kPrimal).variable[pivot.slot[kPrimal]];
  const VariableIndex leaving = slots(kDual).variable[pivot.slot[kDual]];
  // The row and the column each give the pivot, but only the row's was tested. It is used where the
  // column's is under half of it, or differs in sign.
  if (!(line_[kPrimal][leaving] / pivot.entry > 0.5)) line_[kPrimal][leaving] = pivot.entry;
  inverse_.exchange(entering, leaving, line_[kPrimal]);
  compare_with_dense_form();
}

// The dense form is due once the pivots' excess over dense ones would have paid for building it.
void RevisedTableau::compare_with_dense_form() {
  const auto size = static_cast<double>(entries());
  // All threads share a dense pivot, and a revised one runs mostly on one.
  const double flops =
      kFlopsPerEntry * work::blas_speed_up() * (inverse_.reads() - reads_at_last_exchange_);
  reads_at_last_exchange_ = inverse_.reads();
  excess_flops_ = std::max(0.0, excess_flops_ + flops - 2 * size);
  const double build =
      size * (2 * kFlopsPerEntry + 2 * static_cast<double>(inverse_.factor().core_order()));
  is_outgrown_ = may_turn_dense_ && excess_flops_ > build && can_afford_tableau(matrix_, entries());
}

double RevisedTableau::work_since_last_call() {
  const double reads = inverse_.reads() - std::exchange(reads_at_last_report_, inverse_.reads());
  return work::flops(kFlopsPerEntry * reads) + work::scans(static_cast<double>(vertex().size()));
}

double RevisedTableau::reads_per_factorisation() const {
  return inverse_.factor().work_of_factoring() / work::flops(kFlopsPerEntry);
}

bool RevisedTableau::needs_flush() const {
  return !has_lost_rank_ && (inverse_.updates() >= threshold::kMaxUpdates ||
                             inverse_.reads_of_etas() > reads_per_factorisation());
}

// A basis that proves singular keeps its eta file, until the caller repairs it.
void RevisedTableau::apply_exchanges() {
  if (inverse_.updates() == 0) return;
  std::vector<Role> roles = vertex().roles;
  // Lowering the two marks charges the factorisation to the next step.
  reads_at_last_exchange_ -= reads_per_factorisation();
  reads_at_last_report_ -= reads_per_factorisation();
  auto factor =
      std::make_shared<const BasisFactor>(matrix_, roles, threshold::kMinPivot, checkpoint_);
  has_lost_rank_ = roles != vertex().roles;
  if (!has_lost_rank_) inverse_.restart(std::move(factor));
}

void RevisedTableau::multiply_add(Space space, parallel::ConstMatrixView independent,
                                  parallel::MatrixView dependent) const {
  parallel::DenseMatrix directions(independent.rows, vertex().size());
  for (Index slot = 0; const VariableIndex k : slots(other(space)).variable)
    std::copy_n(independent.column(slot++), independent.rows, directions.column(k));
  solve_directions(matrix_, inverse_.factor(), space, directions.view());
  for (Index slot = 0; const VariableIndex k : slots(space).variable) {
    for (Index p = 0; p < independent.rows; ++p) dependent(p, slot) += directions(p, k);
    ++slot;
  }
}

}  // namespace denselp
