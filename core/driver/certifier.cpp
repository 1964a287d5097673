#include "core/driver/certifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/driver/core_factor.hpp"
#include "core/driver/widening.hpp"
#include "core/exact/basis_audit.hpp"
#include "core/exact/solve_exactly.hpp"
#include "core/model/rearranging.hpp"
#include "core/simplex/correction.hpp"
#include "core/transform/formulation.hpp"
#include "core/verify/nearby.hpp"
#include "parallel/threads.hpp"

namespace denselp {
namespace {

constexpr int kMostCorrections = 4;
// An exact zero's ball leaves less than this. A greater change may be a violation that matters.
constexpr double kChangeOfAZero = 1e-20;
// How long exact arithmetic may be thought to take, in nominal seconds.
constexpr double kCheapExactWork = 0.005;
constexpr double kExactWorkOnSuspicion = 0.25;
constexpr double kExactWorkWorthThreads = 0.02;
constexpr double kAffordableExactWork = 10;
constexpr double kChangeBeyondRounding = 1e-11;

bool is_same(const Basis& a, const Basis& b) { return a.columns == b.columns && a.rows == b.rows; }

Certified certified_by(const Enclosure& enclosure) {
  return {enclosure.solution,
          {.proved = true,
           .grade = enclosure.grade,
           .optimum_lower = enclosure.optimum.lower,
           .optimum_upper = enclosure.optimum.upper,
           .change = enclosure.change}};
}

// Once its row is made whole. The sample of columns gives the range of the exponents.
double words_of_an_entry(const Model& model) {
  const Index stride = model.columns() / 32 + 1;
  double widest = 1;
  for (Index j = 0; j < model.columns(); j += stride) {
    Interval sizes{kInfinity, 0};
    model.matrix.storage().column(j).for_nonzeros([&](Index /*row*/, double entry) {
      sizes = {std::min(sizes.lower, std::abs(entry)), std::max(sizes.upper, std::abs(entry))};
    });
    if (sizes.upper > 0)
      widest = std::max(widest, (std::log2(sizes.upper) - std::log2(sizes.lower)) / 64);
  }
  return widest;
}

// Each of the kernel's digits takes a product with its inverse. The digits grow with its core, and
// every entry and every fraction in lowest terms then pays for them.
double exact_work(const Model& model, const std::optional<Basis>& basis) {
  auto kernel = static_cast<double>(std::min(model.rows(), model.columns()));
  double core = kernel;
  if (basis) {
    kernel = 0;
    for (Index j = 0; j < model.columns(); ++j) {
      if (basis->columns[j] == BasisStatus::basic && model.matrix.storage().column(j).size > 1)
        ++kernel;
    }
    core = static_cast<double>(peel(model.matrix, *basis).core_columns.size());
  }
  const double length = words_of_an_entry(model);
  const double words = length * core + 10;
  const auto variables = static_cast<double>(model.rows() + model.columns());
  return 1e-9 * (kernel * kernel * (kernel / 10 + 6 * words * length) +
                 static_cast<double>(model.matrix.nonzeros()) * (400 + 3 * words * length) +
                 variables * (1000 + 4 * words * words));
}

// How much the optimum moves as each entry changes by its own size.
double sensitivity(const Model& model, const Solution& optimum) {
  const std::vector<double> sizes = times_with_magnitude(model.matrix, optimum.values).magnitude;
  double sum = 0;
  for (Index i = 0; i < model.rows(); ++i) sum += std::abs(optimum.duals[i]) * sizes[i];
  return sum;
}

// Whether the data's last digits leave its first nine alone.
bool is_stable(const Model& model, const Solution& solution) {
  if (solution.status != Status::optimal) return true;
  double terms = 0;
  for (Index j = 0; j < model.columns(); ++j) terms += std::abs(model.cost[j] * solution.values[j]);
  return kLargestChange * sensitivity(model, solution) <= 1e-9 * terms;
}

// Rows that were dependent until they were rounded can cut off the optimum, or every point. The
// exact answer then hangs on the data's last digits, as the nearby one does not.
bool is_made_by_rounding(const Model& model, const Solution& exact, const Solution& nearby) {
  if (exact.status != nearby.status) return true;
  if (exact.status != Status::optimal || !is_stable(model, nearby)) return false;
  const double loss = minimising_sign(model) * (exact.objective.value() - nearby.objective.value());
  return loss > 1e-9 * std::abs(nearby.objective.value()) &&
         loss < kLargestChange * sensitivity(model, exact);
}

}  // namespace

std::optional<Certified> Certifier::certify(Solution claim) {
  has_refuted_ = false;
  std::optional<Certified> nearby;
  double most_work = kCheapExactWork;  // to confirm it
  std::optional<Solution> off_by_rounding;
  for (int corrections = 0; claim.status <= Status::unbounded; ++corrections) {
    const Stopwatch stopwatch;
    Enclosure enclosure = enclose(model_, claim, simplex_factoriser(monitor_.checkpoint()));
    seconds_enclosing_ += stopwatch.seconds();
    if (enclosure.grade == Grade::enclosed && !enclosure.is_blurred) return certified_by(enclosure);
    const bool is_nearby = enclosure.grade != Grade::none;
    if (is_nearby) {
      nearby = certified_by(enclosure);
      const bool is_suspect =
          enclosure.is_violated || enclosure.fades || enclosure.change > kChangeOfAZero;
      most_work = enclosure.is_blurred ? kAffordableExactWork
                  : is_suspect         ? kExactWorkOnSuspicion
                                       : kCheapExactWork;
      if (!enclosure.is_blurred && exact_work(model_, claim.basis) > most_work) break;
    }
    if (!enclosure.is_violated || claim.status != Status::optimal ||
        corrections == kMostCorrections)
      break;
    if (!off_by_rounding && enclosure.change <= kChangeBeyondRounding) off_by_rounding = claim;
    monitor_.note(
        fmt::format("this basis is off by {:.1e} of the data; refining", enclosure.change));
    claim = refined(enclosure,
                    is_nearby && extras_.may_widen ? 0 : kLargestChange / 8 / enclosure.change);
    if (claim.status == Status::optimal &&
        is_same(claim.basis.value(), enclosure.solution.basis.value()))
      break;
    const bool has_ray = claim.status == Status::infeasible || claim.status == Status::unbounded;
    has_refuted_ = has_refuted_ || (has_ray && enclosure.change > kChangeBeyondRounding);
    if (has_ray && off_by_rounding) {
      if (extras_.may_widen && !has_unrounded_data(model_) &&
          (nearby || claim.status == Status::infeasible))
        break;
      nearby.reset();
    }
  }
  if (!nearby && off_by_rounding) {
    nearby = certify_widened(std::move(*off_by_rounding));
    most_work = kExactWorkOnSuspicion;
  }
  return nearby ? confirmed(std::move(*nearby), most_work)
                : solve_exactly_from(claim, kAffordableExactWork);
}

std::optional<Certified> Certifier::certify_widened(Solution claim) {
  if (!extras_.may_widen || has_unrounded_data(model_)) return std::nullopt;
  monitor_.note("the rounding of the data may be what is in the way; refining in a nearby model");
  const Model wide = widened(model_, claim.basis);
  const Extras extras{.may_go_exact = false, .may_widen = false};
  std::optional<Certified> answer = Certifier(wide, extras, monitor_).certify(std::move(claim));
  return answer ? as_nearby(model_, std::move(*answer)) : std::nullopt;
}

bool Certifier::is_cheap_to_solve_exactly() const {
  return extras_.may_go_exact && exact_work(model_, std::nullopt) <= kExactWorkOnSuspicion / 5;
}

Solution Certifier::refined(const Enclosure& enclosure, double harmless_share) {
  const Index n = model_.columns();
  std::vector<Shifted> variables;
  for (Index k = 0; k < n + model_.rows(); ++k) {
    const Ball value = enclosure.values[k];
    const Ball cost = enclosure.multipliers[k];
    const auto gap_to = [&](double bound) {
      const long double gap = static_cast<long double>(bound) - value.high - value.low;
      return std::abs(gap) <= value.radius ? 0 : gap;
    };
    const auto [lower, upper] = bounds_of(model_, k);
    variables.push_back({gap_to(lower), gap_to(upper),
                         std::abs(cost.high) <= cost.radius ? 0 : cost.high,
                         status_in(enclosure.solution.basis.value(), k) == BasisStatus::basic});
  }
  const Correction correction =
      correct(model_.matrix, std::move(variables), harmless_share, monitor_);
  const auto rows = correction.statuses.begin() + n;
  Solution claim{
      .status = correction.status,
      .basis = Basis{{correction.statuses.begin(), rows}, {rows, correction.statuses.end()}}};
  if (correction.status != Status::infeasible) return claim;
  const bool improves = correction.ray_space == kPrimal;
  claim.status = improves ? Status::unbounded : Status::infeasible;
  (improves ? claim.column_ray : claim.row_ray) =
      ray_of(model_, correction.ray_space, correction.ray);
  return claim;
}

// A stop leaves the answer as it is.
Certified Certifier::confirmed(Certified nearby, double most_work) {
  if (!extras_.may_go_exact || exact_work(model_, nearby.solution.basis) > most_work) return nearby;
  const bool is_rounded = !has_unrounded_data(model_);
  try {
    std::optional<Certified> exact = solve_exactly_from(
        nearby.solution, most_work, is_rounded && is_stable(model_, nearby.solution));
    if (exact && !(is_rounded && is_made_by_rounding(model_, exact->solution, nearby.solution)))
      return std::move(*exact);
  } catch (const Stopped&) {
    return nearby;
  }
  return nearby;
}

// On the rows that it uses, which are mostly few.
std::optional<Certified> Certifier::audit_farkas_vector(const Solution& claim, double most_work) {
  std::vector<Index> rows;
  for (Index i = 0; i < std::ssize(claim.row_ray); ++i) {
    if (claim.row_ray[i] != 0) rows.push_back(i);
  }
  Model part(submatrix(model_.matrix, rows, indices_below(model_.columns())));
  part.column_lower = model_.column_lower;
  part.column_upper = model_.column_upper;
  const Basis& whole = claim.basis.value();
  Basis basis{whole.columns, {}};
  Solution own{.status = Status::infeasible};
  for (Index r = 0; const Index i : rows) {
    set_bounds(part, part.columns() + r++, bounds_of(model_, model_.columns() + i));
    basis.rows.push_back(whole.rows[i]);
    own.row_ray.push_back(claim.row_ray[i]);
  }
  for (Index j = 0; j < part.columns(); ++j) {
    if (part.matrix.storage().column(j).size == 0) basis.columns[j] = BasisStatus::lower;
  }
  own.basis = std::move(basis);
  if (rows.empty() || exact_work(part, own.basis) > most_work) return std::nullopt;
  const parallel::AmbientCheckpoint limits(monitor_.checkpoint());
  const BasisAudit audit = audit_basis(exactly(part), own);
  if (!audit.verification.proved) return std::nullopt;
  Solution found{
      .status = Status::infeasible, .basis = whole, .row_ray = std::vector<double>(model_.rows())};
  const std::vector<double> ray = rounded(audit.solution).row_ray;
  for (std::size_t r = 0; r < rows.size(); ++r) found.row_ray[rows[r]] = ray[r];
  return Certified{std::move(found), audit.verification};
}

std::optional<Certified> Certifier::solve_exactly_from(const Solution& claim, double most_work,
                                                       bool only_refines) {
  if (!extras_.may_go_exact) return std::nullopt;
  if (claim.status == Status::infeasible && claim.basis) {
    if (auto certified = audit_farkas_vector(claim, most_work)) return certified;
  }
  const double work = exact_work(model_, claim.basis);
  if (work > most_work) return std::nullopt;
  const parallel::ThreadBudget budget(work > kExactWorkWorthThreads ? parallel::threads() : 1);
  const parallel::AmbientCheckpoint limits(monitor_.checkpoint());
  const ExactModel model = exactly(model_);
  if (claim.basis && claim.status == Status::unbounded) {
    const BasisAudit audit = audit_basis(model, claim);
    if (audit.verification.proved) return Certified{rounded(audit.solution), audit.verification};
  }
  const Options left = monitor_.remaining();
  InterruptRelay relay(left.observer);
  const ExactResult exact = solve_exactly(
      model, {.time_limit = left.time_limit, .basis = claim.basis, .observer = &relay},
      claim.status != Status::optimal ? GivenBasis::any
      : only_refines                  ? GivenBasis::only_to_refine
                                      : GivenBasis::optimal_in_doubles);
  if (was_stopped(exact.status)) throw Stopped{exact.status};
  if (!exact.verification.proved) return std::nullopt;
  Certified found{rounded(static_cast<const ExactSolution&>(exact)), exact.verification};
  // A ray's proof is no part of the method's work, but a better answer is.
  if (exact.status != claim.status || exact.status == Status::optimal)
    found.efforts = exact.efforts;
  return found;
}

}  // namespace denselp
