// A short run of perf/differential.cpp, and the faults that longer ones have found.
#include "core/driver/own_bounds.hpp"
#include "core/generate/families.hpp"
#include "core/model/program.hpp"
#include "tests/support/hard_models.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(differential_test)

namespace {

void check_seed(int seed, Agreement worst) {
  const Model model = HardModel(seed).model();
  const ExactResult truth = solve_exactly(exactly(model), {});
  for (const auto& [name, options] : floating_point_ways()) {
    if (options.method == Method::ellipsoid && seed % 10 != 0) continue;
    const Result claim = solve(model, options);
    BOOST_TEST((was_stopped(claim.status) || compare(model, claim, truth) <= worst),
               "seed " << seed << " by " << name);
  }
}

Model parts_of_three_tenths(double first, double second) {
  Model model(Matrix::from_row_major(3, 2, std::vector<double>{1, 0, 0, 1, 1, 1}));
  model.row_lower = {first, second, 0.3};
  model.row_upper = model.row_lower;
  return model;
}

}  // namespace

BOOST_AUTO_TEST_CASE(no_method_proves_a_wrong_answer) {
  for (int seed = 0; seed < sweep(200); ++seed) check_seed(seed, Agreement::concludes_nothing);
}

BOOST_AUTO_TEST_CASE(seeds_that_once_went_wrong) {
  for (const int seed : {67, 110, 138, 1105, 1111}) check_seed(seed, Agreement::agrees);
}

BOOST_AUTO_TEST_CASE(a_miss_within_the_tolerance_is_infeasible_but_one_of_rounding_is_not) {
  BOOST_TEST(to_string(solve(parts_of_three_tenths(0.1, 0.2 + 1e-10)).status) == "infeasible");
  for (const auto& [name, options] : floating_point_ways())
    BOOST_TEST(to_string(solve(parts_of_three_tenths(0.1, 0.2), options).status) == "optimal",
               name);
}

BOOST_AUTO_TEST_CASE(huge_bounds_that_stand_for_none_leave_the_optimum_provable) {
  const Family& equality = *std::ranges::find(families(), "equality", &Family::name);
  Model model = equality.make({180, 360}, 1);
  const double optimum = *solve(model).objective;
  for (const double far : {1e9, 1e15}) {
    std::ranges::fill(model.column_upper, far);
    for (const Method method : {Method::dual, Method::barrier}) {
      const Result result = solve(model, {.method = method});
      BOOST_TEST(
          (result.status == Status::optimal && std::abs(*result.objective / optimum - 1) < 1e-9));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_claim_is_put_inside_its_own_bounds_before_it_is_checked) {
  Model model(Matrix::from_row_major(1, 1, std::vector<double>{1e13}));
  model.row_upper = {-1};
  Solution claim{.status = Status::optimal, .objective = 0, .values = {-1e-13}, .duals = {0}};
  BOOST_TEST(verify(model, claim).proved);
  BOOST_TEST(enforce_own_bounds(model, claim));
  BOOST_TEST(!verify(model, claim).proved);
  BOOST_TEST(to_string(solve(model).status) == "infeasible");
}

BOOST_AUTO_TEST_SUITE_END()
