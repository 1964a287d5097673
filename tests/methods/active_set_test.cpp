#include <boost/test/unit_test.hpp>
#include <cmath>

#include "core/driver/solve_exactly.hpp"
#include "core/model/quadratic.hpp"
#include "core/number/random_source.hpp"
#include "core/quadratic/exact_active_set.hpp"
#include "denselp/denselp.hpp"

namespace denselp {
namespace {

struct PlantedQp {
  Model model;
  double optimum;
};

// Of whole numbers. The costs make a chosen point and chosen multipliers meet the KKT conditions,
// and many of those are zero on a bound.
PlantedQp planted_qp(std::uint64_t seed, Index rows, Index columns, Index rank, double density) {
  RandomSource random(seed);
  const auto sparse = [&](Index count) {
    std::vector<double> entries(count * columns);
    for (double& entry : entries) entry = random.chance(density) ? random.whole(-4, 4) : 0;
    return Matrix::from_row_major(count, columns, entries);
  };
  Model model(sparse(rows));
  model.hessian_factor = sparse(rank);
  std::vector<double> x(columns);
  std::vector<double> y(rows);
  for (Index j = 0; j < columns; ++j) {
    x[j] = random.whole(0, 2);
    model.column_upper[j] = 2;
    model.cost[j] = (1 - x[j]) * random.whole(0, 3);
  }
  const std::vector<double> activities = times_with_magnitude(model.matrix, x).value;
  for (Index i = 0; i < rows; ++i) {
    y[i] = random.chance(0.3) ? random.whole(0, 3) : 0;
    model.row_lower[i] = activities[i] - (y[i] > 0 ? 0 : random.whole(0, 9));
  }
  const std::vector<double> prices = transposed_times_with_magnitude(model.matrix, y).value;
  const std::vector<double> slopes = hessian_times(model, x).value;
  double optimum = quadratic_term(model, x);
  for (Index j = 0; j < columns; ++j) {
    model.cost[j] += prices[j] - slopes[j];
    optimum += model.cost[j] * x[j];
  }
  return {model, optimum};
}

Model with_product_of_factor(Model model) {
  const Index n = model.columns();
  std::vector<double> entries;
  for (Index j = 0; j < n; ++j) {
    std::vector<double> unit(n);
    unit[j] = 1;
    for (const double entry : hessian_times(model, unit).value) entries.push_back(entry);
  }
  model.hessian = Matrix::from_column_major(n, n, entries);
  model.hessian_factor = {};
  return model;
}

void check_planted_optimum(const Result& result, double optimum) {
  BOOST_TEST_REQUIRE(to_string(result.status) == "optimal");
  BOOST_TEST((result.verification.grade >= Grade::nearby));
  BOOST_TEST(result.verification.optimum_lower <= optimum);
  BOOST_TEST(result.verification.optimum_upper >= optimum);
  BOOST_TEST(std::abs(result.objective.value() - optimum) <= 1e-9 * (1 + std::abs(optimum)));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(active_set_test)

BOOST_AUTO_TEST_CASE(each_method_finds_a_planted_optimum) {
  for (const auto& [model, optimum] :
       {planted_qp(1, 20, 30, 35, 1), planted_qp(2, 5, 70, 25, 1), planted_qp(3, 500, 30, 8, 1),
        planted_qp(4, 100, 300, 150, 0.01)}) {
    for (const Model& form : {model, with_product_of_factor(model)}) {
      for (const Method method : {Method::automatic, Method::dual, Method::barrier})
        check_planted_optimum(solve(form, {.method = method}), optimum);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_warm_start_from_the_optimum_takes_no_pivot) {
  const auto [model, optimum] = planted_qp(5, 20, 40, 50, 1);
  const Result warm = solve(model, {.basis = solve(model).basis});
  check_planted_optimum(warm, optimum);
  BOOST_TEST(warm.iterations == 0);
}

BOOST_AUTO_TEST_CASE(a_stopped_solve_has_a_point_and_a_basis_to_go_on_from) {
  const auto [model, optimum] = planted_qp(6, 20, 40, 20, 1);
  for (const Method method : {Method::dual, Method::barrier}) {
    const Result stopped = solve(model, {.method = method, .iteration_limit = 3});
    BOOST_TEST(to_string(stopped.status) == "iteration_limit");
    BOOST_TEST(std::ssize(stopped.values) == model.columns());
    const Basis& basis = stopped.basis.value();
    BOOST_TEST(std::ranges::count(basis.columns, BasisStatus::basic) +
                   std::ranges::count(basis.rows, BasisStatus::basic) ==
               model.rows());
    check_planted_optimum(solve(model, {.basis = basis}), optimum);
  }
}

// Doubles that see no fault leave all the work to the pivots in rationals.
BOOST_AUTO_TEST_CASE(exact_pivots_reach_the_optimum_by_themselves) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const auto [given, optimum] = planted_qp(seed, 4, 6, 1 + seed % 4, 1);
    const Model model = with_product_of_factor(given);
    KktProgram blind(model, KktSystem<double>(model).matrix());
    for (std::vector<double>& factors : blind.factors) std::ranges::fill(factors, 0);
    const ExactModel exact = exactly(model);
    const Options options;
    Monitor monitor(options);
    const auto found =
        find_exact_optimum(KktSystem<Rational>(exact), slack_basis_of(model), blind, monitor);
    BOOST_TEST((found.value().of_program.objective.value() == optimum));
  }
}

BOOST_AUTO_TEST_CASE(a_refusal_has_a_direction_that_curves_down) {
  for (const double density : {1.0, 0.01}) {
    Model model = with_product_of_factor(planted_qp(7, 1, 300, 200, density).model);
    model.sense = Sense::maximize;
    BOOST_CHECK_EXCEPTION(solve(model), NotConvex, [&](const NotConvex& refusal) {
      return quadratic_term(model, refusal.direction) > 0;
    });
    model.sense = Sense::minimize;
    model.hessian = matrix_of_columns<double>(300, 300, [&](Index j, const auto& add) {
      for (Index i = 0; i < 300; ++i) add(i, model.hessian(i, j) - (i == j ? 0x1p-10 : 0));
    });
    BOOST_CHECK_EXCEPTION(solve(model), NotConvex, [&](const NotConvex& refusal) {
      return quadratic_term(model, refusal.direction) < 0;
    });
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace denselp
