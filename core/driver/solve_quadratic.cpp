#include "core/driver/solve_quadratic.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/inner_solve.hpp"
#include "core/control/thresholds.hpp"
#include "core/driver/outcome.hpp"
#include "core/driver/solve_exactly.hpp"
#include "core/quadratic/claim.hpp"
#include "core/quadratic/convexity.hpp"
#include "core/quadratic/exact_active_set.hpp"
#include "core/quadratic/kkt_certifier.hpp"
#include "core/quadratic/no_optimum.hpp"
#include "core/transform/bound_rows.hpp"
#include "core/transform/completion.hpp"
#include "core/verify/verify_valid.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// For the model with its factor as rows, each of which is active.
template <class Number>
std::optional<Basis> start_for(const BasicModel<Number>& lifted, std::optional<Basis> given) {
  if (!given) return given;
  given->columns.resize(lifted.columns(), BasisStatus::basic);
  given->rows.resize(lifted.rows(), BasisStatus::lower);
  return without_superbasics(std::move(*given));
}

template <class AnyModel, class AnySolution>
void drop_rows_of_factor(const AnyModel& model, AnySolution& solution) {
  const auto cut = [](auto& vector, Index length) {
    vector.resize(std::min(length, std::ssize(vector)));
  };
  for (auto* const by_column : {&solution.values, &solution.reduced_costs, &solution.column_ray})
    cut(*by_column, model.columns());
  for (auto* const by_row : {&solution.activities, &solution.duals, &solution.row_ray})
    cut(*by_row, model.rows());
  if (!solution.basis) return;
  cut(solution.basis->columns, model.columns());
  cut(solution.basis->rows, model.rows());
  solution.basis = with_superbasics(std::move(*solution.basis));
}

// The point nearest to zero within the columns' bounds, for a stop before any method has one.
template <class Number>
BasicSolution<Number> resting_point(const BasicModel<Number>& model) {
  BasicSolution<Number> solution{.duals = std::vector<Number>(model.rows()),
                                 .basis = at_own_bounds(model, slack_basis_of(model))};
  for (Index j = 0; j < model.columns(); ++j)
    solution.values.push_back(
        std::min(std::max(Number(), model.column_lower[j]), model.column_upper[j]));
  complete_solution(model, solution);
  return solution;
}

template <class Number>
BasicResult<Number> solve_linear(const BasicModel<Number>& model, Monitor& monitor) {
  const Options left = monitor.remaining();
  InterruptRelay relay(left.observer);
  const Options options{.threads = parallel::threads(),
                        .time_limit = left.time_limit,
                        .iteration_limit = left.iteration_limit,
                        .observer = &relay};
  BasicResult<Number> result;
  if constexpr (kIsExact<Number>) {
    result = solve_exactly(model, options);
  } else {
    result = solve(model, options);
  }
  monitor.append(StageLog(result));
  if (was_stopped(result.status)) throw Stopped{result.status};
  return result;
}

class QuadraticSolve {
 public:
  QuadraticSolve(const Model& model, const Options& options, Monitor& monitor)
      : given_(model), bound_rows_(model), options_(options), monitor_(monitor) {}

  Result run(std::optional<Convexity>& convexity) {
    try {
      prepare(convexity);
      if (Outcome crossed(given_, options_, monitor_); crossed.accept_crossed_bounds())
        return crossed.release();
      if (!run_attempts()) fail();
      restore(result_);
    } catch (const Stopped& stopped) {
      monitor_.end_stage(SolveStage::End::stopped);
      if (!result_.basis) static_cast<Solution&>(result_) = resting_point(bound_rows_.reduced());
      restore(result_);
      result_.status = stopped.status;
    }
    if (was_stopped(result_.status)) monitor_.keep_last_basis(result_.basis);
    const Stopwatch stopwatch;
    if (!result_.values.empty()) result_.activities = activities_at(given_.matrix, result_.values);
    result_.verification = was_stopped(result_.status)
                               ? verify_valid(given_, result_, options_.tolerance)
                               : with_residuals(result_.verification, given_, result_);
    result_.verify_seconds +=
        stopwatch.seconds() + (certifier_ ? certifier_->seconds_examining() : 0);
    return std::move(result_);
  }

