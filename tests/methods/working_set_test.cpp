// The simplex on a working set, whatever a solve would choose, and warm starts.
#include "core/methods/simplex/simplex.hpp"

#include <numbers>

#include "core/matrix/products.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"
#include "core/methods/simplex/triangular_crash.hpp"
#include "core/methods/working_set/leja_crash.hpp"
#include "core/transform/working_form.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(working_set_test)

namespace {

struct SetSolver {
  explicit SetSolver(const Model& model) : form(model, true, Equilibration::logarithms_then_norms) {
    settings.accepts_ray = [this](Space space, std::span<const double> ray) {
      return form.accepts_ray(space, ray);
    };
  }
  Answer from(Point start) {
    return solve_by_simplex(form.program(), std::move(start), settings, monitor);
  }
  Answer cold() { return from(slack_basis(form.program())); }

  WorkingForm form;
  SimplexSettings settings{.uses_working_set = true};
  Options options;
  Monitor monitor{options};
};

// The greatest weight on the first tenth of a grid, given a random distribution's cosine moments.
Model moment_bound(int seed) {
  RandomSource random(seed);
  Model model(MatrixStorage::adopt(filled(60, 3000, [](Index i, Index j) {
    return std::cos(static_cast<double>(i * j) * std::numbers::pi / 3000);
  })));
  Vector weights(model.columns());
  for (double& weight : weights) weight = random.chance(0.05) ? random.uniform() : 0;
  model.row_lower = model.row_upper = times_with_magnitude(model.matrix, weights).value;
  std::fill_n(model.cost.begin(), 300, -1);
  return model;
}

}  // namespace

BOOST_AUTO_TEST_CASE(it_ends_in_the_planted_answer_in_any_shape) {
  for (int seed = 0; seed < sweep(36); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    Size size{5 + random.below(60), 600 + random.below(900)};
    if (seed % 4 == 1) std::swap(size.rows, size.columns);
    if (seed % 4 == 2) size = {250, 300};
    const auto [model, optimum] = plant({.status = planted_status(seed),
                                         .size = size,
                                         .density = random.uniform(0.1, 1),
                                         .degeneracy = random.chance(0.5) ? 0 : 0.5,
                                         .dependent_rows = random.below(3)},
                                        seed);
    SetSolver solver(model);
    const Solution claim = solver.form.solution_of(solver.cold());
    BOOST_TEST((claim.status == planted_status(seed) && verify(model, claim).proved));
    if (claim.status == Status::optimal) BOOST_TEST(is_near(*claim.objective, optimum, 1e-8));
  }
}

BOOST_AUTO_TEST_CASE(its_work_follows_the_core_and_not_the_matrix) {
  RandomSource random(1);  // a game in which few strategies are any good
  const Vector strength = random_vector(random, 1200);
  Model model(MatrixStorage::adopt(filled(1200, 1200, [&](Index i, Index j) {
    return 30 + 5 * (strength[i] - strength[j]) + random.uniform(-1, 1);
  })));
  std::ranges::fill(model.cost, -1);
  std::ranges::fill(model.row_upper, 1);
  SetSolver sets(model);
  SetSolver whole(model);
  whole.settings.uses_working_set = false;
  const double optimum = *whole.form.solution_of(whole.cold()).objective;
  BOOST_TEST(is_near(*sets.form.solution_of(sets.cold()).objective, optimum));
  BOOST_TEST(sets.monitor.work() < whole.monitor.work());
}

BOOST_AUTO_TEST_CASE(pauses_change_no_pivot) {
  const Model model = family_model("chebyshev", {4000, 40});
  for (const bool uses_working_set : {true, false}) {
    SetSolver straight(model);
    straight.settings.uses_working_set = uses_working_set;
    const Answer expected = straight.cold();
    SetSolver paused(model);
    const Program& program = paused.form.program();
    Simplex simplex(program, slack_basis(program), straight.settings, paused.monitor);
    int pauses = 0;
    while (simplex.advance(straight.monitor.work() / 100) == Ending::paused) ++pauses;
    BOOST_TEST(pauses > 20);
    BOOST_TEST(paused.monitor.iterations() == straight.monitor.iterations());
    BOOST_TEST((simplex.take_answer().point.at == expected.point.at));
  }
}

BOOST_AUTO_TEST_CASE(nearly_parallel_rows_on_a_fine_grid_are_solved) {
  for (int seed = 1; seed <= 3; ++seed) {
    const Model model = family_model("filter", {1600, 100}, seed);
    SetSolver solver(model);
    BOOST_TEST(is_near(*solver.form.solution_of(solver.cold()).objective,
                       *solve(model, {.method = Method::barrier}).objective));
  }
}

// Each of 150 jobs is shared among six ways of doing it, which load 200 dense capacities.
BOOST_AUTO_TEST_CASE(where_the_first_set_is_too_large_it_takes_the_whole_simplexs_own_pivots) {
  constexpr Index kJobs = 150;
  RandomSource random(1);
  Model model(MatrixStorage::adopt(filled(kJobs + 200, 6 * kJobs, [&](Index i, Index j) {
    if (i >= kJobs) return random.uniform();
    return j / 6 == i ? 1.0 : 0.0;
  })));
  for (double& cost : model.cost) cost = random.uniform();
  std::ranges::fill(model.row_upper, 0.52 * kJobs);
  for (Index i = 0; i < kJobs; ++i) model.row_lower[i] = model.row_upper[i] = 1;
  SetSolver by_sets(model);
  BOOST_TEST(verify(model, by_sets.form.solution_of(by_sets.cold())).proved);
  SetSolver whole(model);
  whole.settings.uses_working_set = false;
  whole.from(triangular_crash(whole.form.program()));
  BOOST_TEST(whole.monitor.iterations() > 0);
  BOOST_TEST(by_sets.monitor.iterations() == whole.monitor.iterations());
}

