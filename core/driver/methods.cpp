#include "core/driver/methods.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "core/barrier/barrier.hpp"
#include "core/driver/runaway.hpp"
#include "core/methods/pdhg/pdhg.hpp"
#include "core/simplex/basis_state.hpp"
#include "core/simplex/crossover.hpp"
#include "core/simplex/narrowing.hpp"
#include "core/simplex/sifting.hpp"
#include "core/verify/verify_valid.hpp"

namespace denselp {
namespace {

// From a point this near the optimum the pivots are a crossover; from further off, the simplex's
// own.
constexpr double kNearOptimum = 1e-4;
constexpr double kWorthStartingFrom = 1e-1;
// From this many columns a row, whitening is cheap, and it mends small singular values too.
constexpr Index kWidthThatWhitens = 6;

// Keeps each domain of that space, at no cost.
Program feasibility_program(const Program& program, Space space) {
  Program feasibility{program.matrix};
  for (Index k = 0; k < program.variables(); ++k) {
    const auto [lower, upper] = program.curves[k].domain(space);
    std::vector<double> levels;
    if (lower > -kInfinity) levels.push_back(lower);
    if (lower < upper) levels.push_back(0);
    if (lower < upper && upper < kInfinity) levels.push_back(upper);
    feasibility.curves.append(lower > -kInfinity ? space : other(space), levels);
  }
  return feasibility;
}

// A pivot on a working set is so much cheaper than an iteration on a thin program that the
// crossover takes over as soon as the set is likely to hold every column that is still in doubt.
double tolerance_for_sifting(const Program& program) {
  const double share = static_cast<double>(program.rows()) / static_cast<double>(program.columns());
  return std::clamp(0.3 * share * share, BarrierSettings().tolerance, 3e-5);
}

class Runner {
 public:
  Runner(const Model& model, const WorkingForm& form, const Request& request, Monitor& monitor)
      : model_(model),
        form_(form),
        program_(form.program()),
        request_(request),
        monitor_(monitor) {}

  Solution run() {
    monitor_.set_objective_factor(form_.objective_factor());
    if (std::optional<Solution> solution = by_guessing()) return std::move(*solution);
    // Presolve may leave nothing to follow a path in.
    const bool is_trivial = program_.matrix.unscaled.nonzeros() == 0 && request_.crossover;
    if (request_.plan.method == Method::barrier && program_.variables() > 0 && !is_trivial)
      return by_barrier();
    SimplexSettings settings = simplex_settings();
    if (request_.plan.method == Method::dual) settings.lead = form_.user_values();
    if (request_.plan.method == Method::primal) settings.lead = other(form_.user_values());
    settings.iteration_budget =
        static_cast<double>(monitor_.iterations()) + request_.plan.pivot_budget;
    Solution solution = by_simplex(
        request_.start != nullptr ? form_.start_at(*request_.start) : slack_basis(program_),
        settings);
    if (solution.status != Status::numerical_failure || request_.plan.pivot_budget == kInfinity)
      return solution;
    const bool to_barrier = request_.plan.estimates.barrier < request_.plan.estimates.simplex;
    monitor_.note(fmt::format("sifting is slower than estimated; the {} takes over",
                              to_barrier ? "barrier" : "whole tableau"));
    if (to_barrier) return by_barrier();
    return form_.solution_of(
        solve_by_simplex(program_, slack_basis(program_), simplex_settings(), monitor_));
  }

 private:
  bool is_spread() const { return model_.matrix.storage().spread() != nullptr; }

  Convinces convinces() const {
    return [this](Space space, std::span<const double> direction) {
      return form_.convinces(space, direction);
    };
  }

  SimplexSettings simplex_settings() const {
    return {.user_values = form_.user_values(),
            .feasibility = request_.feasibility,
            .convinces = convinces(),
            .keep =
                [this](const Point& point) {
                  Solution solution = form_.solution_of({Status::interrupted, point});
                  monitor_.keep(
                      {.basis = std::move(solution.basis), .values = std::move(solution.values)});
                },
            .memory = request_.memory};
  }

