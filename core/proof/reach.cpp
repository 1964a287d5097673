#include "core/proof/reach.hpp"

#include <algorithm>
#include <cmath>

#include "core/number/random_source.hpp"

namespace denselp {

std::vector<double> centres_of(const Balls& entries) {
  std::vector<double> centres(entries.size());
  for (Index k = 0; k < entries.size(); ++k) centres[k] = entries[k].high;
  return centres;
}

std::vector<Inexactness> inexactness_of(const Model& model, const Rounding& rounding,
                                        Witness witness, std::span<const double> entries,
                                        NumberKind at_best) {
  const Index n = model.columns();
  std::vector<Inexactness> lines = is_primal(witness)
                                       ? rounding.of_rows(entries.first(n), at_best)
                                       : rounding.of_columns(entries.subspan(n), at_best);
  lines.insert(is_primal(witness) ? lines.begin() : lines.end(), entries.size() - lines.size(), {});
  for (Index k = 0; k < std::ssize(lines); ++k) {
    if (witness == Witness::multipliers && k < n) lines[k].add(rounding.of_cost(k));
    if (witness != Witness::point) continue;
    const auto [lower, upper] = bounds_of(model, k);
    const double nearer = entries[k] - lower <= upper - entries[k] ? lower : upper;
    if (!has_short_mantissa(nearer) || std::abs(nearer) < 1)
      lines[k].add(rounding.of_bound(k, nearer));
  }
  return lines;
}

std::vector<double> radii_of(std::span<const Inexactness> lines, NumberKind from) {
  std::vector<double> radii;
  for (const Inexactness& line : lines)
    radii.push_back(line.kind >= from ? kUnitRoundoff * line.size : 0);
  return radii;
}

bool is_independent(const Basis& basis, Witness witness, Index variable) {
  return (status_in(basis, variable) == BasisStatus::basic) != is_primal(witness);
}

std::vector<double> response(const BasisSystem& system, Witness witness,
                             std::vector<double> independent) {
  if (is_primal(witness)) return centres_of(system.values(independent));
  const auto negate_columns = [&](std::vector<double>& entries) {
    for (std::size_t j = 0; j < system.basis().columns.size(); ++j) entries[j] = -entries[j];
  };
  negate_columns(independent);
  std::vector<double> entries = centres_of(system.prices(independent));
  negate_columns(entries);
  return entries;
}

std::vector<double> random_response(const BasisSystem& system, Witness witness,
                                    std::vector<double> radii, std::uint64_t seed) {
  RandomSource random(seed);
  bool moves = false;
  for (Index k = 0; k < std::ssize(radii); ++k) {
    if (!is_independent(system.basis(), witness, k)) radii[k] = 0;
    if (radii[k] == 0) continue;
    const double draw = random.uniform(-0.5, 0.5);
    radii[k] *= draw + std::copysign(0.7, draw);
    moves = true;
  }
  return moves ? response(system, witness, std::move(radii)) : radii;
}

std::vector<double> reach_of(const BasisSystem* system, Witness witness,
                             const std::vector<double>& radii) {
  std::vector<double> reach = radii;
  for (std::uint64_t probe = 0; probe < 2 && system != nullptr; ++probe) {
    const std::vector<double> moved = random_response(*system, witness, radii, probe);
    for (Index k = 0; k < std::ssize(reach); ++k) {
      if (!is_independent(system->basis(), witness, k))
        reach[k] = std::max(reach[k], radii[k] + std::abs(moved[k]));
    }
  }
  return reach;
}

}  // namespace denselp
