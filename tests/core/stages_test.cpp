// The record of a solve's stages.
#include "core/control/stage_log.hpp"
#include "core/driver/solve_exactly.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/threads_as_processes.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(stages_test)

namespace {

template <class Number>
void check_adds_up(const BasicResult<Number>& result) {
  BOOST_TEST_REQUIRE(!result.stages.empty());
  std::int64_t iterations = 0;
  double seconds = 0;
  for (const SolveStage& stage : result.stages) {
    BOOST_TEST((stage.method != Method::automatic && stage.seconds >= 0));
    iterations += stage.iterations;
    seconds += stage.seconds;
  }
  BOOST_TEST(iterations == result.iterations);
  BOOST_TEST(seconds <= result.solve_seconds + result.verify_seconds);
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_stages_add_up_to_the_result) {
  for (int seed = 0; seed < sweep(12); ++seed) {
    const Model model = small_planted(seed).model;
    for (const Method method : {Method::automatic, Method::primal, Method::barrier, Method::pdhg,
                                Method::ellipsoid, Method::exterior, Method::q_simplex}) {
      BOOST_TEST_INFO_SCOPE("seed " << seed << " by " << to_string(method));
      check_adds_up(solve(model, {.method = method}));
    }
    check_adds_up(solve_exactly(exactly(model)));
    check_adds_up(solve_on_processes(2, model, [](const Model& own) { return solve(own); }));
  }
}

BOOST_AUTO_TEST_CASE(a_crossover_shows_even_without_a_pivot) {
  Notes notes;
  const Result result =
      solve(family_model("random", {30, 30}), {.method = Method::barrier, .observer = &notes});
  BOOST_TEST_REQUIRE(result.stages.size() == 2);
  BOOST_TEST((result.stages[0].method == Method::barrier && result.stages[0].iterations > 0));
  BOOST_TEST((result.stages[1].method == Method::crossover && result.stages[1].iterations == 0));
  BOOST_TEST(result.efforts.size() == 1);
  BOOST_TEST(std::ranges::count(notes.text, '\n') == 2, "a line for each stage: " << notes.text);
}

BOOST_AUTO_TEST_CASE(a_simplex_that_takes_over_from_a_failure_is_named_even_without_a_pivot) {
  StageLog log;
  log.begin({Method::barrier}, 0);
  log.count(Method::barrier, 0);
  log.end(SolveStage::End::not_converged, 2);
  log.begin({}, 2);
  log.end(SolveStage::End::finished, 3);
  BOOST_TEST_REQUIRE((log.stages().size() == 2 && log.efforts().size() == 2));
  BOOST_TEST((log.stages()[0].seconds == 2 && log.stages()[1].seconds == 1));
  BOOST_TEST((log.efforts()[1].method == Method::dual && log.efforts()[1].iterations == 0));
}

BOOST_AUTO_TEST_CASE(a_limit_ends_the_last_stage) {
  const Model model = family_model("random", {60, 60});
  for (const Method method : {Method::dual, Method::barrier, Method::pdhg, Method::ellipsoid,
                              Method::tableau, Method::q_simplex}) {
    const Result result = solve(model, {.method = method, .iteration_limit = 3});
    check_adds_up(result);
    BOOST_TEST((result.stages.back().end == SolveStage::End::stopped), to_string(method));
  }
}

BOOST_AUTO_TEST_SUITE_END()
