#include "core/methods/simplex/basis/basis_state.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/control/monitor.hpp"
#include "core/control/thresholds.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/methods/simplex/basis/dense_tableau.hpp"
#include "core/methods/simplex/basis/revised_tableau.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {

BasisState::BasisState(const Program& program, Point start, parallel::Checkpoint checkpoint)
    : program_(program),
      checkpoint_(std::move(checkpoint)),
      vertex_{std::move(start), {}, std::vector<int>(program.variables())} {}

void BasisState::recall(BasisMemory& memory) {
  BasisMemory held = std::exchange(memory, {});
  const ScaledMatrix& matrix = program_.matrix;
  if (held.roles != vertex_.roles || held.matrix.row_scale != matrix.row_scale ||
      held.matrix.column_scale != matrix.column_scale ||
      !have_same_entries(held.matrix.unscaled, matrix.unscaled))
    return;
  factor_ = std::move(held.factor);
  factored_ = std::move(held.roles);
  tableau_ = std::move(held.tableau);
  if (factor_) factor_->rebind(matrix, checkpoint_);
  if (tableau_) tableau_->rebind(vertex_);
}

void BasisState::remember(BasisMemory& memory) {
  if (factored_ != vertex_.roles) factor_.reset();
  if (tableau_ && !tableau_->dense_entries()) tableau_.reset();
  memory = {program_.matrix, vertex_.roles, std::move(factor_), std::move(tableau_)};
}

void BasisState::set_curves(Curves curves, std::optional<Space> left_unmoved) {
  vertex_.curves = std::move(curves);
  constexpr Index kWorkOfAVariable = 16;
  parallel::for_each_index(vertex_.size(), kWorkOfAVariable, [&](Index k) {
    if (vertex_.independent_in(k) == left_unmoved) {
      vertex_.snap_or_leave_superbasic(k);
    } else {
      vertex_.move_to_breakpoint(k);
    }
  });
}

void BasisState::factor_replacing_singular_columns(double least_pivot) {
  factor_.reset();
  factored_ = vertex_.roles;
  factor_ = std::make_shared<BasisFactor>(program_.matrix, factored_, least_pivot, checkpoint_);
  if (factored_ != vertex_.roles) tableau_.reset();
  vertex_.roles = factored_;
  assert(std::ranges::count(vertex_.roles, kBasic) == program_.rows());
}

void BasisState::ensure_factored() {
  if (factor_ && factored_ == vertex_.roles) return;
  const std::vector<Role> before = vertex_.roles;
  factor_replacing_singular_columns(threshold::kMinPivot);
  for (Index k = 0; k < vertex_.size(); ++k) {
    if (before[k] != vertex_.roles[k]) vertex_.move_to_breakpoint(k);
  }
}

void BasisState::recompute() {
  ensure_factored();
  for (const Space space : {kPrimal, kDual}) factor_->solve_dependent(space, vertex_.at[space]);
}

void BasisState::remove_perturbations() {
  try {
    set_curves(program_.curves);
    recompute();
  } catch (const Stopped&) {
    vertex_.force_basic_count(program_.rows());
  }
}

void BasisState::flip_to_feasibility(Space space, double tolerance) {
  bool flipped = false;
  for (Index k = 0; k < vertex_.size(); ++k) {
    if (vertex_.independent_in(k) != space)
      flipped = vertex_.flip_to_feasibility(k, tolerance) || flipped;
  }
  if (!flipped) return;
  ensure_factored();
  factor_->solve_dependent(other(space), vertex_.at[other(space)]);
}

double BasisState::worst_violation(Space space) const {
  double worst = 0;
  for (Index k = 0; k < vertex_.size(); ++k) {
    if (vertex_.independent_in(k) == space) continue;
    const double rounding =
        threshold::kRelativeRounding * std::abs(vertex_.dependent_coordinate(k));
    worst = std::max(worst, vertex_.violation(k) - rounding);
  }
  return worst;
}

bool BasisState::can_flip_to_feasibility(Space space, double tolerance) const {
  for (Index k = 0; k < vertex_.size(); ++k) {
    if (vertex_.curves[k].domain(space).distance_to(vertex_.at[space][k]) > tolerance) return false;
  }
  return true;
}

void BasisState::solve_dependent(Space space, std::span<double> coordinates) {
  ensure_factored();
  factor_->solve_dependent(space, coordinates);
}

std::vector<double> BasisState::edge(Index variable, int direction) {
  const Space space = vertex_.independent_in(variable);
  ensure_factored();
  std::vector<double> edge(vertex_.size());
  edge[variable] = direction;
  factor_->solve_dependent(space, edge);
  return edge;
}

Tableau& BasisState::tableau() {
  if (tableau_ && !tableau_->needs_rebuild() && tableau_->load()) return *tableau_;
  discard_tableau();
  ensure_factored();
  if (wants_dense_ || program_.rows() * program_.columns() <= threshold::kMaxEntriesToStartDense) {
    tableau_ = std::make_unique<DenseTableau>(*factor_, program_.columns(), vertex_);
  } else {
    tableau_ = std::make_unique<RevisedTableau>(program_.matrix, factor_, vertex_, checkpoint_);
  }
  return *tableau_;
}

parallel::DenseMatrix BasisState::block_of_tableau(std::span<const Index> basic,
                                                   std::span<const Index> nonbasic) {
  ensure_factored();
  const Index n = program_.columns();
  std::vector<Index> place_of(vertex_.size());
  Index places = 0;
  for (const Index j : factor_->basic_columns()) place_of[j] = places++;
  std::vector<Index> rows;
  for (const Index k : basic) {
    if (k < n) continue;
    place_of[k] = places++;
    rows.push_back(k - n);
  }
  // Its rows are chosen in place, since fresh pages would cost more than the copy.
  parallel::DenseMatrix block = factor_->tableau(rows, nonbasic);
  parallel::for_ranges(block.columns(), block.rows(), [&](Range columns) {
    std::vector<double> tall(block.rows());
    for (Index j = columns.begin; j < columns.end; ++j) {
      std::copy_n(block.column(j), block.rows(), tall.begin());
      for (Index i = 0; const Index k : basic) block(i++, j) = tall[place_of[k]];
    }
  });
  block.shrink(std::ssize(basic), block.columns());
  return block;
}

void BasisState::discard_tableau_if_used() {
  if (tableau_ && tableau_->age() > 0) discard_tableau();
}

void BasisState::discard_tableau() {
  if (const auto* revised = dynamic_cast<const RevisedTableau*>(tableau_.get()))
    wants_dense_ = revised->is_outgrown();
  tableau_.reset();
}

}  // namespace denselp
