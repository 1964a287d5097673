#include "core/methods/simplex/basis/basis_state.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/methods/simplex/basis/dense_tableau.hpp"
#include "core/methods/simplex/basis/revised_tableau.hpp"

namespace denselp {

BasisState::BasisState(const Program& program, Point start, Monitor& monitor)
    : program_(program),
      monitor_(monitor),
      vertex_{std::move(start), {}, std::vector<int>(program.variables())},
      all_(variables_below(program.variables())),
      wants_dense_(program.rows() * program.columns() <= threshold::kMaxEntriesToStartDense) {}

void BasisState::restrict_to(std::optional<std::vector<VariableIndex>> members) {
  tableau_.reset();
  members_ = std::move(members);
  starts_.clear();
  for (const VariableIndex k : this->members().first(is_restricted() ? members_->size() : 0))
    starts_.push_back({vertex_.at[kPrimal][k], vertex_.at[kDual][k], vertex_.position[k]});
}

void BasisState::undo_pivots() {
  for (auto start = starts_.begin(); const VariableIndex k : members()) {
    vertex_.curves.replace(k, program_.curves[k]);
    vertex_.roles[k] = factored_[k];
    vertex_.at[kPrimal][k] = start->value;
    vertex_.at[kDual][k] = start->price;
    vertex_.position[k] = start++->position;
  }
  restrict_to(std::nullopt);
}

void BasisState::set_curves(const Curves& curves, std::optional<Space> left_unmoved) {
  vertex_.curves = curves;
  parallel::for_each_index(vertex_.size(), Vertex::kWorkOfAVariable, [&](Index number) {
    const VariableIndex k(number);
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
  factor_ =
      std::make_shared<BasisFactor>(program_.matrix, factored_, least_pivot, monitor_.checkpoint());
  monitor_.spend(factor_->work_of_factoring());
  if (factored_ != vertex_.roles) tableau_.reset();
  vertex_.roles = factored_;
  assert(std::ranges::count(vertex_.roles, kBasic) == program_.rows());
}

const BasisFactor& BasisState::factor() {
  if (factor_ && (is_restricted() || factored_ == vertex_.roles)) return *factor_;
  const std::vector<Role> before = vertex_.roles;
  factor_replacing_singular_columns(threshold::kMinPivot);
  for (VariableIndex k{0}; k < vertex_.size(); ++k) {
    if (before[k] != vertex_.roles[k]) vertex_.move_to_breakpoint(k);
  }
  return *factor_;
}

void BasisState::recompute(Precision precision) {
  for (const Space space : {kPrimal, kDual})
    monitor_.spend(factor().solve_dependent(space, vertex_.at[space], precision));
}

std::vector<double> BasisState::edge(VariableIndex variable, int direction) {
  const Space space = vertex_.independent_in(variable);
  std::vector<double> edge(vertex_.size());
  edge[variable] = direction;
  if (is_restricted()) {
    const std::vector<VariableIndex>& variables = tableau_->slots(other(space)).variable;
    const Index slot = std::ranges::find(variables, variable) - variables.begin();
    add_lines(space, std::array{parallel::WeightedLine{slot, sign_of(space) * direction}}, edge);
  }
  monitor_.spend(factor().solve_dependent(space, edge));
  return edge;
}

void BasisState::add_lines(Space along, Tableau::Lines lines, std::vector<double>& by_variable) {
  const Slots& slots = tableau_->slots(along);
  std::vector<double> sum(slots.size());
  parallel::for_ranges(slots.size(), std::ssize(lines),
                       [&](Range range) { tableau_->combine(along, lines, range, sum.data()); });
  for (Index slot = 0; const VariableIndex k : slots.variable) by_variable[k] += sum[slot++];
}

// Calls move(k) for each member, which may change its independent coordinate. The factor reads the
// whole matrix, so a working set's own tableau follows the moves.
template <class Move>
void BasisState::move_members(const Move& move) {
  if (is_restricted() && !tableau_) tableau();
  for (const Space space : {kPrimal, kDual}) {
    std::vector<parallel::WeightedLine> moves;
    for (Index slot = 0;
         const VariableIndex k : is_restricted() ? tableau_->slots(other(space)).variable : all_) {
      const double before = vertex_.at[space][k];
      if (vertex_.independent_in(k) == space) move(k);
      if (vertex_.at[space][k] != before)
        moves.push_back({slot, sign_of(space) * (vertex_.at[space][k] - before)});
      ++slot;
    }
    if (moves.empty()) continue;
    is_restricted() ? add_lines(space, moves, vertex_.at[space])
                    : monitor_.spend(factor().solve_dependent(space, vertex_.at[space]));
  }
}

void BasisState::remove_perturbations() {
  if (is_restricted()) {
    return move_members([&](VariableIndex k) {
      vertex_.curves.replace(k, program_.curves[k]);
      vertex_.move_to_breakpoint(k);
    });
  }
  set_curves(program_.curves);
  recompute();
}

void BasisState::flip_to_feasibility(Space space, double tolerance) {
  move_members([&](VariableIndex k) {
    if (vertex_.dependent_in(k) == space) vertex_.flip_to_feasibility(k, tolerance);
  });
}

double BasisState::worst_violation(Space space) const {
  double worst = 0;
  for (const VariableIndex k : members()) {
    if (vertex_.independent_in(k) == space) continue;
    const double rounding =
        threshold::kRelativeRounding * std::abs(vertex_.dependent_coordinate(k));
    worst = std::max(worst, vertex_.violation(k) - rounding);
  }
  return worst;
}

bool BasisState::can_flip_to_feasibility(Space space, double tolerance) const {
  return std::ranges::none_of(members(), [&](VariableIndex k) {
    return vertex_.curves[k].domain(space).distance_to(vertex_.at[space][k]) > tolerance;
  });
}

Tableau& BasisState::tableau() {
  if (tableau_ && !tableau_->needs_rebuild() && tableau_->load(members())) return *tableau_;
  discard_tableau();
  factor();
  if (wants_dense_ || is_restricted()) {
    tableau_ = std::make_unique<DenseTableau>(*factor_, vertex_, members());
    if (is_restricted()) tableau_->keep_inert_slots();
    monitor_.spend(
        factor_->work_of_block(tableau_->slots(kPrimal).size(), tableau_->slots(kDual).size()));
  } else {
    tableau_ = std::make_unique<RevisedTableau>(program_.matrix, factor_, vertex_, members(),
                                                monitor_.checkpoint(), may_turn_dense_);
  }
  return *tableau_;
}

Index BasisState::entries_held() const {
  return dynamic_cast<const DenseTableau*>(tableau_.get()) != nullptr ? tableau_->entries() : 0;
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