 private:
  void restore(Solution& solution) const {
    drop_rows_of_factor(bound_rows_.reduced(), solution);
    bound_rows_.restore(solution);
  }

  void prepare(std::optional<Convexity>& convexity) {
    const auto interruptible = monitor_.ambient_checkpoint();
    const Stopwatch stopwatch;
    if (!convexity || !convexity->is_of(given_)) convexity = check_convexity(given_);
    result_.verify_seconds = stopwatch.seconds();
    convexity_ = &*convexity;
    if (!has_crossed_bounds(given_)) set_up(convexity->symmetric);
  }

  void set_up(Matrix hessian) {
    model_ = bound_rows_.reduced();
    model_.hessian = std::move(hessian);
    model_ = with_factor_as_rows(model_);
    system_.emplace(model_);
    program_.emplace(model_, system_->matrix());
    result_.verify_seconds += certifier_ ? certifier_->seconds_examining() : 0;
    certifier_.emplace(*system_, *program_, *convexity_, monitor_);
  }

  bool run_attempts() {
    std::optional<Basis> start = options_.basis;
    if (start) start = bound_rows_.reduce(std::move(*start));
    if (attempt(options_.method, start_for(model_, std::move(start)))) return true;
    const auto& stages = monitor_.log().stages();
    const bool has_tried_barrier =
        std::ranges::count(stages, Method::barrier, &SolveStage::method) > 0;
    reject("by two linear programs, which tell whether there is an optimum");
    if (auto found = prove_no_optimum(
            model_, [&](const Model& linear) { return solve_linear(linear, monitor_); })) {
      static_cast<Solution&>(result_) = std::move(*found);
      result_.verification = found->verification;
      return result_.status == Status::infeasible || grants_convexity();
    }
    // Where eigenvalues fade into noise, a definite neighbour keeps the point from growing.
    if (!convexity_->rounded.empty()) {
      set_up(convexity_->definite_neighbour());
      program_->tolerances.curvature = threshold::kCarefulCurvature;
      if (attempt(Method::barrier, std::nullopt)) return true;
      set_up(convexity_->symmetric);
    }
    if (attempt(has_tried_barrier ? Method::dual : Method::barrier, std::nullopt)) return true;
    reject("in exact arithmetic, if that is affordable");
    return accepts(
        certifier_->decide_exactly(result_.basis.value(), threshold::kExactWorkAsLastResort));
  }

  bool attempt(Method method, const std::optional<Basis>& start) {
    static_cast<Solution&>(result_) = claim_by(method, model_, *program_, start, monitor_,
                                               [&](Solution& kept) { restore(kept); });
    if (was_stopped(result_.status)) throw Stopped{result_.status};
    if (result_.status == kFoundRay) return false;
    if (options_.proof == Proof::residual && result_.status == Status::optimal) {
      result_.verification = verify_valid(model_, result_, options_.tolerance);
      if (result_.verification.proved) return true;
    }
    return accepts(certifier_->certify(result_.basis.value()));
  }

  bool accepts(std::optional<Certified> found) {
    if (!found) return false;
    widen(found->verdict, convexity_->slack_at(found->solution.values));
    const bool is_sharp = found->bluntness() <= 1 || is_sharp_but_for_cancellation(*found);
    static_cast<Solution&>(result_) = std::move(found->solution);
    result_.verification = found->verdict;
    return is_sharp && grants_convexity();
  }

