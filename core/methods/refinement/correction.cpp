#include "core/methods/refinement/correction.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/matrix/gathering.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/methods/simplex/simplex.hpp"
#include "core/transform/equilibration.hpp"

namespace denselp {
namespace {

// What is further off than this, after magnifying, is brought this near.
constexpr long double kHorizon = 1e9;
constexpr long double kUnitOverSlack = 1e-2;

struct Sizes {
  void add(long double violation, long double slack) {
    worst = std::max(worst, violation);
    if (violation == 0 && slack > 0 && std::isfinite(slack)) slacks.push_back(slack);
  }
  long double typical_slack() {
    if (slacks.empty()) return worst > 0 ? worst : 1;
    const auto middle = slacks.begin() + std::ssize(slacks) / 2;
    std::nth_element(slacks.begin(), middle, slacks.end());
    return *middle;
  }

  long double worst = 0;
  std::vector<long double> slacks;
};

// What a unit of its movement would gain, at most.
long double gain_of(const Shifted& v) {
  return std::max({v.above != 0 ? -v.cost - v.toll : 0, v.below != 0 ? v.cost - v.toll : 0, 0.0L});
}

// The worse space is magnified until its worst violation is one. Its steps are bounded by the
// other's slacks, which must therefore stay inside the horizon.
std::array<long double, 2> units_of(const std::vector<Shifted>& variables) {
  std::array<Sizes, 2> sizes;
  for (const Shifted& variable : variables) {
    const auto& [below, above, cost, is_basic, toll] = variable;
    sizes[kPrimal].add(std::max({below, -above, 0.0L}), is_basic ? std::min(-below, above) : 0);
    sizes[kDual].add(gain_of(variable), below != above ? std::abs(cost) + toll : 0);
  }
  const std::array slacks{sizes[kPrimal].typical_slack(), sizes[kDual].typical_slack()};
  const Space worse =
      sizes[kPrimal].worst * slacks[kDual] > sizes[kDual].worst * slacks[kPrimal] ? kPrimal : kDual;
  std::array<long double, 2> units{};
  for (const Space space : {kPrimal, kDual}) {
    const long double worst = sizes[space].worst;
    units[space] =
        space == worse && worst > 0 ? worst : std::max(worst, kUnitOverSlack * slacks[space]);
  }
  return units;
}

// A column with one entry fits any scale of its row, and so must not choose it. In a tableau it is
// the other half of a split variable, whose one would keep a row of tiny entries from being seen.
ScaledMatrix equilibrated(const Matrix& matrix) {
  std::vector<Index> long_columns;
  std::vector<Triplet> singletons;
  const auto is_singleton = [&](Index j) { return matrix.storage().nonzeros(j) == 1; };
  const Matrix entries = at_hand(matrix, Every(), is_singleton);
  for (Index j = 0; j < matrix.columns(); ++j) {
    if (!is_singleton(j)) {
      long_columns.push_back(j);
      continue;
    }
    const Entries column = entries.storage().column(j);
    singletons.push_back({column.row(0), j, column.values[0]});
  }
  if (singletons.empty()) return equilibrate_all(matrix);
  const ScaledMatrix part =
      equilibrate_all(submatrix(matrix, indices_below(matrix.rows()), long_columns));
  ScaledMatrix scaled(matrix);
  scaled.row_scale = part.row_scale;
  for (Index c = 0; const Index j : long_columns) scaled.column_scale[j] = part.column_scale[c++];
  for (const auto [i, j, entry] : singletons)
    scaled.column_scale[j] =
        std::ldexp(1, std::clamp(-std::ilogb(entry * scaled.row_scale[i]), -900, 900));
  return scaled;
}

}  // namespace

RoundedTableau slack_tableau(const Matrix& matrix) {
  RoundedTableau tableau{matrix, std::vector<Index>(matrix.columns() + matrix.rows())};
  std::iota(tableau.variables.begin(), tableau.variables.end(), 0);
  return tableau;
}

Correction correct(const RoundedTableau& tableau, const std::vector<Shifted>& all_variables,
                   Basis basis, Monitor& monitor) {
  const Matrix& matrix = tableau.matrix;
  const Index n = matrix.columns();
  std::vector<Shifted> variables;
  for (const Index k : tableau.variables) variables.push_back(all_variables[k]);
  Program program{equilibrated(matrix)};
  const auto scale_of = [&](Index k) {
    return k < n ? 1 / program.matrix.column_scale[k] : program.matrix.row_scale[k - n];
  };
  for (Index k = 0; auto& [below, above, cost, is_basic, toll] : variables) {
    const double scale = scale_of(k++);
    below *= scale, above *= scale, cost /= scale, toll /= scale;
  }
  const std::array<long double, 2> units = units_of(variables);
  const auto seen = [&](long double x, Space space) {
    return static_cast<double>(std::isinf(x) ? x
                                             : std::clamp(x / units[space], -kHorizon, kHorizon));
  };
  // Where only values are wrong no ray can open, and a bound brought near would stop them falsely.
  const bool only_values_are_wrong = std::ranges::none_of(variables, gain_of);
  const auto bound_seen = [&](long double gap) {
    const double near = seen(gap, kPrimal);
    return only_values_are_wrong && std::abs(near) == kHorizon ? near * kInfinity : near;
  };
  Point start;
  for (const auto& [below, above, cost, is_basic, toll] : variables) {
    const std::array corner{seen(cost - toll, kDual), 0.0, seen(cost + toll, kDual)};
    if (std::isinf(below) && std::isinf(above) && corner[0] < corner[2]) {
      program.curves.append(kDual, corner);
    } else {
      program.curves.append_linear({bound_seen(below), bound_seen(above)},
                                   corner[below == 0 ? 2 : 0]);
    }
    start.roles.push_back(is_basic ? kBasic : kNonbasic);
    for (auto& coordinates : start.at) coordinates.push_back(0);
  }
  const Answer answer =
      solve_by_simplex(program, std::move(start),
                       {.uses_working_set = is_thin(program), .stops_at_any_ray = true}, monitor);
  if (was_stopped(answer.status)) throw Stopped{answer.status};

  Correction found{answer.status, std::move(basis), {}, answer.ray_space};
  if (!answer.ray.empty()) found.ray.resize(all_variables.size());
  for (Index k = 0; k < program.variables(); ++k) {
    const auto [lower, upper] = program.curves[k].domain(kPrimal);
    const double value = answer.point.at[kPrimal][k];
    // Bounds that are apart may round to one number, and the multiplier then tells the side.
    const bool at_upper = lower == upper
                              ? answer.point.at[kDual][k] > seen(variables[k].cost, kDual)
                              : upper - value < value - lower;
    status_in(found.basis, tableau.variables[k]) = answer.point.is_basic(k) ? BasisStatus::basic
                                                   : at_upper               ? BasisStatus::upper
                                                                            : BasisStatus::lower;
    if (!found.ray.empty())
      found.ray[tableau.variables[k]] =
          answer.ray[k] * (found.ray_space == kPrimal ? 1 / scale_of(k) : scale_of(k));
  }
  return found;
}

}  // namespace denselp
