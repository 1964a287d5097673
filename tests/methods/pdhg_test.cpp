// PDHG, and the crossover from its point.
#include "core/methods/pdhg/pdhg.hpp"

#include "core/methods/pdhg/curve_point.hpp"
#include "core/methods/simplex/basis/vertex.hpp"
#include "core/methods/simplex/crossover.hpp"
#include "core/methods/simplex/simplex.hpp"
#include "core/transform/working_form.hpp"
#include "tests/support/hard_models.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(pdhg_test)

namespace {

// The steps of a solve by PDHG, whatever the scheduler would say.
struct PdhgRun {
  explicit PdhgRun(const Model& model) : form(model, true, Equilibration::logarithms_then_norms) {}

  std::optional<Point> approach(bool whitens) {
    std::optional<CoarseProgram> coarse =
        whitens ? std::nullopt : CoarseProgram::plain(form.program(), monitor.checkpoint());
    if (!coarse) coarse = CoarseProgram::whitened(form.program(), monitor.checkpoint());
    HalpernSteps steps(*coarse, 1000, monitor);
    if (steps.advance(kInfinity) == Ending::broke_down) return std::nullopt;
    return coarse->point_of(form.program(), steps.image());
  }

  Solution finish(Point point) {
    identify_basis(form.program(), point);
    const SimplexSettings settings{.start = SimplexStart::rough_point,
                                   .uses_working_set = true,
                                   .accepts_ray = [this](Space space, std::span<const double> ray) {
                                     return form.accepts_ray(space, ray);
                                   }};
    return form.solution_of(solve_by_simplex(form.program(), std::move(point), settings, monitor));
  }

  WorkingForm form;
  Options options;
  Monitor monitor{options};
};

// Interrupts just once, when it has been asked that often.
struct Countdown : Observer {
  explicit Countdown(int questions) : left(questions) {}
  bool interrupted() override { return --left == -1; }
  int left;
};

}  // namespace

BOOST_AUTO_TEST_CASE(the_proximal_map_walks_the_staircase_both_ways) {
  Curves curves;  // slope -1 on [0, 2], and 3 from there on
  curves.append(kPrimal, Vector{0, -1, 2, 3});
  CurvePoint point(curves[0]);
  for (const auto& [sum, value, price] :
       {std::tuple(10.0, 8.5, 3.0), {-4, 0, -8}, {2.5, 2, 1}, {0.5, 1, -1}, {-0.5, 0, -1}}) {
    point.move(curves, 0, 0.5, sum);
    BOOST_TEST((point.at(kPrimal) == value && point.at(kDual) == price), "sum " << sum);
  }
}

