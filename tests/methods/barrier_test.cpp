// The barrier, its linear algebra and its crossover.
#include <cmath>
#include <numbers>

#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "core/methods/barrier/elimination_plan.hpp"
#include "core/methods/barrier/path_follower.hpp"
#include "core/methods/barrier/undecided_part.hpp"
#include "core/transform/formulation.hpp"
#include "core/transform/working_form.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(barrier_test)

namespace {

// Full rows above disjoint rows of three ones.
Matrix with_choices(Index full_rows, Index choices, int seed) {
  RandomSource random(seed);
  return MatrixStorage::adopt(filled(full_rows + choices, 3 * choices, [&](Index i, Index j) {
    return i < full_rows ? random.uniform(-1, 1) : i - full_rows == j / 3 ? 1.0 : 0.0;
  }));
}

// The least error of a fit by the first columns, with a row above each point and a row below it.
template <class Basis, class Target>
Model minimax_fit(Size size, const Basis& basis, const Target& target) {
  const auto place = [&](Index i) {
    const Index point = i / 2;
    return static_cast<double>(point) / static_cast<double>(size.rows);
  };
  Model model(MatrixStorage::adopt(filled(2 * size.rows, size.columns + 1, [&](Index i, Index j) {
    return j < size.columns ? basis(place(i), static_cast<double>(j)) : i % 2 == 0 ? 1.0 : -1.0;
  })));
  std::fill_n(model.column_lower.begin(), size.columns, -kInfinity);
  model.cost.back() = 1;
  for (Index i = 0; i < model.rows(); ++i)
    (i % 2 == 0 ? model.row_lower : model.row_upper)[i] = target(place(i));
  return model;
}

void check_solved_by_barrier(const Model& model) {
  const Result result = solve(model, {.method = Method::barrier});
  BOOST_TEST((result.verification.proved && only_by_barrier(result)));
  BOOST_TEST(steps_of(result, Method::barrier) <= 80);
  BOOST_TEST(pivots_of(result) <= 2 * std::min(model.rows(), model.columns()));
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_plan_keeps_the_shorter_side_of_the_dense_block) {
  const Matrix matrix = with_choices(60, 400, 1);
  for (const bool is_transposed : {false, true}) {
    const EliminationPlan plan =
        EliminationPlanner(is_transposed ? transposed(matrix) : matrix).plan();
    BOOST_TEST((plan.kept_rows == 60 && plan.sparse_rows.size() == 400));
    BOOST_TEST(plan.on_dual == is_transposed);
  }
}

BOOST_AUTO_TEST_CASE(every_elimination_solves_the_newton_system) {
  const ScaledMatrix matrix(with_choices(20, 50, 2));
  const Index n = matrix.columns();
  for (const Index kept : {70, 20, 0}) {
    BOOST_TEST_INFO_SCOPE("kept rows: " << kept);
    EliminationPlan plan{.kept_rows = kept};
    for (Index i = kept; i < matrix.rows(); ++i) plan.sparse_rows.push_back(i);
    const parallel::CompressedLines lines = rows_as_lines(matrix, plan.sparse_rows);
    plan.order = kept == 0 ? EliminationOrder::with_dense_core(lines, n)
                           : EliminationOrder::without_core(lines, n, n * n).value();
    RandomSource random(kept);
    Vector weights = random_vector(random, n + matrix.rows());
    for (double& weight : weights) weight = std::pow(100, weight);
    const Vector h = random_vector(random, n + matrix.rows());
    const Vector r = random_vector(random, matrix.rows());
    NewtonSystem system(matrix, plan, [] {});
    // The second time, a block that has kept rows is whitened.
    for (int time = 0; time < 2; ++time, system.raise_precision(Need::accuracy)) {
      system.factor(weights);
      NewtonStep step{{h}};
      system.solve(r, {}, step);
      const auto& [values, prices] = step.at;
      Vector sums = times_with_magnitude(matrix.unscaled, std::span(values).first(n)).value;
      for (Index i = 0; i < matrix.rows(); ++i) sums[i] -= values[n + i];
      BOOST_TEST(distance(sums, r) < 1e-9);
      sums = transposed_times_with_magnitude(matrix.unscaled, std::span(prices).subspan(n)).value;
      for (Index j = 0; j < n; ++j) sums[j] += prices[j];
      BOOST_TEST(distance(sums, Vector(n)) < 1e-9);
      Vector wanted = h;
      for (std::size_t k = 0; k < h.size(); ++k) wanted[k] += weights[k] * prices[k];
      BOOST_TEST(distance(values, wanted) < 1e-9);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_embedding_converges_to_an_optimum_or_diverges_along_a_ray) {
  for (int seed = 0; seed < sweep(12); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Model model = plant({.status = planted_status(seed), .size = {15, 30}}, seed).model;
    const WorkingForm form(model, false, Equilibration::norms);
    const Program& program = form.program();
    const EliminationPlan plan = EliminationPlanner(program.matrix.unscaled).plan(false);
    PathFollower follower(program, plan, Segments(program, plan.sparse_rows), 1e-8, [] {});
    follower.start();
    bool has_converged = false;
    for (int step = 0; step < 40 && follower.mean_product() < 1e9 && !has_converged; ++step) {
      has_converged = follower.measure().largest() < 1e-8;
      follower.embed();
      follower.step();
    }
    BOOST_TEST(has_converged == (planted_status(seed) == Status::optimal));
    BOOST_TEST((has_converged || follower.mean_product() >= 1e9));
  }
}

BOOST_AUTO_TEST_CASE(the_undecided_part_is_small_and_has_the_wholes_optimum) {
  const Model model = family_model("boxed", {20, 3000});
  const WorkingForm form(model, true, Equilibration::norms);
  const Program& whole = form.program();
  const EliminationPlan plan = EliminationPlanner(whole.matrix.unscaled).plan(false);
  PathFollower outer(whole, plan, Segments(whole, {}), 1e-8, [] {});
  outer.start();
  while (outer.measure().largest() > 1e-4) outer.step();

  const UndecidedPart part = UndecidedPart::of(whole, plan, outer).value();
  BOOST_TEST(10 * part.program().columns() < whole.columns());
  const EliminationPlan dense{.kept_rows = part.program().rows()};
  const Segments segments(part.program(), {});
  PathFollower inner(part.program(), dense, segments, 1e-8, [] {});
  inner.start_from(part.start(outer, segments));
  for (int step = 0; step < 20 && inner.measure().largest() > 1e-10; ++step) inner.step();
  const auto [point, violators] = part.lift(inner.iterate().point);
  BOOST_TEST(violators == 0);
  BOOST_TEST(is_near(form.solution_of({Status::optimal, point}).objective.value(),
                     solve(model, {.method = Method::dual}).objective.value(), 1e-8));
}

BOOST_AUTO_TEST_CASE(nearly_parallel_lines_stop_neither_the_barrier_nor_its_crossover) {
  check_solved_by_barrier(minimax_fit(
      {1500, 20}, [](double x, double j) { return std::pow(std::abs(x - j / 19), 3.0); },
      [](double x) { return std::abs(std::sin(9 * x)); }));
  check_solved_by_barrier(minimax_fit(
      {1500, 60}, [](double x, double j) { return std::cos(std::numbers::pi * j * x); },
      [](double x) { return std::sqrt(std::abs(x - 0.3)); }));
}

BOOST_AUTO_TEST_CASE(a_large_optimal_face_takes_few_pivots) {
  for (const double upper : {1.0, kInfinity}) {
    RandomSource random(3);
    Model model(
        MatrixStorage::adopt(filled(8, 4000, [&](Index, Index) { return random.uniform(); })));
    std::ranges::fill(model.column_upper, upper);
    model.row_lower = model.row_upper = times_with_magnitude(model.matrix, Vector(4000, 0.3)).value;
    std::fill_n(model.cost.begin(), 1000, 1.0);
    check_solved_by_barrier(model);
  }
}

BOOST_AUTO_TEST_CASE(an_unbounded_model_without_an_interior_gets_a_vertex) {
  RandomSource random(4);
  // Its rows surround the origin in all columns but the last.
  Model model(MatrixStorage::adopt(filled(300, 11, [&](Index i, Index j) {
    return j < 10 ? random.gaussian() : i < 20 ? random.uniform() : 0.0;
  })));
  std::ranges::fill(model.column_lower, -kInfinity);
  std::ranges::fill(model.row_lower, 0);
  model.cost.back() = -1;
  check_solved_by_barrier(model);
  // The same about another point, so that doing nothing is not feasible.
  for (Index i = 0; i < model.rows(); ++i) model.row_lower[i] = 2 * model.matrix(i, 0);
  check_solved_by_barrier(model);
}

BOOST_AUTO_TEST_CASE(an_unbounded_model_that_is_feasible_at_rest_needs_no_second_solve) {
  for (const auto& [rows, columns] : {std::pair{300, 20}, {20, 300}}) {
    RandomSource random(5);
    Model model(MatrixStorage::adopt(filled(rows, columns, [&](Index, Index j) {
      return j > 0 ? random.gaussian() : random.uniform();
    })));
    model.cost.front() = -1;
    model.column_lower.back() = 2;
    for (Index i = 0; i < rows; ++i) model.row_lower[i] = 2 * model.matrix(i, columns - 1) - 1;
    const Result result = solve(model, {.method = Method::barrier});
    BOOST_TEST((result.status == Status::unbounded && only_by_barrier(result)));
    BOOST_TEST((result.values.back() == 2 && std::ranges::count(result.values, 0) == columns - 1));
  }
}

BOOST_AUTO_TEST_CASE(the_barrier_does_the_work_on_every_family) {
  for (const Family& family : families()) {
    BOOST_TEST_CONTEXT(family.name) {
      const Model model = family.make({family.size.rows / 4, family.size.columns / 4}, 2);
      const Result vertex = solve(model, {.method = Method::barrier, .proof = Proof::residual});
      const Result interior = solve(model, {.method = Method::barrier, .crossover = false});
      BOOST_TEST((vertex.verification.proved && only_by_barrier(vertex)));
      BOOST_TEST((interior.verification.proved && interior.efforts.size() == 1));
      BOOST_TEST(interior.iterations < 50);
      if (vertex.status != Status::optimal) continue;
      BOOST_TEST(is_near(*interior.objective, *vertex.objective, 1e-6));
      BOOST_TEST(!interior.basis.has_value());
      BOOST_TEST(solve(model, {.basis = vertex.basis, .proof = Proof::residual}).iterations == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(crossover_leaves_the_middle_of_an_optimal_face) {
  const Model model =
      model_of({-1, -1, -1}, {{1, 1, 1}, {1, 2, 3}}, Vector(2, -kInfinity), {3, 100});
  BOOST_TEST(std::ranges::min(
                 solve(model, {.method = Method::barrier, .crossover = false}).values) > 0.01);
  BOOST_TEST(std::ranges::count(solve(model, {.method = Method::barrier}).values, 0) == 2);
}

BOOST_AUTO_TEST_CASE(the_barrier_finds_its_own_rays) {
  for (int seed = 0; seed < 100; ++seed) {
    const Status status = seed % 2 == 0 ? Status::infeasible : Status::unbounded;
    const Result result = solve(plant({.status = status, .dependent_rows = 3}, seed).model,
                                {.method = Method::barrier});
    BOOST_TEST(result.status == status);
    BOOST_TEST(only_by_barrier(result), "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(a_sparse_border_gives_the_simplexs_answer) {
  for (int seed = 0; seed < sweep(24); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const char* const name = std::array{"budget", "residuals", "peak"}.at(seed % 3);
    Model model = family_model(name, seed % 3 == 2 ? Size{40, 200} : Size{250, 40}, seed);
    if (seed % 4 == 1) model.column_upper.back() = model.column_lower.back() = 0;
    if (seed % 4 == 2) model.sense = Sense::maximize;
    if (seed % 4 == 3) std::fill_n(model.column_upper.begin(), 8, 0.25);
    const Result bordered = solve(model, {.method = Method::barrier});
    const Result plain = solve(model, {.method = Method::dual});
    BOOST_TEST((bordered.verification.proved && bordered.status == plain.status));
    if (plain.status != Status::optimal) continue;
    BOOST_TEST((is_near(*bordered.objective, *plain.objective) && only_by_barrier(bordered)));
    BOOST_TEST(has_stage(bordered, SolveStage::Form::sparse_border));
  }
}

BOOST_AUTO_TEST_CASE(a_sparse_factor_gives_the_simplexs_answer) {
  int sparse = 0;
  for (int seed = 0; seed < 8; ++seed) {
    const Size size = seed % 2 == 0 ? Size{250, 400} : Size{400, 250};
    const Model model = plant({.size = size, .density = 0.01, .dependent_rows = seed}, seed).model;
    const WorkingForm form(model, true, Equilibration::none);
    sparse += EliminationPlanner(form.program().matrix.unscaled).plan().kept_rows == 0 ? 1 : 0;
    const Result interior = solve(model, {.method = Method::barrier, .crossover = false});
    BOOST_TEST((interior.verification.proved && interior.efforts.size() == 1));
    BOOST_TEST(
        is_near(*interior.objective, *solve(model, {.method = Method::dual}).objective, 1e-6));
  }
  BOOST_TEST(sparse >= 6);
}

BOOST_AUTO_TEST_SUITE_END()
