#include "core/methods/exact/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/methods/exact/exact_basis.hpp"
#include "core/methods/exact/exact_ray.hpp"
#include "core/methods/exact/exact_work.hpp"
#include "core/methods/exact/long_tableau.hpp"
#include "core/methods/refinement/correction.hpp"
#include "core/model/properties.hpp"

namespace denselp {
namespace {

constexpr int kMaxRefinementRounds = 200;
constexpr int kFirstPrecision = 127;  // bits; MPFR is fastest in two words
constexpr int kMaxPrecision = 1100;
constexpr double kOperationsTakenAtOnce = 3e6;
constexpr double kMaxOperations = 1e9;

long double to_long_double(const Rational& x) {
  if (is_infinite(x)) return to_double(x);
  long above = 0;
  long below = 0;
  const long double ratio =
      static_cast<long double>(mpz_get_d_2exp(&above, x.numerator().get_mpz_t())) /
      mpz_get_d_2exp(&below, x.denominator().get_mpz_t());
  return std::ldexp(ratio, static_cast<int>(std::clamp(above - below, -8000L, 8000L)));
}

// Without reducing the difference to lowest terms, unless the doubles cancel.
long double difference(const Rational& a, const Rational& b) {
  const long double first = to_long_double(a);
  const long double rough = first - to_long_double(b);
  return std::abs(rough) >= std::abs(first) / 4 ? rough : to_long_double(a - b);
}

std::vector<Shifted> shifted(const ExactModel& model, const ExactSolution& solution) {
  const Index n = model.columns();
  std::vector<Shifted> variables;
  for (Index k = 0; k < n + model.rows(); ++k) {
    const Rational& value = k < n ? solution.values[k] : solution.activities[k - n];
    const Rational& multiplier = k < n ? solution.reduced_costs[k] : solution.duals[k - n];
    const auto [lower, upper] = bounds_of(model, k);
    variables.push_back({difference(lower, value), difference(upper, value),
                         to_long_double(multiplier) * minimising_sign(model),
                         status_in(*solution.basis, k) == BasisStatus::basic});
  }
  return variables;
}

bool is_violated(const Shifted& v) {
  return v.below > 0 || v.above < 0 || (v.cost < 0 && v.above != 0) || (v.cost > 0 && v.below != 0);
}

// A true ray ends the refinement, but proves nothing without a feasible point.
ExactSolution with_ray(ExactSolution solution, const std::vector<Shifted>& variables,
                       std::vector<Rational> ray) {
  if (std::ranges::any_of(variables, [](const Shifted& v) { return v.below > 0 || v.above < 0; }))
    return solution;
  solution.status = Status::unbounded;
  solution.duals = solution.reduced_costs = {};
  solution.column_ray = std::move(ray);
  return solution;
}

class Refinement {
 public:
  Refinement(const ExactModel& model, const Matrix& approximate, Monitor& monitor)
      : model_(model), approximate_(approximate), monitor_(monitor), whole_(model.matrix) {}

  ExactSolution run(Basis basis) {
    for (Correction last{};;) {
      const ExactBasis exact(model_, whole_, basis, monitor_.checkpoint());
      const double work = exact_basis_work(model_, basis, exact.factor_entries());
      monitor_.afford(work);
      work_ += work;
      ExactSolution solution = exact.solution();
      const std::vector<Shifted> variables = shifted(model_, solution);
      const auto wrong = std::ranges::count_if(variables, is_violated);
      if (wrong == 0) return solution;
      solution.status = Status::numerical_failure;
      basis = solution.basis.value();
      if (++rounds_ > kMaxRefinementRounds) return solution;
      if (!last.ray.empty()) {
        const bool improves = last.ray_space == kPrimal;
        Followed followed = (improves ? follow_values : follow_prices)(model_, exact, solution,
                                                                       std::exchange(last.ray, {}));
        if (!followed.ray.empty() && improves)
          return with_ray(std::move(solution), variables, std::move(followed.ray));
        if (!followed.ray.empty())
          return {.status = Status::infeasible, .basis = basis, .row_ray = std::move(followed.ray)};
        if (followed.next && !has_tried(*followed.next)) {
          basis = *followed.next;
          continue;
        }
      }
      if (!choose_precision(basis)) return solution;
      tried_.push_back(basis);
      monitor_.note(fmt::format("exactly, this basis is wrong in {} variables; refining{}", wrong,
                                precision_ > 0 ? fmt::format(" in {} bits", precision_) : ""));
      last = correction_of(basis, variables);
      basis = last.basis;
    }
  }

 private:
  bool has_tried(const Basis& basis) const {
    return std::ranges::any_of(tried_, [&](const Basis& other) { return is_same(other, basis); });
  }

  // False once more precision is unlikely to help, or too dear.
  bool choose_precision(const Basis& basis) {
    const double operations = operations_for_tableau(model_, basis);
    // Each round crosses nine digits. A tableau crosses more, but a sparse kernel's fills in.
    const auto kernel = static_cast<double>(std::ranges::count(basis.columns, BasisStatus::basic));
    const double filled = std::max(operations, kernel * kernel * kernel / 3);
    const bool has_cost_a_tableau =
        tried_.size() >= 3 && work_ >= long_products_work(filled, kFirstPrecision) / 4;
    const bool is_stuck = has_tried(basis) || (precision_ == 0 && has_cost_a_tableau);
    if (is_stuck || (precision_ == 0 && operations <= kOperationsTakenAtOnce))
      precision_ = std::max(kFirstPrecision, 2 * precision_ + 1);
    return precision_ <= kMaxPrecision && (precision_ == 0 || operations <= kMaxOperations);
  }

  Correction correction_of(const Basis& basis, const std::vector<Shifted>& variables) {
    if (precision_ > 0)
      monitor_.afford(long_products_work(operations_for_tableau(model_, basis), precision_));
    return correct(precision_ > 0 ? long_tableau(model_, basis, precision_, monitor_.checkpoint())
                                  : slack_tableau(approximate_),
                   variables, basis, monitor_);
  }

  const ExactModel& model_;
  const Matrix& approximate_;
  Monitor& monitor_;
  const WholeMatrix whole_;
  std::vector<Basis> tried_;
  double work_ = 0;  // on exact bases
  int rounds_ = 0;
  int precision_ = 0;  // of the tableau; zero while the matrix itself serves
};

}  // namespace

ExactSolution refine(const ExactModel& model, const Matrix& approximate, Basis basis,
                     Monitor& monitor) {
  if (!monitor.log().is_running(SolveStage::Form::exact))
    monitor.begin_stage({.form = SolveStage::Form::exact});
  return Refinement(model, approximate, monitor).run(std::move(basis));
}

}  // namespace denselp
