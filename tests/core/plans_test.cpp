// The choice of stages.
#include "core/driver/policy/cost_model.hpp"
#include "core/driver/policy/spectrum.hpp"
#include "core/generate/planted.hpp"
#include "core/methods/barrier/near_duplicates.hpp"
#include "core/model/names.hpp"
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
  WorkingForm form(model, true, Equilibration::norms);
  form.dualise();
  const ScaledMatrix& matrix = form.program().matrix;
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

BOOST_AUTO_TEST_CASE(the_first_stage_follows_shape_and_structure) {
  for (const auto& [name, size, wanted] :
       {std::tuple("random", Size{500, 500}, SolveStage{Method::pdhg}),
        {"filter", {6000, 200}, {.method = Method::barrier, .on_dual = true}},
        {"dea", {30, 30000}, {Method::dual, SolveStage::Form::working_set}},
        {"random", {20, 20}, {Method::dual}}}) {
    const Result result = solve(family_model(name, size), {.threads = 1});
    BOOST_TEST(result.verification.proved);
    const SolveStage first = result.stages.at(0);
    const Method method = first.method == Method::primal ? Method::dual : first.method;
    BOOST_TEST(
        (method == wanted.method && first.form == wanted.form && first.on_dual == wanted.on_dual),
        name << ": " << name_of(first));
  }
}

BOOST_AUTO_TEST_CASE(only_singular_values_that_fade_make_a_graded_spectrum) {
  RandomSource random(1);
  const parallel::DenseMatrix few = random_matrix(random, 20, 900);
  const Matrix repeated =
      MatrixStorage::adopt(filled(300, 900, [&](Index i, Index j) { return few(i % 20, j); }));
  BOOST_TEST(!has_graded_spectrum(ScaledMatrix(repeated)));
  BOOST_TEST(!has_graded_spectrum(ScaledMatrix(family_model("random", {300, 900}).matrix)));
  for (const Size size : {Size{300, 900}, Size{900, 60}})
    BOOST_TEST(has_graded_spectrum(ScaledMatrix(band_fit(size).matrix)));
}

BOOST_AUTO_TEST_CASE(pdhg_is_not_tried_on_a_smooth_kernel) {
  const Result result = solve(band_fit({300, 3000}), {.threads = 1});
  BOOST_TEST((result.status == Status::optimal && result.verification.proved));
  BOOST_TEST(steps_of(result, Method::pdhg) == 0);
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
