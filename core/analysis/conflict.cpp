#include "core/analysis/conflict.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "core/matrix/rearranging.hpp"
#include "core/model/rounding.hpp"
#include "core/verify/residuals.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

using Member = Conflict::Member;

// The deletion filter may spend this many flops, at about the cube of the subset's size a solve.
constexpr double kFilterFlops = 2e11;

// Some bounds of a model as a model of their own, with the solver's answer to it.
struct Subset {
  Subset(const Model& whole, std::vector<Member> chosen) : members(std::move(chosen)) {
    const Index n = whole.columns();
    std::vector<bool> used(n + whole.rows());
    for (const Member& member : members) used[member.variable] = true;
    for (Index j = 0; j < n; ++j) {
      whole.matrix.storage().column(j).for_nonzeros(
          [&](Index i, double /*entry*/) { used[j] = used[j] || used[n + i]; });
    }
    std::vector<Index> columns;
    std::vector<Index> rows;
    for (Index k = 0; k < std::ssize(used); ++k) {
      if (!used[k]) continue;
      variables.push_back(k);
      k < n ? columns.push_back(k) : rows.push_back(k - n);
    }
    model = Model(submatrix(whole.matrix, rows, columns));
    model.name = whole.name;
    std::ranges::fill(model.column_lower, -kInfinity);
    for (const Index k : variables)
      (k < n ? model.column_names : model.row_names).push_back(name_of(whole, k));
    for (const Member& member : members)
      set_side(member, bound_at(whole, member.variable, member.side));
  }

  Index place_of(const Member& member) const {
    return std::ranges::lower_bound(variables, member.variable) - variables.begin();
  }
  void set_side(const Member& member, double bound) {
    Interval bounds = bounds_of(model, place_of(member));
    (member.side == BasisStatus::lower ? bounds.lower : bounds.upper) = bound;
    set_bounds(model, place_of(member), bounds);
  }
  // With no costs and no presolve, the dual simplex's proof is one row of its tableau.
  bool is_infeasible(const std::optional<Basis>& start = std::nullopt) {
    answer = solve(model, {.method = Method::dual, .basis = start, .presolve = false});
    return answer.status == Status::infeasible;
  }

  std::vector<Member> members;
  std::vector<Index> variables;  // the whole model's number for each of this one's
  Model model;
  Result answer;
};

// The bounds that the ray points at, the lightest first, without those lighter than `least`.
std::vector<Member> support_of(const Model& model, std::span<const double> ray, double least) {
  const Index n = model.columns();
  const DualBound<double> dual = dual_bound(model, std::vector<double>(n), ray);
  std::vector<double> weights(n + model.rows());
  for (Index j = 0; j < n; ++j) {
    weights[j] = dual.sizes[j] > 0 ? std::abs(dual.multipliers[j]) / dual.sizes[j] : 0;
  }
  const double largest = parallel::largest_magnitude(std::ssize(ray), ray.data());
  for (Index i = 0; i < model.rows(); ++i) weights[n + i] = std::abs(ray[i]) / largest;
  std::vector<Member> members;
  for (Index k = 0; k < std::ssize(weights); ++k) {
    const bool lower = dual.multipliers[k] > 0;
    if (weights[k] > least &&
        std::isfinite(lower ? bounds_of(model, k).lower : bounds_of(model, k).upper)) {
      members.push_back({k, lower ? BasisStatus::lower : BasisStatus::upper, dual.multipliers[k]});
    }
  }
  std::ranges::stable_sort(members, {},
                           [&](const Member& member) { return weights[member.variable]; });
  return members;
}

// The smallest subset that the ray shows to be infeasible. `variables` number the model's in the
// whole.
std::optional<Subset> subset_under(const Model& whole, const Model& model,
                                   std::span<const Index> variables, std::span<const double> ray) {
  for (const double least : {1e-11, 0.0}) {
    std::vector<Member> members = support_of(model, ray, least);
    for (Member& member : members)
      member.variable = variables.empty() ? member.variable : variables[member.variable];
    if (Subset subset(whole, std::move(members)); subset.is_infeasible()) return subset;
  }
  return std::nullopt;
}

Subset shrunk(const Model& whole, Subset subset) {
  for (;;) {
    std::optional<Subset> smaller =
        subset_under(whole, subset.model, subset.variables, subset.answer.row_ray);
    if (!smaller || smaller->members.size() > subset.members.size()) return subset;
    if (smaller->members.size() == subset.members.size()) return std::move(*smaller);
    subset = std::move(*smaller);
  }
}

Conflict conflict_of(const Model& whole, Subset subset) {
  const std::vector<double> multipliers =
      dual_bound(subset.model, subset.model.cost, subset.answer.row_ray).multipliers;
  for (Member& member : subset.members) member.multiplier = multipliers[subset.place_of(member)];
  std::ranges::sort(subset.members, {}, [&](const Member& m) {
    return std::pair(m.variable < whole.columns(), m.variable);
  });
  return {std::move(subset.members), false, std::move(subset.model), std::move(subset.answer)};
}

// Returns whether every trial had an answer.
bool filter(const Model& whole, Subset subset, std::optional<Conflict>& smallest) {
  bool decided = true;
  std::set<Index> needed;  // what a subset needs, each part of it does too
  for (double flops = 0; flops < kFilterFlops;) {
    const auto member = std::ranges::find_if(
        subset.members, [&](const Member& m) { return !needed.contains(m.variable); });
    if (member == subset.members.end()) break;
    flops += std::pow(subset.members.size(), 3);
    parallel::AmbientCheckpoint::poll();
    Subset trial = subset;
    trial.set_side(*member, member->side == BasisStatus::lower ? -kInfinity : kInfinity);
    if (trial.is_infeasible(subset.answer.basis)) {
      trial.members.erase(trial.members.begin() + (member - subset.members.begin()));
      subset = shrunk(whole, std::move(trial));
      smallest = conflict_of(whole, subset);
    } else {
      needed.insert(member->variable);
      decided = decided && trial.answer.status == Status::optimal;
    }
  }
  return decided;
}

}  // namespace

void find_conflict(const Model& given, const Solution& infeasible,
                   std::optional<Conflict>& smallest) {
  const std::optional<Uncrossed> mended = uncrossed(given);
  const Model& model = mended ? mended->model : given;
  if (const Index k = first_crossed(model); k >= 0) {
    Subset both(model, {{k, BasisStatus::lower, 1}, {k, BasisStatus::upper, -1}});
    both.is_infeasible();
    smallest = {both.members, true, std::move(both.model), std::move(both.answer)};
    return;
  }
  std::optional<Subset> first = subset_under(model, model, {}, infeasible.row_ray);
  if (!first)
    throw std::runtime_error(
        "the model is infeasible by too little to isolate the cause in double precision");
  smallest = conflict_of(model, *first);
  Subset subset = shrunk(model, std::move(*first));
  smallest = conflict_of(model, subset);
  const bool irreducible = filter(model, std::move(subset), smallest);
  smallest.value().irreducible = irreducible;
}

}  // namespace denselp
