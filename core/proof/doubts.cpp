#include "core/proof/doubts.hpp"

#include <algorithm>
#include <utility>

namespace denselp {
namespace {

constexpr Index kExcusesThatShowNoise = 16;
constexpr double kTailOfACrowd = 4;  // over its largest excused violation
constexpr double kExcusesOfPoorNumbers = 1e4;
constexpr double kNearMiss = 1e-12;

std::vector<double> magnified(std::vector<double> reach) {
  for (double& entry : reach) entry *= kRoundingsExcused;
  return reach;
}

bool covers(const std::vector<double>& allowance, const Violation& violation) {
  return allowance[violation.variable] > 0 && violation.of_centre <= allowance[violation.variable];
}

bool is_near_excuse(const std::vector<double>& allowance, const Violation& violation) {
  return violation.size <= kExcusesOfPoorNumbers * allowance[violation.variable];
}

void widen_for_a_crowd(std::vector<double>& allowance, const std::vector<Violation>& violations) {
  Index excused = 0;
  double largest = 0;
  for (const Violation& violation : violations) {
    if (!violation.is_certain || !covers(allowance, violation)) continue;
    ++excused;
    largest = std::max(largest, violation.of_centre);
  }
  const Index near = std::ranges::count_if(violations, [&](const Violation& v) {
    return v.is_certain && v.of_centre <= kRoundingsExcused * allowance[v.variable];
  });
  if (excused < kExcusesThatShowNoise || 2 * near < std::ssize(violations)) return;
  for (double& entry : allowance)
    entry = entry > 0
                ? std::max(kRoundingsExcused * entry, std::min(kTailOfACrowd * largest, kNearMiss))
                : 0;
}

// The dependent entries that keep a limit by less than that share of the largest, as violations of
// it. An entry that is exactly on its limit is left out.
std::vector<Violation> near_misses(const Model& model, const Basis& basis, Witness witness,
                                   const Balls& entries, double share) {
  double largest = 0;
  for (Index k = 0; k < entries.size(); ++k) largest = std::max(largest, std::abs(entries[k].high));
  std::vector<Violation> found;
  for (Index k = 0; k < entries.size(); ++k) {
    if (is_independent(basis, witness, k)) continue;
    const auto [lower, upper] =
        witness == Witness::farkas ? Interval{0, 0} : limits_of(model, &basis, witness, k);
    for (const double limit : {lower, upper}) {
      const double gap = std::abs((entries[k].high - limit) + entries[k].low);
      if (gap > 0 && gap <= share * largest) found.push_back({k, limit, gap, gap, false});
    }
  }
  return found;
}

// Between two bounds, an entry of a Farkas vector that changes its sign only takes from its amount.
void drop_affordable(const Model& model, const std::vector<double>& reach, double amount,
                     std::vector<Violation>& near) {
  std::erase_if(near, [&](const Violation& violation) {
    const auto [lower, upper] = bounds_of(model, violation.variable);
    const double loss = reach[violation.variable] * (std::abs(lower) + std::abs(upper));
    if (!(loss < amount)) return false;
    amount -= loss;
    return true;
  });
}

}  // namespace

bool Doubts::may_be_noise() const {
  return std::ranges::all_of(open,
                             [&](const Violation& v) { return is_near_excuse(allowance, v); });
}

bool DoubtWeigher::hangs_on_decimals(Witness witness, const Determined& determined, double amount) {
  const bool is_ray = witness == Witness::farkas || witness == Witness::direction;
  std::vector<Violation> near =
      near_misses(model_, system_->basis(), witness, determined.entries, is_ray ? 1 : kNearMiss);
  if (near.empty()) return false;
  const std::vector<Inexactness> lines =
      inexactness_of(model_, rounding_, witness, centres_of(determined.entries));
  if (std::ranges::count(lines, NumberKind::decimal, &Inexactness::kind) == 0) return false;
  const std::vector<double> blur =
      magnified(reach_of(system_, witness, radii_of(lines, NumberKind::decimal)));
  std::erase_if(near, [&](const Violation& v) { return !covers(blur, v); });
  if (witness == Witness::farkas) drop_affordable(model_, blur, amount / 2, near);
  if (near.empty()) return false;
  // What would be excused on the wrong side of a limit is in no doubt on its right side.
  const std::vector<double> allowance =
      magnified(reach_of(system_, witness, radii_of(lines, NumberKind::computed)));
  std::erase_if(near, [&](const Violation& v) {
    if (is_ray) return is_near_excuse(allowance, v);
    return covers(allowance, v) || is_shared_with_computed(blur[v.variable], allowance[v.variable]);
  });
  drop_ties(witness, determined, near);
  return !near.empty();
}

Doubts DoubtWeigher::weigh(Witness witness, const Determined& determined) {
  Doubts doubts;
  if (determined.violations.empty()) return doubts;
  const std::vector<Inexactness> lines =
      inexactness_of(model_, rounding_, witness, centres_of(determined.entries));
  const std::vector<double> computed = radii_of(lines, NumberKind::computed);
  const auto is_excused = [&](const Violation& v) { return covers(doubts.allowance, v); };
  doubts.allowance = magnified(computed);
  if (!std::ranges::all_of(determined.violations, is_excused))
    doubts.allowance = magnified(reach_of(system_, witness, computed));
  widen_for_a_crowd(doubts.allowance, determined.violations);

  const std::vector<double> inexact = radii_of(lines, NumberKind::decimal);
  const auto needs_no_blur = [&](const Violation& v) { return !v.is_certain || is_excused(v); };
  doubts.blur = inexact == computed || std::ranges::all_of(determined.violations, needs_no_blur)
                    ? doubts.allowance
                    : magnified(reach_of(system_, witness, inexact));
  for (Index k = 0; k < std::ssize(doubts.blur); ++k) {
    if (is_shared_with_computed(doubts.blur[k], doubts.allowance[k]))
      doubts.allowance[k] = std::max(doubts.allowance[k], doubts.blur[k]);
  }
  for (const Violation& violation : determined.violations) {
    if (!is_excused(violation)) {
      doubts.open.push_back(violation);
    } else if (violation.is_certain) {
      doubts.largest_excused = std::max(doubts.largest_excused, violation.size);
    }
  }

  const auto may_be_tie = [&](const Violation& v) {
    return !v.is_certain || covers(doubts.blur, v);
  };
  const auto is_small = [&](const Violation& v) {
    return may_be_tie(v) || is_near_excuse(doubts.allowance, v);
  };
  if (!std::ranges::all_of(doubts.open, is_small)) {
    std::erase_if(doubts.open, may_be_tie);
  } else if (std::ranges::any_of(doubts.open, may_be_tie)) {
    drop_ties(witness, determined, doubts.open);
  }
  return doubts;
}

const ModularBasis* DoubtWeigher::modular() {
  if (system_ != nullptr && !std::exchange(has_tried_modular_, true)) {
    if (std::optional<ModularBasis> found = ModularBasis::of(model_.matrix, *system_))
      modular_.emplace(std::move(*found));
  }
  return modular_ ? &*modular_ : nullptr;
}

void DoubtWeigher::drop_ties(Witness witness, const Determined& determined,
                             std::vector<Violation>& violations) {
  const ModularBasis* const basis = violations.empty() ? nullptr : modular();
  if (basis == nullptr) return;
  const Index n = model_.columns();
  const ModularBasis::Residues found = is_primal(witness) ? basis->values(determined.independent)
                                                          : basis->duals(determined.independent);
  std::vector<bool> is_violated(n + model_.rows());
  for (const Violation& violation : violations) is_violated[violation.variable] = true;
  const ModularBasis::Residues prices =
      is_primal(witness) ? ModularBasis::Residues() : basis->prices(is_violated, found);
  std::erase_if(violations, [&](const Violation& violation) {
    const Index k = violation.variable;
    if (is_primal(witness)) return basis->is_congruent(found[k], violation.limit);
    if (k >= n) return found[k - n] == 0;
    return basis->is_congruent(prices[k],
                               witness == Witness::farkas ? 0 : determined.independent[k]);
  });
}

bool DoubtWeigher::objective_is_zero(const Determined& point) {
  const ModularBasis* const basis = modular();
  return basis != nullptr && basis->dot({model_.cost.data(), nullptr, model_.columns()},
                                        basis->values(point.independent)) == 0;
}

}  // namespace denselp
