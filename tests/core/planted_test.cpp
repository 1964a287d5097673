// Seeded sweeps over models whose answer is known by construction.
#include "core/generate/planted.hpp"

#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(planted_test)

namespace {

constexpr std::array kMethods{Method::automatic, Method::dual, Method::primal, Method::barrier};

void check(const PlantedShape& shape, int seed) {
  const Planted planted = plant(shape, seed);
  for (const Method method : kMethods) {
    BOOST_TEST_CONTEXT("seed " << seed << ", " << method << ", " << shape.size.rows << " x "
                               << shape.size.columns) {
      const Result result = solve(planted.model, {.method = method});
      BOOST_TEST(result.status == shape.status);
      BOOST_TEST(verify(planted.model, result).proved);
      if (result.status != Status::optimal) continue;
      BOOST_TEST(std::abs(*result.objective - planted.objective) <=
                 1e-7 * (1 + std::abs(planted.objective)));
      BOOST_TEST(count_basic(*result.basis) == shape.size.rows);
    }
  }
}

void check_sweep(int seeds, Index largest,
                 const std::function<void(PlantedShape&, RandomSource&)>& vary) {
  for (int seed = 0; seed < sweep(seeds); ++seed) {
    RandomSource random(seed);
    PlantedShape shape{planted_status(seed),
                       {1 + random.below(largest), 1 + random.below(largest)},
                       random.chance(0.5) ? 1 : random.uniform(0.05, 1)};
    vary(shape, random);
    check(shape, seed);
  }
}

void make_degenerate(PlantedShape& shape, RandomSource& random) {
  shape.degeneracy = random.uniform(0.2, 1);
}
void make_dependent(PlantedShape& shape, RandomSource& random) {
  shape.dependent_rows = random.below(shape.size.rows);
}

void make_hard(PlantedShape& shape, RandomSource& random) {
  make_degenerate(shape, random);
  make_dependent(shape, random);
  shape.orders = 12;
}

}  // namespace

BOOST_AUTO_TEST_CASE(plain) {
  check_sweep(1500, 25, [](PlantedShape&, RandomSource&) {});
}
BOOST_AUTO_TEST_CASE(degenerate) { check_sweep(1500, 25, make_degenerate); }
BOOST_AUTO_TEST_CASE(rank_deficient) { check_sweep(1500, 25, make_dependent); }
BOOST_AUTO_TEST_CASE(badly_scaled) {
  check_sweep(1500, 25, [](PlantedShape& shape, RandomSource&) { shape.orders = 12; });
}
BOOST_AUTO_TEST_CASE(all_at_once) { check_sweep(1500, 25, make_hard); }
BOOST_AUTO_TEST_CASE(thin_enough_for_a_working_set) {
  check_sweep(150, 12, [](PlantedShape& shape, RandomSource& random) {
    make_degenerate(shape, random);
    (random.chance(0.5) ? shape.size.rows : shape.size.columns) = 500 + random.below(3000);
  });
}
// Both sides are infeasible, and the barrier's search for a feasible point runs off along the ray.
BOOST_AUTO_TEST_CASE(a_point_far_along_a_ray_is_not_taken_for_feasible) {
  for (int seed = 0; seed < sweep(60); ++seed)
    check({.status = Status::infeasible, .size = {4, 1624}, .degeneracy = 0.34709467542409345},
          100 + seed);
}
BOOST_AUTO_TEST_CASE(large_enough_for_threads) { check_sweep(45, 400, make_hard); }

BOOST_AUTO_TEST_SUITE_END()
