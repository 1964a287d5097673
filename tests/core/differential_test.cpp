// A short run of perf/differential.cpp, and the faults that longer ones have found.
#include <numbers>
#include <numeric>

#include "core/analysis/explain.hpp"
#include "core/generate/families.hpp"
#include "core/matrix/products.hpp"
#include "core/program/program.hpp"
#include "core/transform/own_bounds.hpp"
#include "core/verify/verify_valid.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/model_series.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(differential_test)

namespace {

constexpr int kSeedWithoutAnAnswer = 213;

void check_seed(int seed, Agreement worst, Taken taken = Taken::as_it_is) {
  const Model model = HardModel(seed).model();
  const ExactResult truth = solve_exactly(exactly(model), {});
  for (const NamedWay& way : floating_point_ways()) {
    if (way.options.method == Method::ellipsoid && seed % 10 != 0) continue;
    const Result claim = way.solve(model, taken);
    BOOST_TEST((was_stopped(claim.status) || compare(model, claim, truth, taken) <= worst),
               "seed " << seed << " by " << way.name);
  }
}

void check_series(int seed, Index more = 0) {
  ModelSeries series(HardModel(seed, more).model(), seed);
  for (int step = 0; step < 6; ++step) {
    const Result claim = series.change_and_solve();
    BOOST_TEST(!Judge(series.model(), std::nullopt).is_wrong(claim),
               "seed " << seed << ", step " << step);
  }
}

Model parts_of_three_tenths(double first, double second) {
  Model model(Matrix::from_row_major(3, 2, std::vector<double>{1, 0, 0, 1, 1, 1}));
  model.row_lower = {first, second, 0.3};
  model.row_upper = model.row_lower;
  return model;
}

// Every row is tight at the optimum, and the first few are equalities. Returns the objective there.
double plant_tight_rows(Model& model, RandomSource& random, Index equalities) {
  Vector point(model.columns());
  for (double& x : point) x = random.uniform();
  model.row_lower = times_with_magnitude(model.matrix, point).value;
  std::copy_n(model.row_lower.begin(), equalities, model.row_upper.begin());
  Vector duals(model.rows());
  for (double& y : duals) y = random.uniform();
  model.cost = transposed_times_with_magnitude(model.matrix, duals).value;
  return std::inner_product(point.begin(), point.end(), model.cost.begin(), 0.0);
}

}  // namespace

BOOST_AUTO_TEST_CASE(no_method_proves_a_wrong_answer) {
  for (int seed = 0; seed < sweep(200); ++seed) check_seed(seed, Agreement::concludes_nothing);
}

BOOST_AUTO_TEST_CASE(no_rigorous_answer_is_false_at_any_size_or_stage) {
  int on_a_working_set = 0;
  int by_pdhg = 0;
  for (int seed = 0; seed < sweep(160); ++seed) {
    const Trial trial = trial_of(seed);
    Judge judge(trial.model, trial.meant);
    for (const NamedWay& way : floating_point_ways()) {
      if (!takes_part(way, trial, seed)) continue;
      BOOST_TEST_INFO_SCOPE("seed " << seed << " (" << trial.kind << ") by " << way.name);
      const Result claim = way.solve(trial.model);
      BOOST_TEST(!judge.is_wrong(claim));
      if (way.options.crossover && !was_stopped(claim.status) && seed != kSeedWithoutAnAnswer)
        BOOST_TEST((claim.verification.grade >= Grade::nearby));
      on_a_working_set += trial.is_large && has_stage(claim, SolveStage::Form::working_set) ? 1 : 0;
      by_pdhg += trial.is_large && steps_of(claim, Method::pdhg) > 0 ? 1 : 0;
    }
  }
  BOOST_TEST((on_a_working_set >= 2 && by_pdhg >= 8), on_a_working_set << " and " << by_pdhg);
}

// A quintic in twelve years. The rounding of the fifth powers moves its optimum by several percent,
// and yet they are over 1e-14 from the lower powers' span. So the rules allow neither fit.
BOOST_AUTO_TEST_CASE(there_is_no_answer_between_a_full_rank_and_a_lower_one) {
  const Result claim = solve(trial_of(kSeedWithoutAnAnswer).model);
  BOOST_TEST((claim.status == Status::numerical_failure && !claim.verification.proved));
}

