#include "core/generate/planted.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(verify_test)

namespace {

Solution optimum() {
  return {.status = Status::optimal, .objective = 36, .values = {2, 6}, .duals = {0, 1.5, 1}};
}

void check_rejected(const Model& model, const Solution& solution, const std::string& words) {
  const Verification verification = verify(model, solution);
  BOOST_TEST(!verification.proved);
  BOOST_TEST(verification.reason.find(words) != std::string::npos, verification.reason);
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_true_optimum_has_no_residual) {
  const Verification found = verify(workshop(), optimum(), 0);
  BOOST_TEST(found.proved);
  BOOST_TEST(found.primal + found.dual + found.gap + found.complementarity == 0);
}

BOOST_AUTO_TEST_CASE(spoiled_optima_are_rejected) {
  const auto check = [](const std::string& words, const auto& spoil) {
    Solution solution = optimum();
    spoil(solution);
    check_rejected(workshop(), solution, words);
  };
  check("primal residual", [](Solution& s) { s.values[1] += 1e-5; });
  check("dual residual", [](Solution& s) { s.duals[1] = -1.5; });
  check("complementary slackness", [](Solution& s) { s.values = {4, 3}, s.objective = 27; });
  check("stated objective", [](Solution& s) { s.objective = 36.001; });
  check("stated objective", [](Solution& s) { s.objective = std::nan(""); });
  check("no objective", [](Solution& s) { s.objective.reset(); });
  check("not a finite number", [](Solution& s) { s.values[0] = std::nan(""); });
  check("not a finite number", [](Solution& s) { s.duals[0] = kInfinity; });
  check("stated activities", [](Solution& s) { s.activities = {2, 12, 17}; });
  check("stated reduced costs", [](Solution& s) { s.reduced_costs = {0, -1}; });
  check("where the model needs", [](Solution& s) { s.values.push_back(0); });
  check("claims no answer", [](Solution& s) { s.status = Status::time_limit; });
}

BOOST_AUTO_TEST_CASE(another_models_solution_is_rejected) {
  for (int seed = 0; seed < 50; ++seed)
    BOOST_TEST(!verify(plant({}, seed).model, solve(plant({}, seed + 1).model)).proved);
}

BOOST_AUTO_TEST_CASE(farkas_vectors) {
  const Model model = model_of({1, 1}, {{1, 1}, {1, 1}}, {3, -kInfinity}, {kInfinity, 2});
  const auto claim = [](Vector ray) {
    return Solution{.status = Status::infeasible, .row_ray = std::move(ray)};
  };
  BOOST_TEST(verify(model, claim({5, -5})).proved);
  for (const Vector& ray : {Vector{-1, 1}, {0, 0}, {1, 0}, {1, -0.99}, {1, -1.5}, {1}})
    BOOST_TEST(!verify(model, claim(ray)).proved);
  check_rejected(workshop(), claim({-1, -1, -1}), "no positive amount");
}

BOOST_AUTO_TEST_CASE(improving_rays) {
  const Model model = model_of({-1, 0}, {{1, -1}}, {-kInfinity}, {1});
  const auto claim = [](Vector point, Vector ray) {
    return Solution{
        .status = Status::unbounded, .values = std::move(point), .column_ray = std::move(ray)};
  };
  BOOST_TEST(verify(model, claim({0, 0}, {1, 1})).proved);
  check_rejected(model, claim({2, 0}, {1, 1}), "primal residual");
  check_rejected(model, claim({0, 0}, {1, 0.99}), "ray's residual");
  check_rejected(model, claim({0, 0}, {0, 1}), "no positive amount");
}

BOOST_AUTO_TEST_CASE(overflow_proves_nothing) {
  const Model model = model_of({0, 0}, {{1e300, -1e300}}, {1}, {1});
  BOOST_TEST(
      !verify(model,
              {.status = Status::optimal, .objective = 0, .values = {1e300, 1e300}, .duals = {0}})
           .proved);
}

BOOST_AUTO_TEST_SUITE_END()
