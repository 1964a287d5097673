// The barrier, its crossover, and the choice of stages.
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

bool only_by_barrier(const Result& result) {
  return std::ranges::all_of(result.efforts, [](Effort e) {
    return e.method == Method::barrier || e.method == Method::crossover;
  });
}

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

BOOST_AUTO_TEST_CASE(the_barrier_does_the_work_on_every_family) {
  for (const Family& family : families()) {
    BOOST_TEST_CONTEXT(family.name) {
      const Model model = family.make({family.size.rows / 4, family.size.columns / 4}, 2);
      const Result vertex = solve(model, {.method = Method::barrier, .proof = Proof::residual});
      const Result interior = solve(model, {.method = Method::barrier, .crossover = false});
      BOOST_TEST((vertex.verification.proved && only_by_barrier(vertex)));
      BOOST_TEST((interior.verification.proved && interior.efforts.size() == 1));
      BOOST_TEST(interior.iterations < 50);
      if (vertex.status != Status::optimal) continue;
      BOOST_TEST(is_near(*interior.objective, *vertex.objective, 1e-6));
      BOOST_TEST(!interior.basis.has_value());
      BOOST_TEST(solve(model, {.basis = vertex.basis, .proof = Proof::residual}).iterations == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(crossover_leaves_the_middle_of_an_optimal_face) {
  const Model model =
      model_of({-1, -1, -1}, {{1, 1, 1}, {1, 2, 3}}, Vector(2, -kInfinity), {3, 100});
  BOOST_TEST(std::ranges::min(
                 solve(model, {.method = Method::barrier, .crossover = false}).values) > 0.01);
  BOOST_TEST(std::ranges::count(solve(model, {.method = Method::barrier}).values, 0) == 2);
}

BOOST_AUTO_TEST_CASE(the_barrier_finds_its_own_rays) {
  int unaided = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const Status status = seed % 2 == 0 ? Status::infeasible : Status::unbounded;
    const Result result = solve(plant({.status = status, .dependent_rows = 3}, seed).model,
                                {.method = Method::barrier});
    BOOST_TEST(result.status == status);
    unaided += only_by_barrier(result) ? 1 : 0;
  }
  BOOST_TEST(unaided >= 90);
}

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

BOOST_AUTO_TEST_CASE(a_sparse_border_gives_the_simplexs_answer) {
  for (int seed = 0; seed < sweep(24); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const char* const name = std::array{"budget", "residuals", "peak"}.at(seed % 3);
    Model model = family_model(name, seed % 3 == 2 ? Size{15, 200} : Size{250, 15}, seed);
    if (seed % 4 == 1) model.column_upper.back() = model.column_lower.back() = 0;
    if (seed % 4 == 2) model.sense = Sense::maximize;
    if (seed % 4 == 3) std::fill_n(model.column_upper.begin(), 8, 0.25);
    const Result bordered = solve(model, {.method = Method::barrier});
    const Result plain = solve(model, {.method = Method::dual});
    BOOST_TEST((bordered.verification.proved && bordered.status == plain.status));
    if (plain.status != Status::optimal) continue;
    BOOST_TEST((is_near(*bordered.objective, *plain.objective) && only_by_barrier(bordered)));
    BOOST_TEST(has_stage(bordered, SolveStage::Form::sparse_border));
  }
}

BOOST_AUTO_TEST_CASE(a_sparse_factor_gives_the_simplexs_answer) {
  int sparse = 0;
  for (int seed = 0; seed < 8; ++seed) {
    const Size size = seed % 2 == 0 ? Size{250, 400} : Size{400, 250};
    const Model model = plant({.size = size, .density = 0.01, .dependent_rows = seed}, seed).model;
    const WorkingForm form(model, true, Equilibration::none);
    sparse += CostModel(form.program(), [] {}).barrier().form.newton == NewtonForm::sparse ? 1 : 0;
    const Result interior = solve(model, {.method = Method::barrier, .crossover = false});
    BOOST_TEST((interior.verification.proved && interior.efforts.size() == 1));
    BOOST_TEST(
        is_near(*interior.objective, *solve(model, {.method = Method::dual}).objective, 1e-6));
  }
  BOOST_TEST(sparse >= 6);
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