BOOST_AUTO_TEST_CASE(coarse_products_keep_four_digits) {
  RandomSource random(1);
  for (const Index rows : {1, 31, 32, 33, 200}) {
    const parallel::DenseMatrix a = random_matrix(random, rows, 7);
    parallel::CoarseMatrix coarse(rows, 7);
    std::vector<float> y(coarse.height());
    for (Index j = 0; j < 7; ++j) {
      std::transform(a.column(j), a.column(j) + rows, y.begin(),
                     [](double entry) { return static_cast<float>(entry); });
      coarse.set_column(j, y.data());
    }
    const std::vector<Index> chosen{6, 0, 3, 2, 5};
    const std::vector<float> weights{1, 0, -2, 0.5, 1};
    std::vector<float> dots(chosen.size());
    std::vector<float> sum(y.size());
    coarse.dots(chosen, y.data(), dots.data());
    coarse.add_columns(chosen, weights.data(), sum.data());
    Vector expected(y.size());
    for (std::size_t c = 0; c < chosen.size(); ++c) {
      const double* const column = a.column(chosen[c]);
      BOOST_TEST(std::abs(dots[c] - std::inner_product(column, column + rows, y.begin(), 0.0)) <
                 1e-3);
      for (Index i = 0; i < rows; ++i) expected[i] += weights[c] * column[i];
    }
    BOOST_TEST(distance({sum.begin(), sum.end()}, expected) < 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(pdhg_saves_most_pivots) {
  for (const auto& [name, size] : {std::pair("random", Size{400, 400}),
                                   {"equality", {300, 600}},
                                   {"game", {400, 400}},
                                   {"boxed", {60, 3000}},
                                   {"cvar", {1500, 120}},
                                   {"mdp", {1600, 200}}}) {
    BOOST_TEST_INFO_SCOPE(name);
    const Model model = family_model(name, size);
    const Result by_pdhg = solve(model, {.method = Method::pdhg, .threads = 1});
    const Result plain = solve(model, {.method = Method::dual});
    BOOST_TEST((steps_of(by_pdhg, Method::pdhg) > 0 &&
                by_pdhg.stages.at(0).end == SolveStage::End::finished));
    BOOST_TEST((by_pdhg.verification.proved && is_near(*by_pdhg.objective, *plain.objective)));
    BOOST_TEST(2 * pivots_of(by_pdhg) < plain.iterations);
    BOOST_TEST(solve(model, {.basis = by_pdhg.basis}).iterations == 0);
  }
}

BOOST_AUTO_TEST_CASE(pdhg_saves_most_pivots_on_the_way_to_a_ray) {
  for (const Status status : {Status::infeasible, Status::unbounded}) {
    RandomSource random(1);
    const Size size = status == Status::infeasible ? Size{1200, 400} : Size{400, 1200};
    Model model(MatrixStorage::adopt(random_matrix(random, size.rows, size.columns)));
    model.cost = random_vector(random, size.columns);
    if (status == Status::infeasible) {
      model.row_upper = random_vector(random, size.rows);
      std::ranges::fill(model.column_lower, -kInfinity);
    } else {
      model.row_lower = times_with_magnitude(model.matrix, Vector(size.columns, 1)).value;
      model.row_upper = model.row_lower;
    }
    const Result by_pdhg = solve(model, {.threads = 1});
    BOOST_TEST((by_pdhg.status == status && by_pdhg.verification.proved));
    BOOST_TEST(2 * pivots_of(by_pdhg) < solve(model, {.method = Method::dual}).iterations);
  }
}

BOOST_AUTO_TEST_CASE(only_a_matrix_with_a_large_singular_value_needs_whitening) {
  for (const double mean : {0, 1}) {
    RandomSource random(1);
    const Program program{ScaledMatrix(MatrixStorage::adopt(
        filled(200, 300, [&](Index, Index) { return mean + random.gaussian(); })))};
    const auto coarse = CoarseProgram::plain(program, [] {});
    BOOST_TEST(coarse.has_value() == (mean == 0));
    BOOST_TEST(CoarseProgram::needs_whitening(program.matrix) == (mean != 0));
    if (coarse) BOOST_TEST(is_near(coarse->norm, std::sqrt(200) + std::sqrt(300), 0.1));
  }
}

BOOST_AUTO_TEST_CASE(any_point_of_pdhg_ends_in_the_planted_answer) {
  int approached = 0;
  for (int seed = 0; seed < sweep(18); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const auto [model, optimum] = plant({.status = planted_status(seed),
                                         .size = {200 + random.below(100), 200 + random.below(100)},
                                         .density = random.uniform(0.3, 1),
                                         .degeneracy = random.chance(0.5) ? 0 : 0.2,
                                         .dependent_rows = random.below(3)},
                                        seed);
    PdhgRun run(model);
    std::optional<Point> reached = run.approach(seed % 2 == 0);
    approached += reached ? 1 : 0;
    Point point = reached.value_or(slack_basis(run.form.program()));
    for (double& value : point.at[kPrimal]) value += random.chance(0.02 * (seed % 4)) ? 1 : 0;
    const Solution claim = run.finish(std::move(point));
    BOOST_TEST((claim.status == planted_status(seed) && verify(model, claim).proved));
    if (claim.status == Status::optimal) BOOST_TEST(is_near(*claim.objective, optimum, 1e-8));
  }
  BOOST_TEST(approached >= sweep(18) / 4);
}

BOOST_AUTO_TEST_CASE(pdhgs_point_on_hard_data_is_finite_or_none) {
  for (int seed = 0; seed < sweep(140); ++seed) {
    const Model model = HardModel(seed).model();
    PdhgRun run(model);
    if (run.form.program().matrix.unscaled.nonzeros() == 0) continue;
    const Point reached = run.approach(seed % 2 == 0).value_or(Point{});
    for (const Vector& at : reached.at)
      BOOST_TEST(std::ranges::all_of(at, [](double x) { return std::isfinite(x); }),
                 "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(whitened_rows_are_orthonormal_with_sparse_columns_too) {
  RandomSource random(1);
  Model model(MatrixStorage::adopt(filled(90, 1200, [&](Index, Index j) {
    return j % 5 == 0 || random.chance(0.2) ? random.uniform() : 0;
  })));
  std::ranges::fill(model.row_lower, 1);
  model.column_lower[3] = -kInfinity;
  const WorkingForm form(model, false, Equilibration::norms);
  const CoarseProgram coarse = CoarseProgram::whitened(form.program(), [] {});
  std::vector<Index> all(coarse.matrix.columns());
  std::iota(all.begin(), all.end(), 0);
  std::vector<float> y(coarse.matrix.height());
  std::generate_n(y.begin(), model.rows(), [&] { return static_cast<float>(random.gaussian()); });
  std::vector<float> products(all.size());
  std::vector<float> image(y.size());
  coarse.matrix.dots(all, y.data(), products.data());
  for (const Index j : all) products[j] *= static_cast<float>(coarse.weights[j]);
  coarse.matrix.add_columns(all, products.data(), image.data());
  BOOST_TEST(distance({image.begin(), image.end()}, {y.begin(), y.end()}) < 1e-3);
}

BOOST_AUTO_TEST_CASE(a_stop_at_any_moment_leaves_a_basis_to_go_on_from) {
  const Model model = family_model("game", {300, 300});
  const double optimum = *solve(model).objective;
  int stops = 0;
  for (int questions = 0; questions < 600; questions += 1 + questions / 4) {
    BOOST_TEST_INFO_SCOPE(questions << " questions");
    Countdown countdown(questions);
    const Result stopped = solve(model, {.observer = &countdown});
    if (stopped.status == Status::optimal) break;
    ++stops;
    BOOST_TEST_REQUIRE((stopped.status == Status::interrupted && stopped.basis.has_value()));
    BOOST_TEST(count_basic(*stopped.basis) == model.rows());
    BOOST_TEST(is_near(*solve(model, {.basis = stopped.basis}).objective, optimum));
  }
  BOOST_TEST(stops > 10);
  BOOST_TEST(solve(model, {.iteration_limit = 3}).status == Status::iteration_limit);
}

BOOST_AUTO_TEST_CASE(by_name_it_works_on_every_planted_model_and_ends_at_a_basis) {
  for (int seed = 0; seed < sweep(90); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const auto [model, optimum] = small_planted(seed, 40);
    const Result result = solve(model, {.method = Method::pdhg, .presolve = false});
    BOOST_TEST((result.status == planted_status(seed) && result.verification.proved));
    BOOST_TEST((result.method == Method::pdhg && steps_of(result, Method::pdhg) > 0));
    if (result.status != Status::optimal) continue;
    BOOST_TEST(is_near(*result.objective, optimum, 1e-8));
    BOOST_TEST(count_basic(*result.basis) == model.rows());
  }
}

BOOST_AUTO_TEST_CASE(a_sparse_matrix_is_read_where_it_lies) {
  const auto [model, optimum] = plant({.size = {400, 700}, .density = 0.01}, 1);
  const WorkingForm form(model, false, Equilibration::norms);
  const CoarseProgram coarse = CoarseProgram::plain(form.program(), [] {}).value();
  BOOST_TEST((coarse.sparse.has_value() && coarse.matrix.columns() == 0));
  const Result result = solve(model, {.method = Method::pdhg});
  BOOST_TEST((result.verification.proved && is_near(*result.objective, optimum, 1e-8)));
}

BOOST_AUTO_TEST_CASE(its_steps_count_against_the_iteration_limit) {
  const Model model = family_model("game", {300, 300});
  const Result stopped = solve(model, {.method = Method::pdhg, .iteration_limit = 20});
  BOOST_TEST((stopped.status == Status::iteration_limit && steps_of(stopped, Method::pdhg) == 20));
  BOOST_TEST(count_basic(*stopped.basis) == model.rows());
}

BOOST_AUTO_TEST_SUITE_END()
