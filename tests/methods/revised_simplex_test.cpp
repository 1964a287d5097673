// The product form against the tableau's own entries, and solves too large for a tableau.
#include "core/control/thresholds.hpp"
#include "core/methods/simplex/basis/basis_state.hpp"
#include "core/methods/simplex/basis/product_form.hpp"
#include "core/methods/simplex/triangular_crash.hpp"
#include "core/transform/working_form.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(revised_simplex_test)

namespace {

std::vector<VariableIndex> variables_with(Role role, const Point& point) {
  std::vector<VariableIndex> variables;
  for (VariableIndex k{0}; k < std::ssize(point.roles); ++k) {
    if (point.roles[k] == role) variables.push_back(k);
  }
  return variables;
}

}  // namespace

BOOST_AUTO_TEST_CASE(rows_and_columns_are_the_tableaus_after_any_exchanges) {
  for (int seed = 0; seed < sweep(6); ++seed) {
    RandomSource random(seed);
    const Model model(MatrixStorage::adopt(filled(40, 50, [&](Index i, Index j) {
      return j % 7 == seed % 8 || i == j % 40 || random.chance(0.1) ? random.gaussian() : 0;
    })));
    const WorkingForm form(model, false, Equilibration::norms);
    const Program& program = form.program();
    Point point = slack_basis(program);
    const auto factor = [&] {
      return std::make_shared<const BasisFactor>(program.matrix, point.roles, threshold::kMinPivot,
                                                 [] {});
    };
    ProductForm inverse(program.matrix, factor());
    for (int step = 1; step <= 60; ++step) {
      const std::vector<VariableIndex> basic = variables_with(kBasic, point);
      const std::vector<VariableIndex> nonbasic = variables_with(kNonbasic, point);
      const auto tableau = factor()->tableau(basic, nonbasic);
      const Index c = random.below(tableau.columns());
      Index r = 0;
      Vector row, column;
      inverse.ftran(std::array{ProductForm::Term{nonbasic[c], 1}}, column);
      for (Index i = 0; i < tableau.rows(); ++i) {
        BOOST_TEST_REQUIRE(is_near(column[basic[i]], tableau(i, c)));
        if (std::abs(tableau(i, c)) > std::abs(tableau(r, c))) r = i;
      }
      inverse.btran(std::array{ProductForm::Term{basic[r], 1}}, row);
      for (Index j = 0; j < tableau.columns(); ++j)
        BOOST_TEST_REQUIRE(is_near(row[nonbasic[j]], tableau(r, j)));
      inverse.exchange(nonbasic[c], basic[r], column);
      std::swap(point.roles[nonbasic[c]], point.roles[basic[r]]);
      if (step % 25 == 0) inverse.restart(factor());
    }
  }
}

BOOST_AUTO_TEST_CASE(both_methods_end_in_the_planted_answer) {
  for (int seed = 0; seed < sweep(6); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const auto [model, optimum] = plant(
        {.status = planted_status(seed), .size = {600, 900}, .density = 0.004, .degeneracy = 0.3},
        seed);
    const Result result =
        solve(model, {.method = seed % 2 == 0 ? Method::dual : Method::primal, .presolve = false});
    BOOST_TEST((result.status == planted_status(seed) && result.verification.proved));
    if (result.status == Status::optimal) BOOST_TEST(is_near(*result.objective, optimum, 1e-8));
  }
}

BOOST_AUTO_TEST_CASE(a_staircase_starts_with_its_states_in_the_basis) {
  constexpr Index kPeriods = 30;  // stock[t] = stock[t - 1] + made[t] - 1
  Model model(MatrixStorage::adopt(filled(kPeriods, 2 * kPeriods, [](Index t, Index j) {
    return j == t ? -1.0 : j == t - 1 || j == kPeriods + t ? 1.0 : 0.0;
  })));
  model.row_lower = model.row_upper = Vector(kPeriods, 1);
  std::fill_n(model.cost.begin() + kPeriods, kPeriods, 2);
  const WorkingForm form(model, false, Equilibration::none);
  Point start = triangular_crash(form.program());
  BOOST_TEST(variables_with(kBasic, start).back() == kPeriods - 1);
  BOOST_TEST(BasisFactor(form.program().matrix, start.roles, threshold::kMinPivot, [] {}).order() ==
             kPeriods);
}

BOOST_AUTO_TEST_SUITE_END()
