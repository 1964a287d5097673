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

class Refinement {
 public:
  Refinement(const ExactModel& model, const Matrix& approximate, Monitor& monitor)
      : model_(model), approximate_(approximate), monitor_(monitor), whole_(model.matrix) {}

  ExactSolution run(Basis basis) {
    for (std::vector<double> ray;;) {
      const double work = exact_basis_work(model_, basis);
      monitor_.afford(work);
      work_ += work;
      const ExactBasis exact(model_, whole_, std::move(basis), monitor_.checkpoint());
      ExactSolution solution = exact.solution();
      const std::vector<Shifted> variables = shifted(model_, solution);
      const auto wrong = std::ranges::count_if(variables, is_violated);
      if (wrong == 0) return solution;
      solution.status = Status::numerical_failure;
      basis = solution.basis.value();
      if (++rounds_ > kMaxRefinementRounds) return solution;
      if (!ray.empty()) {
        ExactSolution proof{.status = Status::infeasible, .basis = basis};
        const Blocked blocked = follow_ray(model_, exact, solution, std::exchange(ray, {}));
        proof.row_ray = blocked.farkas_vector;
        if (!proof.row_ray.empty()) return proof;
        if (blocked.next && !has_tried(*blocked.next)) {
          basis = *blocked.next;
          continue;
        }
      }
      if (!choose_precision(basis)) return solution;
      tried_.push_back(basis);
      monitor_.note(fmt::format("exactly, this basis is wrong in {} variables; refining{}", wrong,
                                precision_ > 0 ? fmt::format(" in {} bits", precision_) : ""));
      ray = correct_basis(basis, variables);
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
    // An improving ray that outlasts a long tableau is most likely the model's own.
    return precision_ <= kMaxPrecision && improving_rays_ < 2 &&
           (precision_ == 0 || operations <= kMaxOperations);
  }

  // Returns the prices' ray, by variable, where the simplex ended in one.
  std::vector<double> correct_basis(Basis& basis, const std::vector<Shifted>& variables) {
    if (precision_ > 0)
      monitor_.afford(long_products_work(operations_for_tableau(model_, basis), precision_));
    Correction correction =
        correct(precision_ > 0 ? long_tableau(model_, basis, precision_, monitor_.checkpoint())
                               : slack_tableau(approximate_),
                variables, basis, monitor_);
    basis = std::move(correction.basis);
    const bool improves = !correction.ray.empty() && correction.ray_space == kPrimal;
    improving_rays_ = improves ? improving_rays_ + 1 : 0;
    return improves ? std::vector<double>() : std::move(correction.ray);
  }

  const ExactModel& model_;
  const Matrix& approximate_;
  Monitor& monitor_;
  const WholeMatrix whole_;
  std::vector<Basis> tried_;
  double work_ = 0;  // on exact bases
  int rounds_ = 0;
  int improving_rays_ = 0;  // in a row
  int precision_ = 0;       // of the tableau; zero while the matrix itself serves
};

}  // namespace

ExactSolution refine(const ExactModel& model, const Matrix& approximate, Basis basis,
                     Monitor& monitor) {
  if (!monitor.log().is_running(SolveStage::Form::exact))
    monitor.begin_stage({.form = SolveStage::Form::exact});
  return Refinement(model, approximate, monitor).run(std::move(basis));
}

}  // namespace denselp
