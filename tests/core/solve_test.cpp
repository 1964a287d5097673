#include <thread>

#include "core/generate/planted.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(solve_test)

namespace {

constexpr std::array kMethods{Method::automatic, Method::dual, Method::primal, Method::barrier};

void check_optimum(const Model& model, double objective) {
  for (const Method method : kMethods) {
    const Result result = solve(model, {.method = method});
    BOOST_REQUIRE_EQUAL(result.status, Status::optimal);
    BOOST_TEST(std::abs(*result.objective - objective) <= 1e-9 * (1 + std::abs(objective)),
               method << " gives " << *result.objective);
  }
}

void check_status(const Model& model, Status status) {
  for (const Method method : kMethods)
    BOOST_TEST(solve(model, {.method = method}).status == status);
}

Model medium_model() { return random_model({.size = {300, 300}}, 1); }

}  // namespace

BOOST_AUTO_TEST_CASE(signs_follow_the_objective) {
  Model model = workshop();
  model.offset = 4;
  const Result most = solve(model);
  BOOST_TEST(*most.objective == 40);
  BOOST_TEST(most.values == (Vector{2, 6}));
  BOOST_TEST(most.activities == (Vector{2, 12, 18}));
  BOOST_TEST(most.duals == (Vector{0, 1.5, 1}));
  BOOST_TEST(most.basis->rows ==
             (std::vector{BasisStatus::basic, BasisStatus::upper, BasisStatus::upper}));

  model.sense = Sense::minimize;
  model.cost = {-3, 1};
  const Result least = solve(model);
  BOOST_TEST(*least.objective == -8);
  BOOST_TEST(least.duals == (Vector{-3, 0, 0}));
  BOOST_TEST(least.reduced_costs == (Vector{0, 1}));
}

BOOST_AUTO_TEST_CASE(empty_parts_are_ordinary) {
  check_optimum(Model(), 0);
  Model no_rows = model_of({1, -2, 0}, {}, {}, {});
  check_status(no_rows, Status::unbounded);
  no_rows.column_upper[1] = 3;
  no_rows.column_lower[2] = -kInfinity;
  check_optimum(no_rows, -6);
  check_optimum(model_of({}, {{}, {}}, {-1, 0}, {1, 0}), 0);
  check_status(model_of({}, {{}}, {2}, {2}), Status::infeasible);
  check_status(model_of({1}, {{0}}, {1e-5}, {1}), Status::infeasible);
}

BOOST_AUTO_TEST_CASE(crossed_bounds_are_infeasible) {
  Model model = workshop();
  model.column_lower[0] = 3;
  model.column_upper[0] = 2;
  check_status(model, Status::infeasible);
}

BOOST_AUTO_TEST_CASE(a_ray_alone_does_not_make_a_model_unbounded) {
  check_status(model_of({-1, -1}, {{1, -1}, {-1, 1}}, {2, 3}, Vector(2, kInfinity)),
               Status::infeasible);
}

BOOST_AUTO_TEST_CASE(small_coefficients_count) {
  check_optimum(model_of({-1, 0}, {{1e-14, 1}}, {-kInfinity}, {1}), -1e14);
  check_optimum(model_of({1, 1}, {{1e-12, 0}, {1, 1}}, {1, 0}, Vector(2, kInfinity)), 1e12);
}

BOOST_AUTO_TEST_CASE(klee_minty_cubes) {
  for (const Index n : {1, 3, 10, 20, 28}) check_optimum(klee_minty(n), std::pow(5, n));
}