  // An exact fit cancels its constant, and a square alone may have an optimum of zero. The rounding
  // of Q then hides the optimum's digits, and the interval may be as wide as that and no wider.
  // Convexity's slack and its room each take up to n changes of the terms from either end.
  bool is_sharp_but_for_cancellation(const Certified& found) const {
    const Interval optimum{found.verdict.optimum_lower, found.verdict.optimum_upper};
    const bool is_a_square_at_zero = optimum.distance_to(model_.offset) == 0 &&
                                     std::ranges::count(model_.cost, 0) == model_.columns();
    const std::vector<double>& x = found.solution.values;
    const std::vector<double> sizes = hessian_times(model_, x).magnitude;
    const double terms =
        parallel::dot_with_magnitude(model_.columns(), x.data(), sizes.data()).magnitude;
    return (is_a_square_at_zero || found.bluntness(model_.offset) <= 1) &&
           optimum.upper - optimum.lower <=
               4 * static_cast<double>(x.size()) * kLargestChange * terms;
  }

  bool grants_convexity() {
    if (convexity_->change > 0) add_change(result_, convexity_->change);
    return result_.verification.change <= kLargestChange;
  }

  void reject(std::string_view going_on) {
    monitor_.reject_claim();
    monitor_.note(fmt::format("not yet proved; going on {}", going_on));
  }

  void fail() {
    result_.status = Status::numerical_failure;
    result_.verification = {.reason =
                                "no active set could be proved optimal, and no ray was found"};
  }

  const Model& given_;
  BoundRows bound_rows_;
  const Options& options_;
  Monitor& monitor_;
  const Convexity* convexity_ = nullptr;
  Model model_;  // without those rows, symmetric, and with its factor as rows
  std::optional<KktSystem<double>> system_;
  std::optional<KktProgram> program_;
  std::optional<KktCertifier> certifier_;
  Result result_;
};

ExactSolution exact_answer(const ExactModel& given, const Options& options, Monitor& monitor) {
  const ExactModel model = with_factor_as_rows(given);
  const auto no_optimum = [&] {
    return prove_no_optimum(
        model, [&](const ExactModel& linear) { return solve_linear(linear, monitor); });
  };
  const Model near = rounded(model);
  const KktProgram program(near, KktSystem<double>(near).matrix());
  const Solution claim =
      claim_by(options.method, near, program, start_for(model, options.basis), monitor,
               [&](Solution& kept) { drop_rows_of_factor(given, kept); });
  if (was_stopped(claim.status)) throw Stopped{claim.status};
  std::optional<ExactResult> ray = claim.status == kFoundRay ? no_optimum() : std::nullopt;
  if (ray) return std::move(*ray);
  const auto interruptible = monitor.ambient_checkpoint();
  monitor.begin_stage({.form = SolveStage::Form::exact});
  const KktSystem<Rational> system(model);
  if (const auto optimum = find_exact_optimum(system, claim.basis.value(), program, monitor))
    return system.solution_from(optimum->active, optimum->of_program);
  monitor.end_stage(SolveStage::End::not_converged);
  if (claim.status != kFoundRay) ray = no_optimum();
  return ray ? ExactSolution(std::move(*ray)) : ExactSolution();
}

}  // namespace

Result solve_quadratic(const Model& model, const Options& options, const InternalOptions& internal,
                       Monitor& monitor) {
  if (!model.matrix.storage().is_plain()) require_linear(model, "a solve across ranks");
  std::optional<Convexity> own;
  return QuadraticSolve(model, options, monitor)
      .run(internal.convexity ? *internal.convexity : own);
}

ExactSolution solve_quadratic_exactly(const ExactModel& model, const Options& options,
                                      Monitor& monitor) {
  ExactSolution solution;
  try {
    auto interruptible = monitor.ambient_checkpoint();
    check_convexity(model);
    if (has_crossed_bounds(model))
      return {.status = Status::infeasible, .row_ray = std::vector<Rational>(model.rows())};
    ExactModel symmetric = model;
    symmetric.hessian = symmetric_part<Rational>(model.hessian);
    interruptible.reset();
    solution = exact_answer(symmetric, options, monitor);
  } catch (const Stopped& stopped) {
    solution = resting_point(model);
    solution.status = stopped.status;
  }
  drop_rows_of_factor(model, solution);
  return solution;
}

}  // namespace denselp