BOOST_AUTO_TEST_CASE(lines_that_cancelled_sums_set_apart_are_still_dependent) {
  for (const int seed : {14906, 34306, 65786, 76586, 79226}) {
    const Trial trial = trial_of(seed);
    Judge judge(trial.model, trial.meant);
    for (const Method method : {Method::automatic, Method::primal, Method::pdhg, Method::tableau}) {
      const Result claim = solve(trial.model, {.method = method});
      BOOST_TEST((claim.verification.proved && !judge.is_wrong(claim)), "seed " << seed);
    }
  }
}

// Fifth powers of years stand beside exact lower ones, and a fit misses by a few dozen roundings.
BOOST_AUTO_TEST_CASE(rounding_excuses_no_more_than_it_can_move_the_optimum) {
  for (const int seed : {2583, 18933, 70704, 93903}) {
    const Trial trial = trial_of(seed);
    Judge judge(trial.model, trial.meant);
    for (const Method method : {Method::automatic, Method::tableau, Method::revised}) {
      const Result claim = solve(trial.model, {.method = method});
      BOOST_TEST((claim.verification.proved && !judge.is_wrong(claim)), "seed " << seed);
    }
  }
}

BOOST_AUTO_TEST_CASE(no_warm_solve_proves_a_wrong_answer) {
  for (int seed = 0; seed < sweep(200); ++seed) check_series(seed);
}

BOOST_AUTO_TEST_CASE(no_later_attempt_proves_what_the_exact_answer_denies) {
  for (const int seed : {360, 605, 1411, 1949, 2124, 6436}) check_series(seed);
}

BOOST_AUTO_TEST_CASE(a_classical_method_that_rounding_leads_astray_comes_to_an_end) {
  for (const int seed : {7797, 11010, 16946}) check_series(seed, 60);
}

BOOST_AUTO_TEST_CASE(a_conflict_in_uneven_units_is_infeasible_exactly) {
  ModelSeries series(HardModel(4923).model(), 4923);
  series.change_and_solve();
  const Result infeasible = series.change_and_solve();
  const Conflict conflict = explain(series.model(), infeasible, {}).conflict.value();
  BOOST_TEST(solve_exactly(exactly(conflict.model)).status == Status::infeasible);
}

BOOST_AUTO_TEST_CASE(seeds_that_once_went_wrong) {
  for (const int seed : {67, 110, 138, 1105, 1111}) check_seed(seed, Agreement::agrees);
}

BOOST_AUTO_TEST_CASE(a_gathered_optimum_that_lacks_a_proof_is_not_tilted_on_ranks) {
  check_seed(1336, Agreement::concludes_nothing);
}

BOOST_AUTO_TEST_CASE(an_interior_point_that_has_run_away_proves_nothing) {
  for (const int seed : {6770, 8611, 22464, 23528, 34014, 41644, 48309, 49660})
    check_seed(seed, Agreement::agrees, Taken::as_if_large);
}

BOOST_AUTO_TEST_CASE(tighter_pivots_overrule_a_proof_that_leans_on_the_tolerance) {
  for (const int seed : {67, 5015, 9271, 14402, 18363, 21018, 32757, 37557})
    check_seed(seed, Agreement::agrees, Taken::as_if_large);
}

BOOST_AUTO_TEST_CASE(a_large_model_that_misses_by_less_than_the_tolerance_is_infeasible) {
  const Index n = 200;
  Model model(MatrixStorage::adopt(filled(n + 1, n, [&](Index i, Index j) {
    return i == j ? 2.0 : i == n ? (j == 0 ? 2.0 : 1.0) : 1.0;
  })));
  model.row_lower.assign(n + 1, n + 1);
  model.row_upper = model.row_lower;
  model.row_lower[n] = -kInfinity;
  model.row_upper[n] -= std::exp2(-27);
  const Result result = solve(model);
  BOOST_TEST((result.status == Status::infeasible && result.verification.grade >= Grade::enclosed));
}

BOOST_AUTO_TEST_CASE(a_miss_within_the_tolerance_is_infeasible_but_one_of_rounding_is_not) {
  BOOST_TEST(to_string(solve(parts_of_three_tenths(0.1, 0.2 + 1e-10)).status) == "infeasible");
  for (const NamedWay& way : floating_point_ways())
    BOOST_TEST(way.solve(parts_of_three_tenths(0.1, 0.2)).status == Status::optimal, way.name);
}

