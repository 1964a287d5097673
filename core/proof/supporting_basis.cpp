#include "core/proof/supporting_basis.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/gathering.hpp"
#include "core/matrix/products.hpp"
#include "core/matrix/transposing.hpp"
#include "core/verify/ray_enclosure.hpp"
#include "parallel/dense/pivot_choice.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kLeastSupportingPivot = 1e-9;
constexpr Index kMostEntriesBeyondTheMatrix = 20'000'000;

std::optional<Basis> supporting_basis(const Model& model, Witness witness,
                                      std::span<const double> given, double error) {
  const bool primal = is_primal(witness);
  const Range terms = own_entries(model, witness);
  const Index first_sum = primal ? model.columns() : 0;
  std::vector<double> room(given.size());
  for (Index t = 0; t < terms.size(); ++t) {
    const auto [lower, upper] = limits_of(model, nullptr, witness, terms.begin + t);
    const double size = std::abs(given[t]) + (witness == Witness::point ? 1 : 0);
    room[t] = std::max(0.0, std::min({given[t] - lower, upper - given[t], size}));
  }
  const auto product = primal ? times_with_magnitude(model.matrix, given)
                              : transposed_times_with_magnitude(model.matrix, given);
  const std::vector<double> reach = (primal ? times_with_magnitude(model.matrix, room)
                                            : transposed_times_with_magnitude(model.matrix, room))
                                        .magnitude;

  std::vector<Index> movable;
  for (Index t = 0; t < terms.size(); ++t) {
    if (room[t] > 0) movable.push_back(t);
  }
  std::vector<Index> tight;
  std::vector<BasisStatus> sides;
  for (Index s = 0; s < std::ssize(reach); ++s) {
    const auto [lower, upper] = limits_of(model, nullptr, witness, first_sum + s);
    const double sum = primal ? product.value[s] : -product.value[s];
    if (reach[s] == 0 || std::min(sum - lower, upper - sum) > error * product.magnitude[s])
      continue;
    tight.push_back(s);
    sides.push_back(sum - lower <= upper - sum ? BasisStatus::lower : BasisStatus::upper);
  }
  if (std::ssize(movable) * std::ssize(tight) >
      model.matrix.nonzeros() + kMostEntriesBeyondTheMatrix)
    return std::nullopt;
  parallel::DenseMatrix weighted =
      dense_copy(primal ? transposed(gathered(submatrix(model.matrix, tight, movable)))
                        : submatrix(model.matrix, movable, tight));
  for (Index s = 0; s < weighted.columns(); ++s) {
    for (Index t = 0; t < weighted.rows(); ++t)
      weighted(t, s) *= room[movable[t]] / reach[tight[s]];
  }

  Basis basis = slack_basis_of(model);
  for (const auto [t, s] : parallel::choose_pivots(std::move(weighted), kLeastSupportingPivot)) {
    basis.columns[primal ? movable[t] : tight[s]] = BasisStatus::basic;
    basis.rows[primal ? tight[s] : movable[t]] = sides[s];
  }
  return at_own_bounds(model, std::move(basis));
}

}  // namespace

std::optional<Supported> supported(const Model& model, Witness witness, std::vector<double> given,
                                   double error, const Factoriser& factoriser) {
  const Range terms = own_entries(model, witness);
  const double trace = error * parallel::largest_magnitude(terms.size(), given.data());
  for (Index t = 0; t < terms.size(); ++t) {
    const auto [lower, upper] = limits_of(model, nullptr, witness, terms.begin + t);
    if (witness != Witness::point && std::abs(given[t]) < trace) given[t] = 0;
    if (given[t] < lower + trace) given[t] = lower;
    if (given[t] > upper - trace) given[t] = upper;
  }
  const std::optional<Basis> basis = supporting_basis(model, witness, given, error);
  std::optional<BasisSystem> found =
      basis ? BasisSystem::of(model.matrix, *basis, factoriser) : std::nullopt;
  if (!found) return std::nullopt;
  const auto system = std::make_shared<const BasisSystem>(std::move(*found));

  Determined determined{std::vector<double>(model.columns() + model.rows())};
  std::ranges::copy(given, determined.independent.begin() + terms.begin);
  for (Index k = terms.end; k < std::ssize(determined.independent); ++k) {
    const BasisStatus status = status_in(system->basis(), k);
    if (witness == Witness::point && status != BasisStatus::basic)
      determined.independent[k] = bound_at(model, k, status);
  }
  determined.entries = is_primal(witness)
                           ? system->values(determined.independent)
                           : multipliers_of(model, system->prices(determined.independent), false);
  determined.violations = violations_of(model, nullptr, witness, determined.entries);
  return Supported{system, std::move(determined)};
}

}  // namespace denselp
