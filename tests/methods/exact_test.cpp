// Exact solves, by refinement and by Q-pivots, and the exact audit of a basis.
#include "core/driver/solve_exactly.hpp"
#include "core/generate/planted.hpp"
#include "core/methods/exact/basis_audit.hpp"
#include "core/verify/verify_valid.hpp"
#include "io/lp/lp_reader.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(exact_test)

namespace {

constexpr std::array kMethods{Method::automatic, Method::q_simplex};

ExactModel exact_model(const std::string& text) { return io::read_lp<Rational>({"m", text}); }

void check(const std::string& text, Status status, const std::string& objective = "") {
  for (const Method method : kMethods) {
    const ExactResult result = solve_exactly(exact_model(text), {.method = method});
    BOOST_TEST(result.status == status, text);
    if (result.status == Status::optimal) BOOST_TEST(to_text(*result.objective) == objective);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(what_doubles_cannot_see) {
  check("max x + 1.00000000000000000001 y\nst\n x + y <= 1\nend", Status::optimal,
        "100000000000000000001/100000000000000000000");
  check("min x\nst\n x + y >= 1.00000000000000000001\n x + y <= 1\nend", Status::infeasible);
  check("max x - 0.99999999999999999999 y\nst\n x - y <= 1\nend", Status::unbounded);
  check("min x\nst\n 0.1 x + 0.7 y = 0.8\n 0.3 x + 2.1 y = 2.4\n y <= 1/3\nend", Status::optimal,
        "17/3");
  check("max x\nst\n x - y <= 1\n -0.99999999999999999999 x + y <= 0\nend", Status::optimal,
        "100000000000000000000");
  check("max x\nst\n 1e400 x + 1e-400 y <= 1e-400\n y >= 1\nend", Status::optimal, "0");
}

BOOST_AUTO_TEST_CASE(beales_example_does_not_cycle) {
  check(
      "min -3/4 a + 150 b - 1/50 c + 6 d\nst\n 1/4 a - 60 b - 1/25 c + 9 d <= 0\n 1/2 a - 90 b - "
      "1/50 c + 3 d <= 0\n c <= 1\nend",
      Status::optimal, "-1/20");
}

BOOST_AUTO_TEST_CASE(planted_answers_and_their_audits) {
  for (int seed = 0; seed < sweep(450); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Planted planted = small_planted(seed);
    const ExactModel model = exactly(planted.model);
    const Result approximate = solve(planted.model);
    for (const Method method : kMethods) {
      const ExactResult result = solve_exactly(
          model, {.method = method, .basis = seed % 2 == 0 ? approximate.basis : std::nullopt});
      BOOST_TEST(result.status == approximate.status);
      if (result.status == Status::optimal)
        BOOST_TEST(
            (*result.objective == planted.objective && count_basic(*result.basis) == model.rows()));
    }
    if (approximate.status == Status::optimal)
      BOOST_TEST(audit_basis(model, approximate).verification.proved);
  }
}

BOOST_AUTO_TEST_CASE(the_two_ways_agree_under_changes_below_rounding) {
  int changed = 0;
  for (int seed = 0; seed < sweep(450); ++seed) {
    const Model rough = small_planted(3 * seed).model;
    ExactModel model = exactly(rough);
    RandomSource random(seed);
    const auto nudge = [&] { return Rational(random.whole(-5, 5) * 0x1p-100); };
    for (Rational& cost : model.cost) cost += nudge();
    for (Index i = 0; i < model.rows(); ++i) {
      const Rational shift = nudge();
      model.row_lower[i] += shift;
      model.row_upper[i] += shift;
    }
    const ExactResult refined = solve_exactly(model);
    const ExactResult pivoted = solve_exactly(model, {.method = Method::q_simplex});
    BOOST_TEST((refined.verification.proved && refined.status == pivoted.status), "seed " << seed);
    if (refined.status == Status::optimal)
      BOOST_TEST((refined.objective == pivoted.objective), "seed " << seed);
    changed += refined.status == Status::optimal ? 0 : 1;
  }
  BOOST_TEST((changed > 20 && changed < sweep(430)), changed);
}

BOOST_AUTO_TEST_CASE(no_error_is_too_small_to_be_seen) {
  const ExactModel model = exactly(workshop());
  const ExactResult right = solve_exactly(model);
  const Rational speck(1, Integer(1) << 5000);
  for (const auto part : {&ExactSolution::values, &ExactSolution::duals, &ExactSolution::activities,
                          &ExactSolution::reduced_costs}) {
    ExactSolution spoiled = right;
    (spoiled.*part)[1] -= speck;
    BOOST_TEST(!verify_exactly(model, spoiled).proved);
  }
  ExactSolution spoiled = right;
  *spoiled.objective += speck;
  BOOST_TEST((verify_exactly(model, right).proved && !verify_exactly(model, spoiled).proved));
}

BOOST_AUTO_TEST_CASE(a_stop_gives_a_point_and_a_basis) {
  const ExactModel model = exactly(random_model({.size = {30, 30}}, 1));
  for (const Method method : kMethods) {
    for (const Options& options :
         {Options{.method = method, .time_limit = 0}, {.method = method, .iteration_limit = 2}}) {
      const ExactResult result = solve_exactly(model, options);
      BOOST_TEST(result.status ==
                 (options.time_limit == 0 ? Status::time_limit : Status::iteration_limit));
      BOOST_TEST((result.values.size() == 30 && count_basic(*result.basis) == 30 &&
                  !result.verification.proved));
    }
  }
  BOOST_TEST(*solve(workshop(), {.method = Method::q_simplex}).objective == 36);
}

BOOST_AUTO_TEST_SUITE_END()