  Solution by_simplex(Point start, const SimplexSettings& settings) {
    const auto method = request_.plan.sift ? solve_by_sifting : solve_by_simplex;
    // A tableau that is at hand costs nothing to build.
    const bool has_tableau = request_.memory != nullptr && request_.memory->tableau != nullptr;
    const bool narrows =
        request_.plan.narrow && (settings.crossover || (request_.start != nullptr && !has_tableau));
    return form_.solution_of(
        narrows ? solve_by_narrowing(program_, std::move(start), settings, monitor_, method)
                : method(program_, std::move(start), settings, monitor_));
  }

  // None where the planned method has to run. That also answers a stop, with a basis.
  std::optional<Solution> by_guessing() {
    if (request_.plan.guess_passes == 0) return std::nullopt;
    std::optional<Guess> guess;
    try {
      std::optional<CoarseProgram> coarse;
      if (program_.columns() < kWidthThatWhitens * program_.rows()) {
        coarse = CoarseProgram::plain(program_, monitor_.checkpoint());
        if (auto solution = coarse ? std::nullopt : by_a_few_pivots()) return solution;
      }
      if (!coarse) coarse = CoarseProgram::whitened(program_, monitor_.checkpoint());
      guess = guess_optimum(program_, *coarse, request_.plan.guess_passes, monitor_);
    } catch (const Stopped&) {
      return std::nullopt;
    }
    std::optional<Solution> solution = guess ? from_guess(std::move(*guess)) : std::nullopt;
    if (!solution) monitor_.note("the gradient method has no good guess; the solve starts afresh");
    return solution;
  }

  // Tried once, before a step that takes as long as a pivot a row. One is whitening, and matrices
  // that need it often have an optimum with few basic columns. The other is the tableau of a
  // guessed ray, and a model that is infeasible by mistake is often plainly so.
  std::optional<Solution> by_a_few_pivots() {
    if (std::exchange(tried_a_few_pivots_, true)) return std::nullopt;
    const Index few = program_.rows() / 3;
    Index needed = 0;  // a pivot for each free column and each equality
    for (Index k = 0; k < program_.variables(); ++k)
      needed += program_.curves[k].is_line_in(k < program_.columns() ? kDual : kPrimal) ? 1 : 0;
    if (2 * needed > few) return std::nullopt;
    SimplexSettings settings = simplex_settings();
    settings.iteration_budget = static_cast<double>(monitor_.iterations() + few);
    settings.keep = [](const Point& /*point*/) {};
    Answer answer = solve_by_simplex(program_, slack_basis(program_), settings, monitor_);
    monitor_.count_as_kept();
    return unless_failed(std::move(answer));
  }

  std::optional<Solution> from_guess(Guess guess) {
    if (auto solution = guess.follows_a_ray ? by_a_few_pivots() : std::nullopt) return solution;
    guess_basis(program_, guess.point);
    SimplexSettings settings = simplex_settings();
    settings.crossover = true;
    settings.iteration_budget = budget_near_optimum();
    // Narrowing would only learn, round by round, that its small program has no optimum.
    if (guess.follows_a_ray)
      return unless_failed(solve_by_simplex(program_, std::move(guess.point), settings, monitor_));
    return unless_failed(
        solve_by_narrowing(program_, std::move(guess.point), settings, monitor_,
                           is_thin(program_) ? solve_by_sifting : solve_by_simplex));
  }

  std::optional<Solution> unless_failed(Answer answer) const {
    if (answer.status == Status::numerical_failure) return std::nullopt;
    return form_.solution_of(std::move(answer));
  }

  // Pivots beyond this show that a start was not as near as it seemed.
  double budget_near_optimum() const {
    const double doubtful = 4 * std::sqrt(static_cast<double>(program_.variables()));
    return static_cast<double>(monitor_.iterations() + 4 * program_.rows() + 500) + doubtful;
  }

