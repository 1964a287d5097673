// Wide boxed models on a band, against exact arithmetic.
#include "core/cases/boxed_solver.hpp"
#include "core/cases/quantile_fits.hpp"
#include "core/driver/solve_exactly.hpp"
#include "denselp/cases.hpp"
#include "tests/support/judge.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(boxed_test)

namespace {

// A row of ones and rows of zeros and ones make ties, among whole, decimal or computed numbers.
Model boxed_model(int seed) {
  RandomSource random(seed);
  const Index m = 1 + random.below(5);
  const Index n = seed % 4 == 0 ? 1000 + random.below(1000) : 40 + random.below(100);
  const auto number = [&, kind = seed % 3](double most) {
    return kind == 2 ? random.uniform(-most, most)
                     : random.whole(-most, most) / (kind == 1 ? 10 : 1);
  };
  Model model(MatrixStorage::adopt(filled(m, n, [&](Index i, Index /*j*/) {
    return i == 0 ? 1 : i % 2 == 1 ? (random.chance(0.3) ? 1.0 : 0.0) : number(9);
  })));
  model.sense = random.chance(0.5) ? Sense::maximize : Sense::minimize;
  model.offset = random.chance(0.2) ? number(100) : 0;
  const double quantile = random.whole(1, 9) / 10;
  for (Index j = 0; j < n; ++j) {
    const double weight = random.whole(0, 2);
    model.cost[j] = number(seed % 5 == 0 ? 3 : 1000);
    set_bounds(model, j, {weight * (quantile - 1), weight * quantile});
  }
  for (Index i = 0; i < m; ++i) {
    const double centre = random.chance(0.7) ? 0 : number(random.chance(0.9) ? 5 : 5000);
    const double reach = random.chance(0.6) ? 0 : random.chance(0.5) ? 2 : kInfinity;
    set_bounds(model, n + i, {centre - reach, centre + (random.chance(0.5) ? reach : 0)});
  }
  return model;
}

bool holds(const Verification& proof, const ExactResult& truth) {
  return truth.status == Status::optimal && proof.optimum_lower <= *truth.objective &&
         *truth.objective <= proof.optimum_upper;
}

bool is_on_a_bound(const Model& model, Index j, double value) {
  return std::min(value - model.column_lower[j], model.column_upper[j] - value) < 1e-12;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_proved_interval_holds_the_exact_optimum) {
  int optima = 0;
  int proved = 0;
  int tied = 0;
  for (int seed = 0; seed < sweep(60); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Model model = boxed_model(seed);
    const ExactResult truth = solve_exactly(exactly(model), {});
    optima += truth.status == Status::optimal ? 1 : 0;
    const WideMatrix matrix(model.matrix);
    BoxedSolver solver(matrix);
    const Options options;
    Monitor monitor(options);
    const std::optional<BoxedOptimum> found = solver.solve(model, nullptr, monitor);
    if (!found) continue;
    ++proved;
    BOOST_TEST(holds(found->verification, truth));
    const Result result = solver.packed(model, *found).unpacked(model);
    BOOST_TEST(count_basic(*result.basis) == model.rows());
    BOOST_TEST(is_near(*result.objective, to_double(*truth.objective), 1e-12));
    BOOST_TEST(verify(model, result).proved);
    tied += std::ranges::any_of(solver.kernel().columns,
                                [&](Index j) { return is_on_a_bound(model, j, result.values[j]); });
  }
  BOOST_TEST(10 * proved > 8 * optima);
  BOOST_TEST(10 * tied > proved);
}

BOOST_AUTO_TEST_CASE(a_spoiled_vertex_proves_nothing_false) {
  int refused = 0;
  int trials = 0;
  for (int seed = 0; seed < sweep(40); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const Model model = boxed_model(4 * seed + 1);
    const WideMatrix matrix(model.matrix);
    BandSimplex simplex(matrix);
    const Options options;
    Monitor monitor(options);
    if (!simplex.solve(model, nullptr, monitor)) continue;
    const ExactResult truth = solve_exactly(exactly(model), {});
    const auto spoil = [&](BoxedVertex& vertex) {
      const Index j = random.below(model.columns());
      const Index i = random.below(model.rows());
      switch (random.below(4)) {
        case 0:
          vertex.values[j] = model.column_lower[j] + model.column_upper[j] - vertex.values[j];
          break;
        case 1: vertex.values[j] += 1e-7 * random.whole(-3, 3); break;
        case 2: vertex.activities[i] += 1e-7 * random.whole(-3, 3); break;
        default:
          if (!vertex.kernel.columns.empty()) vertex.kernel.columns.back() = j;
      }
    };
    for (int trial = 0; trial < 10; ++trial, ++trials) {
      BoxedVertex vertex = simplex.vertex();
      spoil(vertex);
      BoxedVertex inner = vertex;
      const auto step_inside = [&](std::span<const Tie> ties) {
        const bool is_honest = vertex.kernel.columns == simplex.vertex().kernel.columns;
        if (const BoxedVertex* found =
                is_honest ? simplex.step_inside(model, ties, monitor) : nullptr)
          inner = *found;
        if (random.chance(0.5)) spoil(inner);
        return &inner;
      };
      // Any width passes, so that a false bound would show.
      const auto found = prove_boxed_optimum(model, matrix.by_rows, vertex, step_inside,
                                             {.width = 1e9, .sensitivity = 1e9, .roundings = 64});
      BOOST_TEST((!found || holds(found->verification, truth)));
      refused += found ? 0 : 1;
    }
  }
  BOOST_TEST((4 * refused > trials && refused < trials));
}

BOOST_AUTO_TEST_CASE(a_model_that_only_rounding_makes_feasible_is_left_to_the_general_proof) {
  Model model(MatrixStorage::adopt(filled(1, 30, [](Index, Index) { return 1.0; })));
  std::iota(model.cost.begin(), model.cost.end(), 1);
  std::ranges::fill(model.column_upper, 0.1);
  set_bounds(model, 30, {3, 3});
  const WideMatrix matrix(model.matrix);
  const Options options;
  Monitor monitor(options);
  BOOST_TEST(!BoxedSolver(matrix).solve(model, nullptr, monitor));
  const CaseResults results =
      solve_cases(model, {.row_lower = {2, 3, 3.1}, .row_upper = {2, 3, 3.1}});
  BOOST_TEST(
      (results[0].verification.grade == Grade::enclosed && is_near(*results[0].objective, 21)));
  BOOST_TEST(is_near(*results[1].objective, 46.5));
  BOOST_TEST(results[2].status == Status::infeasible);
}

BOOST_AUTO_TEST_CASE(an_offset_that_cancels_a_huge_term_leaves_the_optimum_its_digits) {
  Model model(
      MatrixStorage::adopt(filled(1, 30, [](Index, Index j) { return j == 0 ? 0.0 : 3.0; })));
  std::ranges::fill(model.cost, 1);
  std::ranges::fill(model.column_upper, 1);
  set_bounds(model, 30, {1, 1});
  model.column_lower[0] = 1;
  model.offset = -(model.cost[0] = 8e15);
  const Result result = solve_cases(model, {.cost = model.cost})[0];
  BOOST_TEST(is_near(*result.objective, 1.0 / 3));
  BOOST_TEST(is_near(result.verification.optimum_lower, result.verification.optimum_upper));
}

BOOST_AUTO_TEST_CASE(one_huge_box_excuses_no_violation_of_another_row) {
  Model model(MatrixStorage::adopt(
      filled(2, 40, [](Index i, Index j) { return (i == 0 ? j < 2 : j > 0) ? 1.0 : 0.0; })));
  model.cost[0] = -1;
  std::ranges::fill(model.column_upper, 1);
  model.column_upper[0] = 1e12;
  model.row_upper[0] = 2e12;
  model.row_lower[1] = 1 + 0x1p-8;
  const Result result = solve_cases(model, {.cost = model.cost})[0];
  BOOST_TEST((result.activities[1] >= model.row_lower[1] && verify(model, result).proved));
}

BOOST_AUTO_TEST_CASE(draws_and_quantiles_have_the_duals_of_cold_solves) {
  RandomSource random(1);
  const Index n = 3000;
  const Matrix design = MatrixStorage::adopt(
      filled(4, n, [&](Index i, Index /*j*/) { return i == 0 ? 1 : random.uniform(-1, 1); }));
  const QuantileProblem problem{design, random_vector(random, n), Vector(n, 1), {0, 0, 0.01, 0.01}};
  const auto cold = [&](double quantile, const Vector& weights) {
    Model model(design);
    model.sense = Sense::maximize;
    model.cost = problem.responses;
    for (Index j = 0; j < n; ++j)
      set_bounds(model, j, {weights[j] * (quantile - 1), weights[j] * quantile});
    const double total = std::reduce(weights.begin(), weights.end());
    for (Index i = 0; i < 4; ++i)
      set_bounds(model, n + i, {-problem.penalties[i] * total, problem.penalties[i] * total});
    return solve(model).duals;
  };
  const auto reweigh = [](Index draw, std::span<double> weights) {
    RandomSource own(draw);
    for (double& weight : weights) weight *= own.chance(0.3) ? 0 : own.uniform(0, 3);
  };
  const Vector quantiles{0.9123, 0.0123, 0.5123, 0.4123};
  for (const int threads : {1, 2}) {
    const auto fits = fit_quantiles(problem, quantiles, {.threads = threads});
    const auto draws = fit_draws(problem, 0.3, 4, reweigh, {.threads = threads});
    for (Index k = 0; k < 4; ++k) {
      Vector weights = problem.weights;
      BOOST_TEST(distance(fits[k].terms, cold(quantiles[k], weights)) < 1e-12);
      reweigh(k, weights);
      BOOST_TEST(distance(draws[k].terms, cold(0.3, weights)) < 1e-12);
    }
  }
  BOOST_TEST(fit_quantiles(problem, quantiles, {.iteration_limit = 1})[0].status ==
             Status::iteration_limit);
}

BOOST_AUTO_TEST_CASE(a_table_that_suits_no_band_is_still_fitted_from_the_last_basis) {
  RandomSource random(2);
  const Index n = 200;
  const Matrix design =
      MatrixStorage::adopt(filled(50, n, [&](Index, Index) { return random.uniform(-1, 1); }));
  BOOST_TEST_REQUIRE(!suits_a_band(design));
  const QuantileProblem problem{design, random_vector(random, n), Vector(n, 1), Vector(50)};
  const auto fits = fit_quantiles(problem, Vector{0.5, 0.501}, {.threads = 1});
  const QuantileFit cold = fit_quantiles(problem, Vector{0.501}, {})[0];
  BOOST_TEST((fits[1].grade >= Grade::nearby && distance(fits[1].terms, cold.terms) < 1e-12));
  BOOST_TEST(5 * fits[1].iterations < cold.iterations);
  for (const QuantileFit& draw : fit_draws(problem, 0.501, 3, [](Index, auto) {}, {}))
    BOOST_TEST((draw.iterations == 0 && distance(draw.terms, cold.terms) < 1e-12));
}

BOOST_AUTO_TEST_SUITE_END()
