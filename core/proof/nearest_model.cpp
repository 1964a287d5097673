#include "core/proof/nearest_model.hpp"

#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/proof/spreading.hpp"
#include "core/transform/equilibration.hpp"

namespace denselp {
namespace {

std::vector<double> spread_bounds(const Model& model, const EnclosedBasis& basis,
                                  const Units& units) {
  if (basis.point.violations.empty()) return {};
  const BoundSizes measure(model, basis.system->basis(), units);
  std::vector<double> sizes(model.columns() + model.rows());
  for (Index k = 0; k < std::ssize(sizes); ++k) sizes[k] = measure.of(k);
  return spread_violations(model, *basis.system, Witness::point, basis.point.entries, sizes).moves;
}

// A basic column's multiplier stays zero, so its cost moves against it.
std::vector<double> spread_costs(const Model& model, const EnclosedBasis& basis,
                                 const Units& units) {
  if (basis.multipliers.violations.empty()) return {};
  const CostSizes measure(model, units);
  std::vector<double> sizes(model.columns() + model.rows());
  for (Index j = 0; j < model.columns(); ++j) sizes[j] = measure.of(j);
  std::vector<double> moves = spread_violations(model, *basis.system, Witness::multipliers,
                                                basis.multipliers.entries, sizes)
                                  .moves;
  for (double& move : moves) move = -move;
  return moves;
}

// The change is relative to typical bounds and costs, which poor units can misjudge.
template <class Enclose>
Enclosure first_with_a_grade(const Model& model, const EnclosedBasis& basis, Search search,
                             bool has_costs, const Enclose& enclose) {
  Enclosure plain = enclose(NearbyHints());
  if (plain.grade != Grade::none ||
      (search == Search::plain && plain.change > threshold::kChangeFromUnits))
    return plain;
  const Units even = even_units(model);
  if (Enclosure found = enclose({even}); found.grade != Grade::none) return found;
  if (search == Search::plain) return plain;
  for (const Units& units : {Units(), even}) {
    Enclosure found =
        enclose({units, spread_bounds(model, basis, units),
                 has_costs ? spread_costs(model, basis, units) : std::vector<double>()});
    if (found.grade != Grade::none) return found;
  }
  return plain;
}

}  // namespace

Units even_units(const Model& model) {
  const ScaledMatrix scaled = equilibrate_all(model.matrix);
  Units units;
  for (const double scale : scaled.column_scale) units.factors.push_back(1 / scale);
  units.factors.insert(units.factors.end(), scaled.row_scale.begin(), scaled.row_scale.end());
  return units;
}

std::vector<double> room_for_rounding(const Model& model, const EnclosedBasis& basis) {
  const Units own;
  const BoundSizes sizes(model, basis.system->basis(), own);
  std::vector<double> room = radii_of(
      inexactness_of(model, Rounding(model), Witness::point, centres_of(basis.point.entries)),
      NumberKind::computed);
  for (Index k = 0; k < std::ssize(room); ++k) {
    const double most = std::min(kRoundingsExcused * room[k], kChangeForRoom * sizes.of(k));
    room[k] = most > 0 ? std::ldexp(1, std::ilogb(most)) : 0;
  }
  return room;
}

Enclosure nearest_optimum(const Model& model, const EnclosedBasis& basis, Search search) {
  return first_with_a_grade(model, basis, search, true, [&](const NearbyHints& hints) {
    return enclose_optimum(model, basis, hints);
  });
}

Enclosure nearest_point(const Model& model, const EnclosedBasis& basis, const EnclosedRay& ray,
                        Search search) {
  return first_with_a_grade(model, basis, search, false, [&](const NearbyHints& hints) {
    return enclose_point(
        model, basis.system->basis(),
        hints.bound_moves.empty() ? basis.point.entries : moved_point(basis, hints.bound_moves),
        ray.line_changes, hints);
  });
}

std::optional<EnclosedRay> nearest_ray(const Model& model, const BasisSystem& system,
                                       Witness witness, const Balls& entries,
                                       const Doubts& doubts) {
  const Range own = own_entries(model, witness);
  const auto own_part = [&](const std::vector<double>& all) {
    return std::vector<double>(all.begin() + own.begin, all.begin() + own.end);
  };
  // A sum of nothing but traces misses its limit by all of its size.
  const std::vector<double> whole = own_part(centres_of(entries));
  std::vector<double> clean = whole;
  std::vector<double> low;
  for (Index k = own.begin; k < own.end; ++k) {
    low.push_back(entries[k].low);
    if (std::abs(entries[k].high) <= entries[k].radius + (doubts.blur.empty() ? 0 : doubts.blur[k]))
      clean[k - own.begin] = 0;
  }
  for (const std::vector<double>& ray : {clean, whole, without_traces(whole)}) {
    if (std::optional<EnclosedRay> found = enclose_nearby_ray(model, witness, ray, low))
      return found;
  }
  if (!doubts.open.empty()) return std::nullopt;
  std::vector<double> sizes = sizes_of_sums(model, witness, whole);
  sizes.insert(is_primal(witness) ? sizes.begin() : sizes.end(), own.size(), 0);
  const std::vector<double> spread =
      own_part(spread_violations(model, system, witness, entries, std::move(sizes)).entries);
  std::optional<EnclosedRay> found = enclose_nearby_ray(model, witness, spread);
  return found ? found : enclose_nearby_ray(model, witness, without_traces(spread));
}

}  // namespace denselp