BOOST_AUTO_TEST_CASE(the_methods_agree_on_every_family) {
  for (const Family& family : families()) {
    BOOST_TEST_CONTEXT(family.name) {
      const Model model = family.make({family.size.rows / 10, family.size.columns / 10}, 1);
      const Result result = solve(model);
      BOOST_TEST(result.verification.proved);
      result.status == Status::optimal ? check_optimum(model, *result.objective)
                                       : check_status(model, result.status);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_named_method_does_the_work) {
  for (const Method method : {Method::dual, Method::primal}) {
    const Result result = solve(medium_model(), {.method = method});
    BOOST_TEST(result.method == method);
    BOOST_TEST(result.efforts.at(0).method == method);
    BOOST_TEST(result.efforts.at(0).iterations > result.iterations * 95 / 100);
  }
}

BOOST_AUTO_TEST_CASE(a_warm_start_saves_iterations) {
  Model model = medium_model();
  const Result cold = solve(model, {.method = Method::dual});
  BOOST_REQUIRE_EQUAL(cold.status, Status::optimal);
  for (const Method method : {Method::automatic, Method::dual, Method::primal})
    BOOST_TEST(solve(model, {.method = method, .basis = cold.basis}).iterations == 0);
  for (double& cost : model.cost) cost += 1;
  const Result warm = solve(model, {.basis = cold.basis});
  BOOST_TEST(warm.status == Status::optimal);
  BOOST_TEST(warm.iterations < cold.iterations / 4);
}

BOOST_AUTO_TEST_CASE(any_guess_at_a_basis_will_do) {
  for (int seed = 0; seed < sweep(300); ++seed) {
    RandomSource random(seed);
    const Planted planted =
        plant({.size = {12, 15}, .density = random.uniform(0.1, 1), .dependent_rows = 4}, seed);
    const double basic_share = random.uniform();
    Basis basis{std::vector<BasisStatus>(15), std::vector<BasisStatus>(12)};
    for (auto* side : {&basis.columns, &basis.rows}) {
      for (BasisStatus& status : *side)
        status = static_cast<BasisStatus>(random.chance(basic_share) ? 0 : 1 + random.below(3));
    }
    const Result result =
        solve(planted.model, {.method = kMethods.at(seed % kMethods.size()), .basis = basis});
    BOOST_REQUIRE_EQUAL(result.status, Status::optimal);
    BOOST_TEST(std::abs(*result.objective - planted.objective) < 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(a_stopped_solve_gives_a_point_and_can_be_resumed) {
  struct Impatient : Observer {
    bool interrupted() override { return ++asked > 10; }
    int asked = 0;
  };
  const Model model = medium_model();
  const double optimum = *solve(model).objective;
  for (const Method method : kMethods) {
    Impatient observer;
    for (const auto& [options, status] :
         {std::pair(Options{.method = method, .iteration_limit = 3}, Status::iteration_limit),
          {{.method = method, .time_limit = 0}, Status::time_limit},
          {{.method = method, .observer = &observer}, Status::interrupted}}) {
      const Result stopped = solve(model, options);
      BOOST_TEST(stopped.status == status);
      BOOST_TEST(!stopped.verification.proved);
      BOOST_TEST(stopped.iterations <= options.iteration_limit);
      BOOST_TEST(std::ssize(stopped.values) == model.columns());
      BOOST_REQUIRE(stopped.basis.has_value());
      BOOST_TEST(std::abs(*solve(model, {.basis = stopped.basis}).objective / optimum - 1) < 1e-9);
    }
  }
}

BOOST_AUTO_TEST_CASE(answers_repeat_bit_for_bit_also_side_by_side) {
  const Model model = medium_model();
  const Result first = solve(model);
  Result second;
  std::thread other([&] { second = solve(model); });
  const Result third = solve(model);
  other.join();
  BOOST_TEST(second.values == first.values);
  BOOST_TEST(third.duals == first.duals);
  BOOST_TEST(third.iterations == first.iterations);
}

BOOST_AUTO_TEST_CASE(malformed_input_is_refused) {
  const auto check = [](const auto& spoil) {
    Model model = workshop();
    Options options;
    spoil(model, options);
    BOOST_CHECK_THROW(solve(model, options), std::invalid_argument);
  };
  check([](Model& m, Options&) { m.cost.pop_back(); });
  check([](Model& m, Options&) { m.cost[0] = std::nan(""); });
  check([](Model& m, Options&) { m.row_lower[0] = kInfinity; });
  check([](Model& m, Options&) { m.matrix = Matrix::from_row_major(3, 2, Vector(6, kInfinity)); });
  check([](Model&, Options& o) { o.time_limit = std::nan(""); });
  check([](Model&, Options& o) { o.basis = Basis(); });
}

BOOST_AUTO_TEST_CASE(matrices_from_each_layout) {
  const std::array<Triplet, 4> triplets{{{0, 1, 2}, {1, 0, 3}, {1, 2, 1}, {1, 2, 4}}};
  for (const Matrix& a : {Matrix::from_row_major(2, 3, Vector{0, 2, 0, 3, 0, 5}),
                          Matrix::from_column_major(2, 3, Vector{0, 3, 2, 0, 0, 5}),
                          Matrix::from_triplets(2, 3, triplets)}) {
    BOOST_TEST(entries_of(filled(2, 3, a).view()) == (Vector{0, 3, 2, 0, 0, 5}));
    BOOST_TEST(a.nonzeros() == 3);
  }
  BOOST_CHECK_THROW(Matrix::from_row_major(2, 3, Vector(5)), std::invalid_argument);
  BOOST_CHECK_THROW(Matrix::from_triplets(1, 3, triplets), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