BOOST_AUTO_TEST_CASE(a_contradiction_is_not_lost_beside_large_values) {
  Model model(
      Matrix::from_row_major(4, 3, std::vector<double>{1, -1, 0, 0, 1, -1, -1, 0, 1, 1, 1, 1}));
  model.cost = {1, 1, 1};
  for (const double unit : {1.0, 1e-6}) {
    model.row_lower = {0, 0, unit, 1e12 * unit};
    for (const NamedWay& way : floating_point_ways()) {
      if (way.options.method != Method::ellipsoid)
        BOOST_TEST(way.solve(model).status == Status::infeasible, way.name);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_method_that_is_overruled_does_not_get_the_credit) {
  Model model(Matrix::from_row_major(2, 2, std::vector<double>{1, 1, 1, 1}));
  model.cost = {1, 1};
  model.row_lower[0] = 1 + 1e-10;
  model.row_upper[1] = 1;
  const Result result = solve(model, {.method = Method::tableau});
  BOOST_TEST(result.status == Status::infeasible);
  BOOST_TEST(result.efforts.back().method == Method::dual);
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

BOOST_AUTO_TEST_CASE(huge_bounds_are_borne_at_a_very_degenerate_vertex) {
  RandomSource random(1);
  Model model(
      MatrixStorage::adopt(filled(600, 40, [&](Index, Index) { return random.uniform(); })));
  const double optimum = plant_tight_rows(model, random, 20);
  std::ranges::fill(model.column_upper, 1e9);
  Notes notes;
  const Result result = solve(model, {.observer = &notes});
  BOOST_TEST((result.status == Status::optimal && is_near(*result.objective, optimum)));
  BOOST_TEST(took_one_attempt(result), notes.text);
}

BOOST_AUTO_TEST_CASE(surplus_equalities_are_solved_from_a_well_conditioned_few) {
  const Index m = 900;
  const Index n = 90;
  Model model(MatrixStorage::adopt(filled(m, n, [&](Index i, Index j) {
    return std::exp(-std::pow(0.7 * (0.1 * static_cast<double>(i) - static_cast<double>(j)), 2));
  })));
  RandomSource random(1);
  const double optimum = plant_tight_rows(model, random, m);
  for (const Method method : {Method::automatic, Method::dual, Method::primal, Method::barrier}) {
    Notes notes;
    const Result result = solve(model, {.method = method, .observer = &notes});
    BOOST_TEST((result.status == Status::optimal && is_near(*result.objective, optimum)), method);
    BOOST_TEST(took_one_attempt(result), notes.text);
  }
  model.row_lower[m / 2] = model.row_upper[m / 2] += 1e-3;
  BOOST_TEST(solve(model).status == Status::infeasible);
}

BOOST_AUTO_TEST_CASE(surplus_free_columns_are_solved_from_a_well_conditioned_few) {
  const Index m = 100;
  const Index n = 1500;
  Model model(MatrixStorage::adopt(filled(m, n, [&](Index i, Index j) {
    return std::cos(std::numbers::pi * static_cast<double>(i * j) / n);
  })));
  RandomSource random(1);
  const double optimum = plant_tight_rows(model, random, 5);
  std::ranges::fill(model.column_lower, -kInfinity);
  const Result result = solve(model);
  BOOST_TEST((result.status == Status::optimal && is_near(*result.objective, optimum)));
  BOOST_TEST(result.iterations == 0);
  model.cost[n / 2] += 1e-3;
  BOOST_TEST(solve(model).status == Status::unbounded);
}

BOOST_AUTO_TEST_CASE(huge_bounds_on_both_sides_are_ordinary_input) {
  Model model = family_model("quantile", {400, 20});
  for (double& bound : model.column_lower) bound = std::max(bound, -1e15);
  std::ranges::fill(model.column_upper, 1e15);
  Notes notes;
  const Result result = solve(model, {.observer = &notes});
  BOOST_TEST((result.status == Status::optimal && result.verification.grade >= Grade::nearby));
  BOOST_TEST(verify(model, result).proved);
  BOOST_TEST(is_near(*result.objective, *solve(family_model("quantile", {400, 20})).objective));
  BOOST_TEST(took_one_attempt(result), notes.text);
}

BOOST_AUTO_TEST_CASE(a_claim_is_put_inside_its_own_bounds_before_it_is_checked) {
  Model model(Matrix::from_row_major(1, 1, std::vector<double>{1e13}));
  model.row_upper = {-1};
  Solution claim{.status = Status::optimal, .objective = 0, .values = {-1e-13}, .duals = {0}};
  BOOST_TEST(verify_valid(model, claim, kDefaultTolerance).proved);
  BOOST_TEST(!verify(model, claim).proved);
  BOOST_TEST(enforce_own_bounds(model, claim));
  BOOST_TEST(!verify_valid(model, claim, kDefaultTolerance).proved);
  BOOST_TEST(to_string(solve(model).status) == "infeasible");
}

BOOST_AUTO_TEST_SUITE_END()
