// The simplex's parts, below `solve` and its second attempts.
#include "core/methods/simplex/simplex.hpp"

#include "core/generate/planted.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"
#include "core/transform/formulation.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(simplex_test)

namespace {

Solution solve_unscaled(const Model& model, Space repaired, double perturbation) {
  const Program program = formulate(model);
  const Options options;
  Monitor monitor(options);
  const SimplexSettings settings{.repaired = repaired, .perturbation = perturbation};
  return solution_of(model, solve_by_simplex(program, slack_basis(program), settings, monitor));
}

// The largest residual of `dependent = sign T independent` in that space.
double tableau_error(const Tableau& tableau, Space space, const Vector& coordinates) {
  const parallel::ConstMatrixView t = *tableau.dense_entries();
  double worst = 0;
  for (Index a = 0; a < tableau.slots(space).size(); ++a) {
    double sum = 0;
    for (Index b = 0; b < tableau.slots(other(space)).size(); ++b) {
      sum += (space == kPrimal ? t(a, b) : -t(b, a)) *
             coordinates[tableau.slots(other(space)).variable[b]];
    }
    worst = std::max(
        worst, std::abs(sum - coordinates[tableau.slots(space).variable[a]]) / (1 + std::abs(sum)));
  }
  return worst;
}

}  // namespace

BOOST_AUTO_TEST_CASE(factor_and_tableau_satisfy_the_equations) {
  for (int seed = 0; seed < 200; ++seed) {
    RandomSource random(seed);
    const Index m = 1 + random.below(30), n = 1 + random.below(30);
    const Vector densities = random_vector(random, n);
    Model model(MatrixStorage::adopt(filled(m, n, [&](Index, Index j) {
      return random.chance(std::max(0.07, densities[j])) ? random.whole(1, 5) : 0;
    })));
    model.row_lower = random_vector(random, m);
    model.column_lower = random_vector(random, n);
    model.cost = random_vector(random, n);
    const Program program = formulate(model);
    Point start = slack_basis(program);
    for (Role& role : start.roles) role = random.chance(0.5) ? kBasic : kNonbasic;
    const Options options;
    Monitor monitor(options);
    BasisState state(program, start, monitor);
    state.set_curves(program.curves);
    state.recompute();

    const auto& [values, prices] = state.vertex().at;
    BOOST_TEST(std::ranges::count(state.vertex().roles, kBasic) == m);
    Vector activities(m), column_prices(n);
    for (Index j = 0; j < n; ++j) {
      for (Index i = 0; i < m; ++i) {
        activities[i] += model.matrix(i, j) * values[j];
        column_prices[j] -= model.matrix(i, j) * prices[n + i];
      }
    }
    BOOST_TEST(distance(activities, {values.begin() + n, values.end()}) < 1e-9);
    BOOST_TEST(distance(column_prices, {prices.begin(), prices.begin() + n}) < 1e-9);
    BOOST_TEST(tableau_error(state.tableau(), kPrimal, values) < 1e-9);
    BOOST_TEST(tableau_error(state.tableau(), kDual, prices) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(beales_example_does_not_cycle) {
  const Model model =
      model_of({-0.75, 150, -0.02, 6}, {{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}},
               Vector(3, -kInfinity), {0, 0, 1});
  for (const Space repaired : {kPrimal, kDual})
    BOOST_TEST(std::abs(*solve_unscaled(model, repaired, 0).objective + 0.05) < 1e-12);
}

BOOST_AUTO_TEST_CASE(blands_rule_alone_gets_through_total_degeneracy) {
  for (int seed = 0; seed < sweep(100); ++seed) {
    const Planted planted = plant({.size = {25, 30}, .degeneracy = 1}, seed);
    for (const Space repaired : {kPrimal, kDual})
      BOOST_TEST(verify(planted.model, solve_unscaled(planted.model, repaired, 0)).proved,
                 "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(one_long_step_flips_many_bounds) {
  constexpr Index kColumns = 500;
  Vector cost(kColumns);
  for (Index j = 0; j < kColumns; ++j) cost[j] = static_cast<double>(j + 1);
  Model model = model_of(cost, {Vector(kColumns, 1)}, {300.5}, {kInfinity});
  model.column_upper.assign(kColumns, 1);
  const Result result = solve(model, {.method = Method::dual});
  BOOST_TEST(*result.objective == 300 * 301 / 2.0 + 150.5);
  BOOST_TEST(result.iterations <= 1);
}

BOOST_AUTO_TEST_SUITE_END()
