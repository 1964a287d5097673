// Many cases on one matrix, against cold solves and exact ones.
#include "denselp/cases.hpp"

#include "core/transform/equilibration.hpp"
#include "core/verify/screening/screened_optimum.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(cases_test)

namespace {

// The bits of `what` stand for the costs, the columns' bounds and the rows' bounds.
Model varied(Model model, unsigned what, RandomSource& random) {
  const double share = random.uniform(0, 0.5);
  for (double& cost : model.cost) {
    if ((what & 1U) != 0 && random.chance(share))
      cost = cost * random.whole(0, 3) + random.whole(-1, 1);
  }
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    if ((what & (k < model.columns() ? 2U : 4U)) == 0 || !random.chance(share)) continue;
    const auto [lower, upper] = bounds_of(model, k);
    const double shift = random.whole(-2, 2) / 4;
    set_bounds(model, k,
               {random.chance(0.1) ? -kInfinity : lower + shift,
                upper + shift - (random.chance(0.02) ? 1 : 0)});
  }
  return model;
}

Cases cases_of(const std::vector<Model>& models, unsigned what) {
  Cases cases;
  const auto append = [](Vector& all, const Vector& own) {
    all.insert(all.end(), own.begin(), own.end());
  };
  for (const Model& model : models) {
    if ((what & 1U) != 0) append(cases.cost, model.cost);
    if ((what & 2U) != 0)
      append(cases.column_lower, model.column_lower),
          append(cases.column_upper, model.column_upper);
    if ((what & 4U) != 0)
      append(cases.row_lower, model.row_lower), append(cases.row_upper, model.row_upper);
  }
  return cases;
}

Model model_for(int seed) {
  switch (seed % 5) {
    case 0: return packing({30, 30}, seed);
    case 1: return packing({6, 900}, seed);
    case 2: return packing({300, 8}, seed);
    default: return small_planted(seed, 20).model;
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(each_case_is_as_a_cold_solve_whatever_the_order_and_the_threads) {
  std::map<Status, int> seen;
  int compact = 0;
  for (int seed = 0; seed < sweep(70); ++seed) {
    RandomSource random(seed);
    const Model model = model_for(seed);
    const unsigned what = 1 + seed / 5 % 7;
    std::vector<Model> models;
    std::vector<Result> cold;
    for (int number = 0; number < 12; ++number)
      cold.push_back(solve(models.emplace_back(varied(model, what, random))));
    for (const int threads : {1, 2}) {
      const CaseResults results = solve_cases(model, cases_of(models, what), {.threads = threads});
      BOOST_TEST_REQUIRE(results.size() == std::ssize(models));
      for (Index number = 0; number < results.size(); ++number) {
        BOOST_TEST_INFO_SCOPE("seed " << seed << ", case " << number << ", threads " << threads);
        const Result result = results[number];
        BOOST_TEST_REQUIRE(result.status == cold[number].status);
        BOOST_TEST(verify(models[number], result).proved);
        BOOST_TEST((result.verification.grade >= Grade::nearby));
        if (result.status == Status::optimal)
          BOOST_TEST(is_near(*result.objective, *cold[number].objective));
        ++seen[result.status];
        compact += has_stage(result, SolveStage::Form::compact) ? 1 : 0;
      }
      std::ranges::reverse(models);
      std::ranges::reverse(cold);
    }
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded})
    BOOST_TEST(seen[status] > 50);
  BOOST_TEST(compact > seen[Status::optimal] / 2);
}

BOOST_AUTO_TEST_CASE(no_case_of_a_hard_model_is_refuted_by_exact_arithmetic) {
  for (int seed = 0; seed < sweep(120); ++seed) {
    RandomSource random(seed);
    const Model model = seed % 4 == 3 ? delicate_model(seed / 4, 6) : HardModel(seed).model();
    const unsigned what = 1 + seed % 7;
    std::vector<Model> models{model, model};
    while (models.size() < 6) models.push_back(varied(model, what, random));
    const CaseResults results = solve_cases(model, cases_of(models, what));
    for (Index number = 0; number < results.size(); ++number) {
      BOOST_TEST_INFO_SCOPE("seed " << seed << ", case " << number);
      BOOST_TEST(results.summary(number).verification.proved);
      BOOST_TEST(!is_refuted(results[number], solve_exactly(exactly(models[number]))));
    }
  }
}

BOOST_AUTO_TEST_CASE(screening_encloses_no_basis_that_a_slight_change_has_spoiled) {
  int accepted = 0;
  int spoiled = 0;
  for (int seed = 0; seed < sweep(20); ++seed) {
    const Model model = packing({14, 18}, seed);
    const Result optimum = solve(model);
    const DenseCopy copy = DenseCopy::of(equilibrate_all(model.matrix)).value();
    accepted += enclose_by_screening(model, copy, *optimum.basis, {}) ? 1 : 0;
    for (Index k = 0; k < model.columns() + model.rows(); ++k) {
      const Index i = k - model.columns();
      Model changed = model;
      if (i < 0 && optimum.basis->columns[k] != BasisStatus::basic) {
        changed.cost[k] -= optimum.reduced_costs[k] * (1 + 1e-11);
      } else if (i >= 0 && optimum.basis->rows[i] == BasisStatus::basic) {
        set_bounds(changed, k,
                   {-kInfinity, optimum.activities[i] - 1e-13 * std::abs(optimum.activities[i])});
      } else {
        continue;
      }
      const auto found = enclose_by_screening(changed, copy, *optimum.basis, {});
      BOOST_TEST((!found || enclose_optimum(found->model, found->enclosed).grade < Grade::enclosed),
                 "seed " << seed << ", variable " << k);
      ++spoiled;
    }
  }
  BOOST_TEST(accepted == sweep(20));
  BOOST_TEST(spoiled > 200);
}

BOOST_AUTO_TEST_CASE(a_limit_holds_for_each_case_apart) {
  Model model = packing({60, 60}, 1);
  const Result optimum = solve(model);
  Cases cases{.cost = model.cost};
  for (Index j = 0; j < model.columns(); ++j)
    cases.cost.push_back(model.cost[j] * (j % 2 == 0 ? 9 : 0.1));
  const CaseResults results =
      solve_cases(model, cases, {.iteration_limit = 1, .basis = optimum.basis});
  BOOST_TEST(results.summary(0).status == Status::optimal);
  BOOST_TEST(results.summary(1).status == Status::iteration_limit);
}

BOOST_AUTO_TEST_CASE(malformed_cases_are_refused) {
  BOOST_CHECK_THROW(solve_cases(workshop(), {.cost = {1, 2, 3}}), std::invalid_argument);
  BOOST_CHECK_THROW(solve_cases(workshop(), {.cost = {1, 2, 3, 4}, .row_upper = {1, 2, 3}}),
                    std::invalid_argument);
  BOOST_CHECK_THROW(solve_cases(workshop(), {.cost = {1, std::nan("")}}), std::invalid_argument);
  BOOST_CHECK_THROW(solve_cases(workshop(), {.cost = {1, 2}})[1], std::out_of_range);
}

BOOST_AUTO_TEST_SUITE_END()
