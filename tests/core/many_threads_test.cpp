// Whole solves that are split as on a large machine, and run on the cores that there are.
#include "core/generate/families.hpp"
#include "parallel/runtime/threads.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;

BOOST_AUTO_TEST_SUITE(many_threads_test)

BOOST_AUTO_TEST_CASE(each_split_proves_the_same_optimum) {
  struct Case {
    std::string_view family;
    Size size;
    Method method;
  };
  // The first has entries enough for 128 parts in every pass, and is turned for its barrier.
  for (const auto& [name, size, method] :
       {Case{"cvar", {42'000, 200}, Method::barrier}, Case{"equality", {600, 1500}, Method::pdhg},
        Case{"game", {300, 300}, Method::dual}, Case{"quantile", {8000, 40}, Method::automatic}}) {
    const Model model = std::ranges::find(families(), name, &Family::name)->make(size, 1);
    const double optimum = solve(model).objective.value();
    for (const int count : {8, 32, 128}) {
      BOOST_TEST_INFO_SCOPE(name << " on " << count);
      const parallel::PretendedThreads threads(count);
      const Result result = solve(model, {.method = method});
      BOOST_TEST(result.threads == count);
      BOOST_TEST((result.verification.grade >= Grade::nearby));
      BOOST_TEST(std::abs(result.objective.value() - optimum) <= 1e-11 * std::abs(optimum));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
