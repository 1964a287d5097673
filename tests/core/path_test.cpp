// The parametric simplex, against solves inside each piece.
#include "denselp/path.hpp"

#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(path_test)

namespace {

Model moved(Model model, const Cases& direction, double t) {
  const auto add = [&](Vector& numbers, const Vector& rates) {
    for (std::size_t k = 0; k < rates.size(); ++k) numbers[k] += t * rates[k];
  };
  add(model.cost, direction.cost);
  add(model.column_lower, direction.column_lower);
  add(model.column_upper, direction.column_upper);
  add(model.row_lower, direction.row_lower);
  add(model.row_upper, direction.row_upper);
  return model;
}

Cases any_direction(const Model& model, int kind, RandomSource& random) {
  const auto rates = [&](Index size) {
    Vector numbers(size);
    for (double& rate : numbers) rate = random.chance(0.5) ? random.whole(-3, 3) : 0;
    return numbers;
  };
  const Vector sides = rates(model.rows());
  if (kind == 0) return {.cost = rates(model.columns())};
  if (kind == 1) return {.row_lower = sides, .row_upper = sides};
  return {.column_lower = rates(model.columns()), .row_upper = sides};
}

// A few binary places, so that the moved model is not rounded, and dependent rows stay so.
double short_number_near(double t, double within) {
  const double unit = std::exp2(std::floor(std::log2(within)));
  return std::round(t / unit) * unit;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_workshop_has_its_textbook_ranges) {
  const Path path = solve_path(workshop(), {.cost = {1, 0}});
  BOOST_TEST_REQUIRE(path.breakpoints.size() == 2);
  BOOST_TEST(is_near(path.breakpoints[1].t, 4.5));
  BOOST_TEST(distance(path.breakpoints[1].solution.values, {4, 3}) < 1e-12);
  BOOST_TEST(is_near(path.breakpoints[1].slope, 4));
  BOOST_TEST(path.beyond == Status::optimal);

  const Path less_glass = solve_path(workshop(), {.row_upper = {0, 0, -1}});
  BOOST_TEST_REQUIRE(less_glass.breakpoints.size() == 3);
  BOOST_TEST(is_near(less_glass.breakpoints[1].t, 6));
  BOOST_TEST(is_near(less_glass.breakpoints[2].t, 18));
  BOOST_TEST(less_glass.beyond == Status::infeasible);
  BOOST_CHECK_THROW(solve_path(workshop(), {.cost = {1, 0}, .row_upper = {0, 0, 1}}),
                    std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(the_path_agrees_with_solves_just_inside_each_piece) {
  int pieces = 0;
  for (int seed = 0; seed < sweep(120); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const Model model = seed % 2 == 0 ? packing({12, 15}, seed) : small_planted(3 * seed).model;
    const Cases direction = any_direction(model, seed / 2 % 3, random);
    const Path path = solve_path(model, direction);
    const auto& points = path.breakpoints;
    BOOST_TEST_REQUIRE(!points.empty());
    for (std::size_t b = 0; b < points.size(); ++b) {
      const bool is_last = b + 1 == points.size();
      const double length = is_last ? 1 + points[b].t : points[b + 1].t - points[b].t;
      BOOST_TEST_REQUIRE(length > 0);
      for (const double share : {0.001, 0.999}) {
        const double t = short_number_near(points[b].t + share * length, length / 4000);
        const Result inside = solve(moved(model, direction, t));
        BOOST_TEST_REQUIRE(inside.status == (is_last ? path.beyond : Status::optimal));
        if (inside.status != Status::optimal) continue;
        BOOST_TEST(is_near(*points[b].solution.objective + (t - points[b].t) * points[b].slope,
                           *inside.objective, 1e-8));
      }
      ++pieces;
    }
  }
  BOOST_TEST(pieces > 400);
}

// The second basis holds from t = 0 on, and its enclosure puts that end at 3e-31.
BOOST_AUTO_TEST_CASE(the_width_of_an_enclosure_is_no_gap) {
  RandomSource random(749);
  const Model model = small_planted(3 * 749).model;
  const Path path = solve_path(model, any_direction(model, 2, random));
  BOOST_TEST_REQUIRE(path.breakpoints.size() >= 2);
  BOOST_TEST(is_near(path.breakpoints[1].t, 2.0 / 3));
}

BOOST_AUTO_TEST_CASE(a_path_may_turn_just_before_its_end) {
  const double hair = 0x1p-30;
  Model model = model_of({1, 2}, {{1, 1}}, {0}, {kInfinity});
  model.column_upper = {1, hair};
  const Path bounded = solve_path(model, {.row_lower = {1}});
  BOOST_TEST_REQUIRE(bounded.breakpoints.size() == 3);
  BOOST_TEST((bounded.breakpoints[1].t == 1 && bounded.breakpoints[2].t == 1 + hair));
  BOOST_TEST(bounded.beyond == Status::infeasible);
}

BOOST_AUTO_TEST_CASE(large_terms_that_cancel_hide_no_last_turn) {
  Model model = model_of({1, 2, 0, 0}, {{1, 1, 1, -1}}, {0}, {kInfinity});
  model.column_lower = {0, 0, 1e12, 1e12};
  model.column_upper = {1, 0x1p-30, 1e12, 1e12};
  const Path path = solve_path(model, {.row_lower = {1}});
  BOOST_TEST((path.breakpoints.size() == 3 && path.breakpoints.back().t == 1 + 0x1p-30));
  BOOST_TEST(path.beyond == Status::infeasible);
}

BOOST_AUTO_TEST_SUITE_END()
