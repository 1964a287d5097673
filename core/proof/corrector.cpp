#include "core/proof/corrector.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/methods/refinement/doubled_tableau.hpp"
#include "core/proof/spreading.hpp"
#include "core/transform/formulation.hpp"

namespace denselp {

// What the step is to mend of one witness, and what it may leave.
struct Orders {
  double allowed(Index k) const { return allowance.empty() ? 0 : allowance[k]; }
  Index count_due(const Determined& witness) const {
    return std::ranges::count_if(witness.violations, [&](const Violation& violation) {
      return mends[violation.variable] && violation.of_centre > allowed(violation.variable);
    });
  }

  std::vector<double> allowance;  // by variable, or empty
  std::vector<bool> mends;
};

namespace {

constexpr double kShareOfAChange = 0.25;  // that one violation may use up
constexpr double kStepOfSoftening = 1e-4;

bool is_excused_but_certain(const Violation& violation, const Doubts& doubts) {
  return violation.is_certain && !doubts.allowance.empty() &&
         violation.of_centre <= doubts.allowance[violation.variable];
}

// The largest share of its excuse that a violation uses.
double most_excused(const EnclosedBasis& basis, const Finding& finding) {
  double most = 0;
  for (const auto& [witness, doubts] : {std::tie(basis.point, finding.of_point),
                                        std::tie(basis.multipliers, finding.of_multipliers)}) {
    for (const Violation& violation : witness.violations) {
      if (is_excused_but_certain(violation, doubts))
        most = std::max(most, violation.of_centre / doubts.allowance[violation.variable]);
    }
  }
  return most;
}

Orders orders_for(const Determined& witness, const Doubts& doubts) {
  Orders orders{doubts.allowance, std::vector<bool>(witness.entries.size())};
  for (const Violation& violation : doubts.open) orders.mends[violation.variable] = true;
  for (const Violation& violation : witness.violations) {
    if (is_excused_but_certain(violation, doubts)) orders.mends[violation.variable] = true;
  }
  return orders;
}

// By variable: against what a violation of that witness is measured, in the kinder units.
std::vector<double> sizes_of(const Model& model, const Basis& basis, Witness witness) {
  std::vector<double> sizes(model.columns() + model.rows());
  for (const Units& units : {Units(), even_units(model)}) {
    const auto take = [&](const auto& measure, Index count) {
      for (Index k = 0; k < count; ++k) sizes[k] = std::max(sizes[k], measure.of(k));
    };
    witness == Witness::point ? take(BoundSizes(model, basis, units), std::ssize(sizes))
                              : take(CostSizes(model, units), model.columns());
  }
  if (witness != Witness::point) size_terms_by_their_sums(model, witness, sizes);
  return sizes;
}

void soften(Orders& orders, const std::vector<double>& sizes, double softening) {
  orders.allowance.resize(sizes.size());
  for (std::size_t k = 0; k < sizes.size(); ++k)
    orders.allowance[k] = std::max(orders.allowance[k], softening * sizes[k]);
}

void cap_at_what_is_nearby(Orders& orders, const std::vector<double>& sizes) {
  for (std::size_t k = 0; k < orders.allowance.size(); ++k)
    orders.allowance[k] =
        std::min(orders.allowance[k], kShareOfAChange * kLargestChange * sizes[k]);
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

std::optional<Solution> Corrector::restarted(const EnclosedBasis& slacks, bool only_feasibility) {
  if (std::exchange(has_restarted_, true)) return std::nullopt;
  monitor_.begin_stage({.form = SolveStage::Form::refinement},
                       "this basis hangs on the rounding of computed numbers");
  const Basis tight{slacks.system->basis().columns, std::vector(model_.rows(), BasisStatus::lower)};
  softening_ = threshold::kSofteningOfARestart;
  const auto softened = [&](Witness witness) {
    Orders orders{{}, std::vector(model_.columns() + model_.rows(), true)};
    soften(orders, sizes_of(model_, tight, witness), softening_);
    return orders;
  };
  const Orders of_multipliers = softened(Witness::multipliers);
  return step(slack_tableau(model_.matrix), slacks, softened(Witness::point),
              only_feasibility ? nullptr : &of_multipliers);
}

std::optional<Solution> Corrector::corrected(const EnclosedBasis& enclosed, const Finding& finding,
                                             bool only_feasibility) {
  const Basis& basis = enclosed.system->basis();
  Orders of_point = orders_for(enclosed.point, finding.of_point);
  Orders of_multipliers = orders_for(enclosed.multipliers, finding.of_multipliers);
  const auto count_due = [&] {
    return of_point.count_due(enclosed.point) + of_multipliers.count_due(enclosed.multipliers);
  };
  // Each step after a restart is softened less, the last by as much as a nearby model can grant.
  bool is_softened = false;
  for (constexpr double kLeast = kShareOfAChange * kLargestChange;
       softening_ > kLeast && !is_softened;) {
    softening_ = std::max(kLeast, softening_ * kStepOfSoftening);
    const std::array plain{of_point, of_multipliers};
    soften(of_point, sizes_of(model_, basis, Witness::point), softening_);
    soften(of_multipliers, sizes_of(model_, basis, Witness::multipliers), softening_);
    is_softened = count_due() > 0;
    if (!is_softened) of_point = plain[0], of_multipliers = plain[1];
  }
  if (finding.is_confirmed && (!finding.answer || finding.is_blunt)) {
    cap_at_what_is_nearby(of_point, sizes_of(model_, basis, Witness::point));
    cap_at_what_is_nearby(of_multipliers, sizes_of(model_, basis, Witness::multipliers));
  }
  if (finding.is_confirmed && count_due() == 0) {
    const double leniency = finding.answer ? 0 : most_excused(enclosed, finding) / 8;
    for (Orders* const orders : {&of_point, &of_multipliers}) {
      for (double& allowance : orders->allowance) allowance *= leniency;
    }
  }
  const Index due = count_due();
  if (due == 0 || std::ssize(steps_) == threshold::kMaxCorrections || has_tried(basis, true))
    return std::nullopt;

  const bool wants_doubled = std::exchange(distrusts_doubles_, false) || has_restarted_ ||
                             has_tried(basis, false) ||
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
    const auto interruptible = monitor_.ambient_checkpoint();
    doubled_work_ += work;
    tableau = doubled_tableau(model_, basis);
  }
  return step(tableau ? *tableau : slack_tableau(model_.matrix), enclosed, of_point,
              only_feasibility ? nullptr : &of_multipliers);
}

Solution Corrector::step(const RoundedTableau& tableau, const EnclosedBasis& from,
                         const Orders& of_point, const Orders* of_multipliers) {
  std::vector<Shifted> variables;
  for (Index k = 0; k < model_.columns() + model_.rows(); ++k)
    variables.push_back(shifted_variable(model_, from, of_point, of_multipliers, k));
  Correction correction = correct(tableau, variables, from.system->basis(), monitor_);
  monitor_.end_stage(stage_end_for(correction.status));
  return claim_of(model_, std::move(correction));
}

}  // namespace denselp
