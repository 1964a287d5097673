// The C interface, and the Solver behind it.
#include "denselp/denselp.h"

#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(c_api_test)

namespace {

using Problem = std::unique_ptr<denselp_problem, void (*)(denselp_problem*)>;
using Answer = std::unique_ptr<denselp_result, void (*)(denselp_result*)>;

Problem read_workshop() {
  denselp_problem* problem = nullptr;
  BOOST_TEST_REQUIRE(denselp_read(DENSELP_TEST_DATA "/workshop.mps", &problem) == DENSELP_OK);
  return {problem, denselp_free};
}

Answer solved(const Problem& problem) {
  denselp_result* result = nullptr;
  BOOST_TEST_REQUIRE(denselp_solve(problem.get(), &result) == DENSELP_OK);
  return {result, denselp_free_result};
}

bool refused(int code, const std::string& words) {
  return code == DENSELP_BAD_ARGUMENT &&
         std::string(denselp_last_error()).find(words) != std::string::npos;
}

void change_at_random(Solver& solver, RandomSource& random) {
  const Index m = solver.model().rows();
  const Index n = solver.model().columns();
  const Vector zero{0};
  const Vector some{random.whole(1, 9)};
  switch (random.below(6)) {
    case 0:
      return solver.set_column_bounds(random.below(n), random.chance(0.3) ? -kInfinity : 0,
                                      random.chance(0.5) ? kInfinity : random.whole(0, 2));
    case 1:
      return solver.set_row_bounds(random.below(m), -random.whole(0, 50),
                                   random.chance(0.3) ? kInfinity : random.whole(0, 900));
    case 2:
      return solver.add_rows(Matrix::from_row_major(1, n, random_vector(random, n)), zero, some);
    case 3:
      return solver.add_columns(Matrix::from_row_major(m, 1, random_vector(random, m)),
                                random_vector(random, 1), zero, some);
    default: return solver.set_cost(random.below(n), random.whole(-400, 900));
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_changing_model_gets_the_answers_of_cold_solves) {
  for (int seed = 0; seed < sweep(60); ++seed) {
    RandomSource random(seed);
    Solver solver(seed % 2 == 0 ? family_model("random", {25, 25}, seed)
                                : small_planted(3 * seed).model);
    for (int change = 0; change < 25; ++change) {
      const Result warm = solver.solve();
      const Result cold = solve(solver.model());
      BOOST_TEST_REQUIRE(warm.status == cold.status, "seed " << seed);
      if (cold.status == Status::optimal) BOOST_TEST(is_near(*warm.objective, *cold.objective));
      change_at_random(solver, random);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_small_change_takes_few_pivots) {
  Solver solver(family_model("equality", {100, 200}));
  const Result cold = solver.solve();
  for (Index j = 0; j < 200; ++j)
    solver.set_cost(j, solver.model().cost[j] * (1 + 0.01 * std::sin(j)));
  BOOST_TEST(10 * solver.solve().iterations < cold.iterations);
}

BOOST_AUTO_TEST_CASE(a_problem_is_built_changed_and_solved) {
  const std::array<std::int64_t, 3> starts{0, 2, 4};
  const std::array<std::int64_t, 4> rows{1, 0, 0, 0};
  const Vector entries{3, 1, 1, 1};
  denselp_problem* made = nullptr;
  BOOST_TEST_REQUIRE(
      denselp_create_sparse(2, 2, starts.data(), rows.data(), entries.data(), &made) == DENSELP_OK);
  const Problem problem(made, denselp_free);
  denselp_set_costs(made, 0, 2, Vector{1, 1}.data());
  denselp_set_row_bounds(made, 0, 2, Vector{5, 3}.data(), nullptr);
  BOOST_TEST(denselp_objective(solved(problem).get()) == 3);
  denselp_add_columns(made, 1, Vector{4, 0}.data(), DENSELP_COLUMN_MAJOR, Vector{1}.data(),
                      Vector{0}.data(), nullptr);
  BOOST_TEST(denselp_objective(solved(problem).get()) == 2);
  denselp_set_column_bounds(made, 0, 1, nullptr, Vector{0}.data());
  const Answer none = solved(problem);
  Vector ray(2);
  BOOST_TEST(denselp_status(none.get()) == DENSELP_INFEASIBLE);
  BOOST_TEST(denselp_get_vector(none.get(), DENSELP_ROW_RAY, ray.data(), 2) == DENSELP_OK);
  BOOST_TEST(ray == (Vector{0, 1}));
  BOOST_TEST(
      refused(denselp_get_vector(none.get(), DENSELP_DUALS, ray.data(), 2), "has 0 entries"));
}

BOOST_AUTO_TEST_CASE(a_refusal_has_its_code_and_cause_and_changes_nothing) {
  const Problem problem = read_workshop();
  denselp_problem* other = problem.get();
  BOOST_TEST(denselp_read("no such file", &other) == DENSELP_BAD_FILE);
  BOOST_TEST(other == nullptr);
  BOOST_TEST(refused(denselp_create(2, 2, nullptr, 0, &other), "entries is null"));
  BOOST_TEST(refused(denselp_create(-1, 2, nullptr, 0, &other), "outside the limit"));
  BOOST_TEST(refused(denselp_create(1, 1, Vector{kInfinity}.data(), 0, &other), "has inf"));
  BOOST_TEST(denselp_create(1'000'000'000, 1'000'000, Vector{1}.data(), 0, &other) ==
             DENSELP_OUT_OF_MEMORY);
  BOOST_TEST(refused(denselp_solve(nullptr, nullptr), "is null"));
  BOOST_TEST(
      refused(denselp_set_costs(problem.get(), 1, 2, Vector{1, 1}.data()), "do not lie among 2"));
  BOOST_TEST(refused(denselp_set_costs(problem.get(), 0, 2, Vector{100, std::nan("")}.data()),
                     "column 1"));
  BOOST_TEST(refused(
      denselp_add_rows(problem.get(), 1, Vector{1, 1}.data(), 0, Vector{kInfinity}.data(), nullptr),
      "lower bound"));
  BOOST_TEST(refused(denselp_set_option(problem.get(), "method", "fast"), "one of auto"));
  BOOST_TEST(refused(denselp_set_option(problem.get(), "time-limit", "-1"), "zero or more"));
  BOOST_TEST(refused(denselp_set_option(problem.get(), "speed", "1"), "not one of the options"));
  BOOST_TEST(denselp_rows(problem.get()) == 3);
  BOOST_TEST(denselp_objective(solved(problem).get()) == 36);
}

BOOST_AUTO_TEST_CASE(a_result_has_its_grade_and_interval) {
  const Problem problem = read_workshop();
  const Answer answer = solved(problem);
  BOOST_TEST(
      (denselp_grade(answer.get()) == DENSELP_GRADE_ENCLOSED && denselp_change(answer.get()) == 0));
  BOOST_TEST((is_near(denselp_optimum_lower(answer.get()), 36) &&
              denselp_optimum_lower(answer.get()) <= 36));
  BOOST_TEST((is_near(denselp_optimum_upper(answer.get()), 36) &&
              denselp_optimum_upper(answer.get()) >= 36));
  BOOST_TEST(denselp_set_option(problem.get(), "proof", "residual") == DENSELP_OK);
  BOOST_TEST(denselp_grade(solved(problem).get()) == DENSELP_GRADE_RESIDUAL);
  BOOST_TEST(denselp_grade(nullptr) == -1);
}

BOOST_AUTO_TEST_CASE(a_basis_goes_from_one_problem_to_another) {
  std::array<int, 2> columns{};
  std::array<int, 3> rows{};
  const auto without_presolve = [] {
    Problem problem = read_workshop();
    BOOST_TEST_REQUIRE(denselp_set_option(problem.get(), "presolve", "false") == DENSELP_OK);
    return problem;
  };
  const Answer first = solved(without_presolve());
  BOOST_TEST_REQUIRE(denselp_get_basis(first.get(), columns.data(), 2, rows.data(), 3) ==
                     DENSELP_OK);
  BOOST_TEST((columns == std::array<int, 2>{DENSELP_BASIC, DENSELP_BASIC}));
  BOOST_TEST((rows == std::array<int, 3>{DENSELP_BASIC, DENSELP_AT_UPPER, DENSELP_AT_UPPER}));
  BOOST_TEST(denselp_get_basis(first.get(), columns.data(), 2, rows.data(), 2) ==
             DENSELP_BAD_ARGUMENT);

  const Problem other = without_presolve();
  BOOST_TEST_REQUIRE(denselp_set_basis(other.get(), columns.data(), 2, rows.data(), 3) ==
                     DENSELP_OK);
  BOOST_TEST(denselp_iterations(first.get()) > 0);
  BOOST_TEST(denselp_iterations(solved(other).get()) == 0);
  rows[0] = 7;
  BOOST_TEST(denselp_set_basis(other.get(), columns.data(), 2, rows.data(), 3) ==
             DENSELP_BAD_ARGUMENT);
}

BOOST_AUTO_TEST_CASE(a_quadratic_term_is_set_replaced_and_removed) {
  // Minimises x'Qx / 2 - 3 x - 3 y subject to x + y <= 10.
  const std::array<double, 2> row{1, 1};
  const std::array<double, 2> cost{-3, -3};
  const double upper = 10;
  denselp_problem* raw = nullptr;
  BOOST_TEST_REQUIRE(denselp_create(1, 2, row.data(), DENSELP_ROW_MAJOR, &raw) == DENSELP_OK);
  const Problem problem(raw, denselp_free);
  BOOST_TEST_REQUIRE(denselp_set_costs(raw, 0, 2, cost.data()) == DENSELP_OK);
  BOOST_TEST_REQUIRE(denselp_set_row_bounds(raw, 0, 1, nullptr, &upper) == DENSELP_OK);
  const auto optimum = [&] { return denselp_objective(solved(problem).get()); };

  const std::array<double, 4> dense{2, 1, 1, 2};
  BOOST_TEST_REQUIRE(denselp_set_hessian(raw, dense.data()) == DENSELP_OK);
  const Answer inside = solved(problem);
  BOOST_TEST(is_near(denselp_objective(inside.get()), -3.0));
  std::array<int, 2> columns{};
  int slack = 0;
  BOOST_TEST_REQUIRE(denselp_get_basis(inside.get(), columns.data(), 2, &slack, 1) == DENSELP_OK);
  BOOST_TEST(std::ranges::count(std::array{columns[0], columns[1], slack}, DENSELP_SUPERBASIC) ==
             2);
  BOOST_TEST(denselp_set_basis(raw, columns.data(), 2, &slack, 1) == DENSELP_OK);

  const std::array<double, 4> lopsided{2, 1, 0, 2};
  BOOST_TEST(refused(denselp_set_hessian(raw, lopsided.data()), "not symmetric"));
  BOOST_TEST(refused(denselp_set_hessian_sparse(raw, nullptr, nullptr, nullptr), "starts is null"));
  BOOST_TEST(is_near(optimum(), -3.0));

  const std::array<std::int64_t, 3> starts{0, 1, 2};
  const std::array<std::int64_t, 2> at{0, 1};
  const std::array<double, 2> diagonal{1, 3};
  BOOST_TEST_REQUIRE(denselp_set_hessian_sparse(raw, starts.data(), at.data(), diagonal.data()) ==
                     DENSELP_OK);
  BOOST_TEST(is_near(optimum(), -6.0));

  const std::array<double, 4> saddle{1, 2, 2, 1};
  BOOST_TEST_REQUIRE(denselp_set_hessian(raw, saddle.data()) == DENSELP_OK);
  denselp_result* none = nullptr;
  BOOST_TEST(refused(denselp_solve(raw, &none), "not convex"));

  BOOST_TEST_REQUIRE(denselp_set_hessian(raw, nullptr) == DENSELP_OK);
  BOOST_TEST(is_near(optimum(), -30.0));
}

BOOST_AUTO_TEST_SUITE_END()
