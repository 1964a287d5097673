#include "core/proof/corrector.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/methods/refinement/doubled_tableau.hpp"
#include "core/transform/formulation.hpp"

namespace denselp {
namespace {

// What the step is to mend of one witness, and what it may leave.
struct Orders {
  double allowed(Index k) const { return allowance.empty() ? 0 : leniency * allowance[k]; }
  bool is_due(const Violation& violation) const {
    return mends[violation.variable] && violation.of_centre > allowed(violation.variable);
  }

  const std::vector<double>& allowance;
  std::vector<bool> mends;  // by variable
  double leniency;
};

bool is_excused_but_certain(const Violation& violation, const Doubts& doubts) {
  return violation.is_certain && !doubts.allowance.empty() &&
         violation.of_centre <= doubts.allowance[violation.variable];
}

// Where all is excused and yet no model is near enough, the excuses shrink by steps.
double leniency_for(const EnclosedBasis& basis, const Finding& finding) {
  if (!finding.is_confirmed) return 1;
  if (finding.answer) return 0;
  double worst = 0;
  for (const auto& [witness, doubts] : {std::tie(basis.point, finding.of_point),
                                        std::tie(basis.multipliers, finding.of_multipliers)}) {
    for (const Violation& violation : witness.violations) {
      if (is_excused_but_certain(violation, doubts))
        worst = std::max(worst, violation.of_centre / doubts.allowance[violation.variable]);
    }
  }
  return worst / 8;
}

Orders orders_for(const Determined& witness, const Doubts& doubts, double leniency) {
  Orders orders{doubts.allowance, std::vector<bool>(witness.entries.size()), leniency};
  for (const Violation& violation : doubts.open) orders.mends[violation.variable] = true;
  for (const Violation& violation : witness.violations) {
    if (is_excused_but_certain(violation, doubts)) orders.mends[violation.variable] = true;
  }
  return orders;
}

Shifted shifted_variable(const Model& model, const EnclosedBasis& basis, const Orders& of_point,
                         const Orders* of_multipliers, Index k) {
  const Ball value = basis.point.entries[k];
  const auto gap_to = [&](double bound) {
    return static_cast<long double>(bound) - value.high - value.low;
  };
  const auto [lower, upper] = bounds_of(model, k);
  const BasisStatus status = status_in(basis.system->basis(), k);
  Shifted variable{gap_to(lower), gap_to(upper), 0, status == BasisStatus::basic};
  if (variable.is_basic) {
    if (!of_point.mends[k]) {
      variable.below = std::min(variable.below, 0.0L);
      variable.above = std::max(variable.above, 0.0L);
    }
    variable.below -= of_point.allowed(k);
    variable.above += of_point.allowed(k);
  } else if (of_multipliers != nullptr) {
    const auto [least, most] = limits_of(model, &basis.system->basis(), Witness::multipliers, k);
    const double cost = basis.multipliers.entries[k].high;
    variable.cost = of_multipliers->mends[k] ? cost : std::clamp(cost, least, most);
    variable.toll = of_multipliers->allowed(k);
  }
  return variable;
}

Solution claim_of(const Model& model, Correction correction) {
  Solution claim{.status = correction.status,
                 .basis = at_own_bounds(model, std::move(correction.basis))};
  if (correction.status != kFoundRay) return claim;
  const bool improves = correction.ray_space == kPrimal;
  claim.status = improves ? Status::unbounded : Status::infeasible;
  (improves ? claim.column_ray : claim.row_ray) =
      ray_of(model, correction.ray_space, correction.ray);
  return claim;
}

}  // namespace

bool Corrector::has_tried(const Basis& basis, bool is_doubled) const {
  return std::ranges::any_of(steps_, [&](const Step& step) {
    return step.is_doubled >= is_doubled && is_same(step.from, basis);
  });
}

std::optional<Solution> Corrector::corrected(const EnclosedBasis& enclosed, const Finding& finding,
                                             bool only_feasibility) {
  const Basis& basis = enclosed.system->basis();
  const double leniency = leniency_for(enclosed, finding);
  const Orders of_point = orders_for(enclosed.point, finding.of_point, leniency);
  const Orders of_multipliers = orders_for(enclosed.multipliers, finding.of_multipliers, leniency);
  const auto count_due = [](const Determined& witness, const Orders& orders) {
    return std::ranges::count_if(witness.violations,
                                 [&](const Violation& v) { return orders.is_due(v); });
  };
  const auto due =
      count_due(enclosed.point, of_point) + count_due(enclosed.multipliers, of_multipliers);
  if (due == 0 || std::ssize(steps_) == threshold::kMaxCorrections || has_tried(basis, true))
    return std::nullopt;

  const bool wants_doubled = std::exchange(distrusts_doubles_, false) || has_tried(basis, false) ||
                             enclosed.system->condition() >= threshold::kIllConditioned;
  const double work = wants_doubled ? doubled_tableau_work(model_, basis) : kInfinity;
  const bool is_doubled = doubled_work_ + work <= threshold::kWorkForAnAnswer;
  if (has_tried(basis, is_doubled)) return std::nullopt;
  steps_.push_back({basis, is_doubled});
  monitor_.begin_stage({.form = SolveStage::Form::refinement},
                       fmt::format("this basis is wrong in {} variables{}", due,
                                   is_doubled ? ", and needs doubled precision" : ""));
  std::optional<RoundedTableau> tableau;
  if (is_doubled) {
    const parallel::AmbientCheckpoint interruptible(monitor_.checkpoint());
    doubled_work_ += work;
    tableau = doubled_tableau(model_, basis);
  }
  std::vector<Shifted> variables;
  for (Index k = 0; k < model_.columns() + model_.rows(); ++k) {
    variables.push_back(shifted_variable(model_, enclosed, of_point,
                                         only_feasibility ? nullptr : &of_multipliers, k));
  }
  Correction correction =
      correct(tableau ? *tableau : slack_tableau(model_.matrix), variables, basis, monitor_);
  monitor_.end_stage(stage_end_for(correction.status));
  return claim_of(model_, std::move(correction));
}

}  // namespace denselp
