#include "core/quadratic/exact_active_set.hpp"

#include "core/matrix/exact_products.hpp"
#include "core/methods/exact/exact_basis.hpp"
#include "core/methods/exact/exact_work.hpp"
#include "core/quadratic/active_set_correction.hpp"

namespace denselp {
namespace {

constexpr int kCorrectionsInDoubles = 6;
constexpr Index kPivotsPerVariable = 50;

const Rational& entry_of(const ExactSolution& solution, Index variable) {
  const Index columns = std::ssize(solution.values);
  return variable < columns ? solution.values[variable] : solution.activities[variable - columns];
}

// One active set, solved.
class ExactPoint {
 public:
  ExactPoint(const KktSystem<Rational>& system, const WholeMatrix& whole, const Basis& active,
             Monitor& monitor)
      : system_(system),
        active_(active),
        program_(system.program_at(active)),
        basis_(program_, whole, system.basis_at(active), monitor.checkpoint()),
        solution_(basis_.solution()) {
    monitor.afford(exact_basis_work(program_, solution_.basis.value(), basis_.factor_entries()));
  }

  bool is_singular() const { return basis_.was_repaired(); }
  const ExactSolution& solution() const { return solution_; }

  // The variables whose own columns the repair has kept are a regular set.
  Basis repaired() const {
    Basis active = active_;
    for (Index k = 0; k < system_.variables(); ++k) {
      if (solution_.basis.value().columns[k] != BasisStatus::basic &&
          system_.dependent_of(active_, k) == k)
        status_in(active, k) =
            k < system_.model().columns() ? BasisStatus::lower : BasisStatus::basic;
    }
    return active;
  }

  Index first_violator() const {
    for (Index k = 0; k < system_.variables(); ++k) {
      if (limits_of(k).distance_to(dependent(k)) != 0) return k;
    }
    return -1;
  }

  std::vector<Shifted> shifted() const {
    std::vector<Shifted> variables;
    for (Index k = 0; k < system_.variables(); ++k) {
      const auto [lower, upper] = bounds_of(system_.model(), k);
      const Rational& value = entry_of(solution_, system_.value_of(k));
      variables.push_back(
          {to_double(lower - value), to_double(upper - value),
           system_.sign_of(k) * to_double(solution_.values[system_.multiplier_of(k)]),
           is_basic(k)});
    }
    return variables;
  }

  // None where nothing can mend that violator.
  std::optional<Basis> pivoted(Index k) const {
    Basis next = active_;
    const auto change_role = [&](Index j, bool falls) {
      status_in(next, j) = !is_basic(j) ? BasisStatus::basic
                           : falls      ? BasisStatus::lower
                                        : BasisStatus::upper;
    };
    const bool is_low = dependent(k) < limits_of(k).lower;
    // The way of its independent coordinate that would raise a low one, were it curved.
    const double way = (is_low ? 1 : -1) * system_.sign_of(k);
    const ExactSolution rates = response_to(k, way);
    change_role(k, is_low);
    if (entry_of(rates, system_.dependent_of(active_, k)) != 0) return next;
    for (Index j = 0; j < system_.variables(); ++j) {
      const int rate = entry_of(rates, system_.dependent_of(active_, j)).sign();
      if (rate == 0 || is_infinite(rate < 0 ? limits_of(j).lower : limits_of(j).upper)) continue;
      if (j > k && entry_of(response_to(j, 1), system_.dependent_of(active_, j)) != 0)
        next = active_;
      change_role(j, rate < 0);
      return next;
    }
    const BasisStatus far = way > 0 ? BasisStatus::upper : BasisStatus::lower;
    if (is_basic(k) || is_infinite(bound_at(system_.model(), k, far))) return std::nullopt;
    status_in(next, k) = far;
    return next;
  }

 private:
  bool is_basic(Index k) const { return status_in(active_, k) == BasisStatus::basic; }
  const Rational& dependent(Index k) const {
    return entry_of(solution_, system_.dependent_of(active_, k));
  }
  BasicInterval<Rational> limits_of(Index k) const {
    return bounds_of(program_, system_.dependent_of(active_, k));
  }

  ExactSolution response_to(Index k, double move) const {
    std::vector<Rational> moves(program_.columns() + program_.rows());
    moves[is_basic(k) ? system_.multiplier_of(k) : system_.value_of(k)] = move;
    ExactSolution rates{.values = basis_.values_from(std::move(moves))};
    rates.activities = times_with_magnitude(program_.matrix, rates.values).value;
    return rates;
  }

  const KktSystem<Rational>& system_;
  Basis active_;
  ExactModel program_;
  ExactBasis basis_;
  ExactSolution solution_;
};

}  // namespace

std::optional<ExactOptimum> find_exact_optimum(const KktSystem<Rational>& system, Basis active,
                                               const KktProgram& program, Monitor& monitor) {
  const WholeMatrix whole(system.matrix());
  int corrections = 0;
  for (Index step = 0; step < kPivotsPerVariable * (system.variables() + 1); ++step) {
    active = at_own_bounds(system.model(), std::move(active));
    const ExactPoint point(system, whole, active, monitor);
    if (point.is_singular()) {
      active = point.repaired();
      continue;
    }
    const Index violator = point.first_violator();
    if (violator < 0) return ExactOptimum{std::move(active), point.solution()};
    std::optional<Basis> next;
    if (corrections++ < kCorrectionsInDoubles) next = corrected(program, point.shifted(), monitor);
    if (!next || is_same(at_own_bounds(system.model(), *next), active)) {
      corrections = kCorrectionsInDoubles;
      monitor.count(Method::q_simplex);
      next = point.pivoted(violator);
    }
    if (!next) break;
    active = std::move(*next);
  }
  return std::nullopt;
}

}  // namespace denselp