// From the slack basis itself, each of these takes 14 to 25 pivots for each line of its short side.
BOOST_AUTO_TEST_CASE(a_smooth_matrix_starts_from_lines_that_lie_far_apart) {
  for (int seed = 1; seed <= 3; ++seed) {
    const Model fit = family_model("filter", {1200, 75}, seed);
    for (const Model& model : {fit, moment_bound(seed)}) {
      SetSolver solver(model);
      const Solution claim = solver.form.solution_of(solver.cold());
      BOOST_TEST((claim.status == Status::optimal && verify(model, claim).proved));
      BOOST_TEST(solver.monitor.iterations() < 10 * std::min(model.rows(), model.columns()));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_crash_takes_in_the_independent_free_columns_unless_the_rows_hold) {
  const Model filter = family_model("filter", {1200, 75});
  Model model = filter;
  model.matrix =
      MatrixStorage::adopt(filled(filter.rows(), filter.columns(), [&](Index i, Index j) {
        return j == 9 ? filter.matrix(i, 1) / 3 + filter.matrix(i, 2) / 7 : filter.matrix(i, j);
      }));
  for (const bool is_feasible : {false, true}) {
    if (is_feasible) std::ranges::fill(model.row_upper, 1);
    const WorkingForm form(model, false, Equilibration::norms);
    const Program& program = form.program();
    const Options options;
    Monitor monitor(options);
    BasisState state(program, slack_basis(program), monitor);
    state.set_curves(program.curves);
    state.recompute();
    BOOST_TEST(crash_on_leja_points(program, state.vertex(), 1e-9, monitor) == !is_feasible);
    BOOST_TEST(state.factor().order() == (is_feasible ? 0 : program.columns() - 1));
  }
}

BOOST_AUTO_TEST_CASE(a_warm_start_follows_small_and_large_changes) {
  const Model first = family_model("random", {500, 500});
  const std::optional<Basis> basis = solve(first).basis;
  for (const double change : {1e-3, 3e-2, 1.0}) {
    Model model = first;
    RandomSource random(1);
    for (Vector* numbers : {&model.cost, &model.row_upper}) {
      for (double& number : *numbers) number *= 1 + change * random.uniform();
    }
    const Result warm = solve(model, {.basis = basis});
    BOOST_TEST((warm.verification.proved && is_near(*warm.objective, *solve(model).objective)));
    if (change < 0.1) BOOST_TEST(warm.iterations < 300);
  }
}

BOOST_AUTO_TEST_CASE(a_given_start_that_is_no_help_is_left_for_the_slack_basis) {
  RandomSource random(1);  // a covering by smooth profiles, as of a tumour by beams
  Model model(MatrixStorage::adopt(filled(3000, 400, [](Index i, Index j) {
    return 1e-3 +
           std::exp(-std::pow(static_cast<double>(i) / 7.5 - static_cast<double>(j), 2) / 50);
  })));
  for (Index i = 0; i < model.rows(); ++i) set_bounds(model, model.columns() + i, {1, 1.5});
  for (double& cost : model.cost) cost = random.uniform(1, 2);
  const Basis unrelated = solve(model).basis.value();
  for (double& cost : model.cost) cost = random.uniform(1, 2);
  SetSolver cold(model);
  const double optimum = *cold.form.solution_of(cold.cold()).objective;
  SetSolver warm(model);
  warm.settings.start = SimplexStart::given_basis;
  BOOST_TEST(
      is_near(*warm.form.solution_of(warm.from(warm.form.start_at(unrelated))).objective, optimum));
  BOOST_TEST(warm.monitor.work() < 1.3 * cold.monitor.work());
  SetSolver stubborn(model);
  stubborn.from(stubborn.form.start_at(unrelated));
  BOOST_TEST(warm.monitor.iterations() != stubborn.monitor.iterations());
}

BOOST_AUTO_TEST_CASE(a_warm_start_ends_where_no_optimum_is_left) {
  Model model = family_model("equality", {500, 650});
  const std::optional<Basis> basis = solve(model).basis;
  std::ranges::fill(model.column_upper, 1);
  const Result warm = solve(model, {.time_limit = 600, .basis = basis});
  BOOST_TEST((warm.status == Status::infeasible && warm.verification.proved));
}

BOOST_AUTO_TEST_CASE(a_warm_start_that_does_not_pay_gives_way) {
  const Model model = family_model("quantile", {20000, 50}, 1);
  const std::optional<Basis> unrelated = solve(family_model("quantile", {20000, 50}, 2)).basis;
  const Result warm = solve(model, {.basis = unrelated});
  BOOST_TEST((warm.verification.proved && is_near(*warm.objective, *solve(model).objective)));
  BOOST_TEST(pivots_of(warm) < warm.iterations);
}

BOOST_AUTO_TEST_SUITE_END()