  // Of an interior point. An unbounded model's claim rests on its values alone.
  bool is_proved(Answer claim, double tolerance = kDefaultTolerance / 10) const {
    const Space values = form_.user_values();
    if (has_run_away(program_, claim.point, values) ||
        (claim.status == Status::optimal && has_run_away(program_, claim.point, other(values))))
      return false;
    return verify_valid(model_, form_.solution_of(std::move(claim)), tolerance).proved;
  }

  Solution by_barrier(bool may_end_early = true) {
    BarrierSettings settings{.form = request_.plan.estimates.form,
                             .values_at =
                                 [this](const Point& point) {
                                   return form_.solution_of({Status::interrupted, point}).values;
                                 },
                             .convinces = convinces()};
    if (may_end_early && request_.crossover && request_.plan.sift)
      settings.tolerance = tolerance_for_sifting(program_);
    if (is_spread()) settings.tolerance /= 10;  // no vertex will sharpen the objective
    if (!request_.crossover)
      settings.suffices = [&](const Point& point) { return is_proved({Status::optimal, point}); };
    InteriorAnswer interior = solve_by_barrier(program_, settings, monitor_);
    if (interior.status == Status::infeasible && interior.ray_space == form_.user_values())
      interior = with_feasible_point(std::move(interior));

    if (was_stopped(interior.status)) return with_guessed_basis(std::move(interior));
    if (!interior.ray.empty()) return form_.solution_of(std::move(interior));
    if (!request_.crossover) {
      const bool proved = is_proved({Status::optimal, interior.point}, kDefaultTolerance);
      if (proved || is_spread()) {
        interior.status = proved ? Status::optimal : Status::numerical_failure;
        return form_.solution_of(std::move(interior));
      }
    }
    SimplexSettings finish = simplex_settings();
    finish.counts_as_crossover = interior.error <= kNearOptimum;
    if (!finish.counts_as_crossover)
      monitor_.note("the barrier did not converge; the simplex takes over");
    if (request_.start_is_determined) return by_simplex(form_.start_at(*request_.start), finish);
    if (!(interior.error <= kWorthStartingFrom)) return by_simplex(slack_basis(program_), finish);
    finish.crossover = true;
    guess_basis(program_, interior.point);
    const bool was_early =
        interior.status == Status::optimal && settings.tolerance > BarrierSettings().tolerance;
    if (was_early) finish.iteration_budget = budget_near_optimum();
    Solution vertex = by_simplex(std::move(interior.point), finish);
    if (!was_early || vertex.status != Status::numerical_failure) return vertex;
    monitor_.note("the crossover came too early; the barrier goes all the way");
    return by_barrier(false);
  }

  // An improving ray leaves open whether the model is unbounded or infeasible.
  InteriorAnswer with_feasible_point(InteriorAnswer improving) {
    const auto claim_at = [&](const Point& point) {
      return Answer{Status::unbounded, point, improving.ray, improving.ray_space};
    };
    const BarrierSettings settings{
        .form = request_.plan.estimates.form,
        .convinces = convinces(),
        .suffices = [&](const Point& point) { return is_proved(claim_at(point)); }};
    InteriorAnswer found =
        solve_by_barrier(feasibility_program(program_, form_.user_values()), settings, monitor_);
    if (found.status == Status::infeasible || was_stopped(found.status)) return found;
    return is_proved(claim_at(found.point))
               ? InteriorAnswer{claim_at(found.point)}
               : InteriorAnswer{{Status::numerical_failure, found.point}};
  }

  Solution with_guessed_basis(Answer interior) {
    Solution solution = form_.solution_of(interior);
    if (is_spread()) return solution;
    guess_basis(program_, interior.point);
    solution.basis = form_.solution_of(std::move(interior)).basis;
    return solution;
  }

  const Model& model_;
  const WorkingForm& form_;
  const Program& program_;
  const Request& request_;
  Monitor& monitor_;
  bool tried_a_few_pivots_ = false;
};

}  // namespace

Solution run_method(const Model& model, const WorkingForm& form, const Request& request,
                    Monitor& monitor) {
  return Runner(model, form, request, monitor).run();
}

}  // namespace denselp
