// The choice of stages.
#include "core/generate/planted.hpp"
#include "core/methods/barrier/near_duplicates.hpp"
#include "core/model/names.hpp"
#include "core/transform/dualisation.hpp"
#include "core/transform/working_form.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(plans_test)

namespace {

// The least total source whose smooth field lies within a thin band around a given one's.
Model band_fit(Size size) {
  const auto place = [](Index i, Index count) {
    return static_cast<double>(i) / static_cast<double>(count);
  };
  Model model(MatrixStorage::adopt(filled(size.rows, size.columns, [&](Index i, Index j) {
    return 1 / (0.1 + std::pow(place(i, size.rows) - place(j, size.columns), 2));
  })));
  std::ranges::fill(model.cost, 1);
  std::ranges::fill(model.column_upper, 1);
  for (Index i = 0; i < size.rows; ++i) {
    double field = 0;
    for (Index j = 0; j < size.columns; j += 97) field += model.matrix(i, j) / 2;
    model.row_lower[i] = field * (1 - 1e-5);
    model.row_upper[i] = field * (1 + 1e-5);
  }
  return model;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_thin_model_starts_warm_on_a_working_set) {
  for (const auto& [name, size] :
       {std::pair("quantile", Size{3000, 20}), {"boxed", {20, 3000}}, {"chebyshev", {2000, 20}}}) {
    Model model = family_model(name, size);
    const Result first = solve(model);
    RandomSource random(1);
    for (double& cost : model.cost) cost *= random.uniform(0.99, 1.01);
    const Result warm = solve(model, {.basis = first.basis});
    BOOST_TEST(has_stage(warm, SolveStage::Form::working_set), name);
    BOOST_TEST(is_near(*warm.objective, *solve(model, {.method = Method::barrier}).objective),
               name);
    BOOST_TEST(warm.iterations < 300, name);
  }
}

BOOST_AUTO_TEST_CASE(near_duplicates_multiply_as_the_whole_matrix_does) {
  const Model model = family_model("filter", {1200, 100});
  const ScaledMatrix matrix =
      dual_of(WorkingForm(model, true, Equilibration::norms).program()).matrix;
  const NearDuplicates duplicates(matrix);
  BOOST_TEST(
      (2 * duplicates.seconds() == matrix.columns() && duplicates.differing_rows().size() == 1));
  RandomSource random(1);
  Vector x(matrix.columns());
  Vector y(matrix.rows());
  for (Vector* vector : {&x, &y}) std::ranges::generate(*vector, [&] { return random.gaussian(); });
  Vector plain(matrix.rows());
  Vector quick = plain;
  matrix.add_product(x, plain, Precision::working);
  duplicates.add_product(x, quick);
  for (Index i = 0; i < matrix.rows(); ++i) BOOST_TEST(is_near(quick[i], plain[i], 1e-11));
  Vector z(matrix.columns());
  duplicates.transposed_product(y, z);
  BOOST_TEST(is_near(std::inner_product(z.begin(), z.end(), x.begin(), 0.0),
                     std::inner_product(y.begin(), y.end(), plain.begin(), 0.0), 1e-10));
}

BOOST_AUTO_TEST_CASE(each_method_wins_where_it_is_far_the_quickest) {
  for (const auto& [name, size, wanted] : {std::tuple("random", Size{900, 900}, Method::pdhg),
                                           {"quantile", {8000, 20}, Method::barrier},
                                           {"dea", {30, 30000}, Method::dual},
                                           {"random", {20, 20}, Method::dual}}) {
    const Result result = solve(family_model(name, size), {.threads = 1});
    BOOST_TEST(result.verification.proved);
    const auto winner =
        std::ranges::find(result.stages, SolveStage::End::finished, &SolveStage::end);
    BOOST_TEST_REQUIRE((winner != result.stages.end()));
    BOOST_TEST(((winner->method == Method::primal ? Method::dual : winner->method) == wanted),
               name << ": " << name_of(*winner));
  }
}

BOOST_AUTO_TEST_CASE(a_smooth_kernel_is_solved_although_it_misleads_pdhg) {
  const Model model = band_fit({300, 3000});
  const Result result = solve(model, {.threads = 1});
  BOOST_TEST((result.status == Status::optimal && result.verification.proved));
  BOOST_TEST(is_near(*result.objective, *solve(model, {.method = Method::dual}).objective));
}

BOOST_AUTO_TEST_CASE(the_barrier_takes_columns_of_any_density) {
  RandomSource random(1);
  Model model = packing({200, 600}, 1);
  model.matrix = MatrixStorage::adopt(filled(200, 600, [&](Index i, Index j) {
    return i == j % 200 || random.chance(static_cast<double>(j % 10) / 20) ? model.matrix(i, j) : 0;
  }));
  const Result result = solve(model, {.method = Method::barrier, .crossover = false});
  BOOST_TEST((result.verification.proved && pivots_of(result) == 0));
  BOOST_TEST(is_near(*result.objective, *solve(model, {.method = Method::dual}).objective, 1e-7));
}

BOOST_AUTO_TEST_SUITE_END()
