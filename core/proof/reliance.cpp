#include "core/proof/reliance.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"

namespace denselp {
namespace {

// The sides of dependent lines agree only because they are sums, such as A x or A'y. A sum keeps
// the rounding of its terms, however far they cancel.
constexpr double kCancellationInASide = 64;

double sensitivity_of(const Model& model, const Rounding& rounding, const Witnesses& vertex,
                      std::span<const Inexactness> lines, NumberKind from) {
  double sum = 0;
  for (Index k = 0; k < std::ssize(lines); ++k) {
    if (lines[k].kind >= from) sum += std::abs(vertex.multipliers[k]) * lines[k].size;
    if (k >= model.columns() || vertex.values[k] == 0) continue;
    if (const Inexactness cost = rounding.of_cost(k); cost.kind >= from)
      sum += std::abs(vertex.values[k]) * cost.size;
  }
  return kUnitRoundoff * sum;
}

// The median of the bounds at which rows sit, or zero.
double typical_row_bound(const Model& model, const Rounding& rounding, const Witnesses& vertex) {
  std::vector<double> sizes;
  for (Index k = model.columns(); k < std::ssize(vertex.values); ++k) {
    const double value = vertex.values[k];
    if (status_in(vertex.basis, k) != BasisStatus::basic && value != 0)
      sizes.push_back(std::max(std::abs(value), rounding.of_bound(k, value).size));
  }
  if (sizes.empty()) return 0;
  const auto middle = sizes.begin() + std::ssize(sizes) / 2;
  std::nth_element(sizes.begin(), middle, sizes.end());
  return *middle;
}

bool has_wild_point(const Model& model, const Rounding& rounding, const Witnesses& vertex,
                    std::span<const Inexactness> lines) {
  const Units own;
  const BoundSizes sizes(model, vertex.basis, own);
  const double typical = typical_row_bound(model, rounding, vertex);
  for (Index k = model.columns(); k < std::ssize(lines); ++k) {
    const double size = std::max(typical > 0 ? typical : sizes.of(k), std::abs(vertex.values[k]));
    if (size > 0 && !(kUnitRoundoff * lines[k].size <= threshold::kWildRounding * size))
      return true;
  }
  return false;
}

bool has_wild_duals(const Model& model, const Rounding& rounding, const Witnesses& vertex) {
  const Units own;
  const CostSizes sizes(model, own);
  const std::vector<Inexactness> lines =
      inexactness_of(model, rounding, Witness::farkas, vertex.multipliers, NumberKind::computed);
  for (Index j = 0; j < model.columns(); ++j) {
    const double wild = kUnitRoundoff * lines[j].size / threshold::kWildRounding;
    if (!(wild <= std::max(sizes.own(j), std::abs(vertex.multipliers[j])) || wild <= sizes.of(j)))
      return true;
  }
  return false;
}

// One step of the power method on |inverse(B)| rad(B), whose spectral radius is one where rounding
// can make B singular (Rump, "Ill-conditioned matrices are componentwise near to singularity",
// 1999). It starts from a random response, which leans towards any null vector.
double growth_of_rounding(const Model& model, const Rounding& rounding, const Witnesses& vertex,
                          NumberKind from) {
  const auto radii_at = [&](const std::vector<double>& entries) {
    std::vector<double> radii =
        radii_of(inexactness_of(model, rounding, Witness::direction, entries), from);
    for (Index k = 0; k < std::ssize(radii); ++k) {
      if (status_in(vertex.basis, k) == BasisStatus::basic) radii[k] = 0;
    }
    return radii;
  };
  const auto length = [&](const std::vector<double>& radii) {
    double sum = 0;
    for (const double radius : radii) sum += radius;
    return sum;
  };
  // A basic column counts even where its value is zero.
  std::vector<double> start = vertex.values;
  for (Index j = 0; j < model.columns(); ++j) {
    if (start[j] == 0 && status_in(vertex.basis, j) == BasisStatus::basic) start[j] = 1;
  }
  const std::vector<double> first = radii_at(start);
  if (vertex.system == nullptr || length(first) == 0) return length(first) > 0 ? kInfinity : 0;
  const std::vector<double> second =
      radii_at(random_response(*vertex.system, Witness::direction, first, 0));
  double growth = 0;
  for (std::uint64_t probe = 1; probe <= 2 && length(second) > 0; ++probe) {
    growth += length(radii_at(random_response(*vertex.system, Witness::direction, second, probe))) /
              length(second) / 2;
  }
  return growth;
}

// Whose rounding can make the basis singular.
NumberKind singular_but_for(const Model& model, const Rounding& rounding, const Witnesses& vertex) {
  const double of_all = growth_of_rounding(model, rounding, vertex, NumberKind::decimal);
  if (of_all < threshold::kGrowthOfASingularBasis) return NumberKind::exact;
  const double of_computed = growth_of_rounding(model, rounding, vertex, NumberKind::computed);
  const bool is_computed = !(of_computed < threshold::kGrowthOfASingularBasis) ||
                           (of_computed > 0 && is_shared_with_computed(of_all, of_computed));
  return is_computed ? NumberKind::computed : NumberKind::decimal;
}

// Whether the ray leaves every sum at zero, so that its amount is that of its own lines' sides.
bool is_dependence(const Model& model, Witness witness, std::span<const double> entries) {
  const Range own = own_entries(model, witness);
  const std::vector<double> sizes =
      sizes_of_sums(model, witness, entries.subspan(own.begin, own.size()));
  const Index first_sum = is_primal(witness) ? model.columns() : 0;
  for (Index s = 0; s < std::ssize(sizes); ++s) {
    if (std::abs(entries[first_sum + s]) > kRoundingsExcused * kUnitRoundoff * sizes[s])
      return false;
  }
  return true;
}

}  // namespace

bool could_change_first_digit(double sensitivity, double objective) {
  return !(sensitivity <= threshold::kShareOfAFirstDigit * std::abs(objective));
}

double sensitivity_to_computed(const Model& model, const Rounding& rounding,
                               const Witnesses& vertex) {
  return sensitivity_of(model, rounding, vertex,
                        inexactness_of(model, rounding, Witness::point, vertex.values),
                        NumberKind::computed);
}

Reliance reliance_of(const Model& model, const Rounding& rounding, const Witnesses& vertex) {
  const std::vector<Inexactness> lines =
      inexactness_of(model, rounding, Witness::point, vertex.values, NumberKind::computed);
  Reliance found{.sensitivity =
                     sensitivity_of(model, rounding, vertex, lines, NumberKind::decimal)};
  const bool may_be_singular = vertex.system == nullptr ||
                               vertex.system->condition() >= threshold::kIllConditioned ||
                               std::ranges::any_of(lines, &Inexactness::has_residue);
  const bool is_sensitive = could_change_first_digit(found.sensitivity, vertex.objective);
  if (!may_be_singular && !is_sensitive) return found;
  if (!has_wild_point(model, rounding, vertex, lines) && !has_wild_duals(model, rounding, vertex)) {
    if (may_be_singular && is_sensitive) found.rests_on = singular_but_for(model, rounding, vertex);
    return found;
  }
  if (could_change_first_digit(sensitivity_to_computed(model, rounding, vertex), vertex.objective))
    return {NumberKind::computed, found.sensitivity};
  if (is_sensitive) found.rests_on = NumberKind::decimal;
  if (may_be_singular)
    found.rests_on = std::max(found.rests_on, singular_but_for(model, rounding, vertex));
  return found;
}

NumberKind ray_rests_on(const Model& model, const Rounding& rounding, Witness witness,
                        std::span<const double> entries, double amount,
                        const std::function<std::vector<double>()>& partner) {
  const Index n = model.columns();
  const std::vector<Inexactness> lines = inexactness_of(model, rounding, witness, entries);
  std::optional<std::vector<double>> other;
  double computed = 0;  // the length of the vector of all roundings
  double inexact = 0;
  double of_sides = 0;  // that of the computed bounds and costs
  Index inexact_terms = 0;
  const auto add = [&](const Inexactness& number, double factor) {
    if (number.size == 0 || factor == 0) return;
    ++inexact_terms;
    inexact = std::hypot(inexact, number.size * factor);
    computed = std::hypot(computed, number.size_if_computed() * factor);
  };
  const auto add_side = [&](const Inexactness& number, double factor) {
    add(number, factor);
    of_sides = std::hypot(of_sides, number.size_if_computed() * factor);
  };
  for (Index k = 0; k < std::ssize(entries); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    const double bound = entries[k] > 0 ? lower : upper;
    const bool counts_bound = witness == Witness::farkas && entries[k] != 0 && std::isfinite(bound);
    if (counts_bound) add_side(rounding.of_bound(k, bound), entries[k]);
    if (witness == Witness::direction && k < n && entries[k] != 0)
      add_side(rounding.of_cost(k), entries[k]);
    if (lines[k].size == 0) continue;
    if (std::abs(entries[k]) > kRoundingsExcused * kUnitRoundoff * lines[k].size) {
      if (counts_bound) add(lines[k], bound);
      continue;
    }
    if (!other) other = partner();
    add(lines[k], !other->empty()      ? (*other)[k]
                  : is_primal(witness) ? 0
                                       : std::clamp(0.0, lower, upper));
  }
  // Half of what is excused, so that the point which the ray would deny is then accepted.
  const double least = amount / (kRoundingsExcused / 2 * kUnitRoundoff);
  // One inexact number among exact ones is likelier a margin that is meant.
  if (inexact_terms > 1 && of_sides > 0 && least <= kCancellationInASide * of_sides &&
      is_dependence(model, witness, entries))
    return NumberKind::computed;
  if (inexact == 0 || least > inexact) return NumberKind::exact;
  return computed > 0 && (least <= computed || is_shared_with_computed(inexact, computed))
             ? NumberKind::computed
             : NumberKind::decimal;
}

}  // namespace denselp
