// The ellipsoid's update, its searches, and the oracle.
#include "core/methods/ellipsoid/ellipsoid.hpp"

#include "parallel/dense/triangular.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::ellipsoid;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(ellipsoid_test)

namespace {

Result by_ellipsoid(const Model& model, EllipsoidOptions options = {}) {
  return solve(model, {.method = Method::ellipsoid, .ellipsoid = options});
}

void check_planted(int seed, Index largest, const EllipsoidOptions& options) {
  const Planted planted = small_planted(seed, largest);
  const Result result = by_ellipsoid(planted.model, options);
  BOOST_TEST_CONTEXT("seed " << seed) {
    BOOST_TEST(result.status == planted_status(seed));
    BOOST_TEST(took_one_attempt(result));
    if (result.status != Status::optimal) return;
    BOOST_TEST(is_near(*result.objective, planted.objective));
    BOOST_TEST(result.ellipsoid->gap.value() <= 2 * options.gap);
    if (options.scheme == EllipsoidScheme::khachiyan) return;
    const double above_bound =
        minimising_sign(planted.model) * (planted.objective - result.ellipsoid->bound.value());
    BOOST_TEST(above_bound >= -1e-9 * (1 + std::abs(planted.objective)));
    BOOST_TEST(above_bound <= 2 * options.gap * (1 + std::abs(planted.objective)));
  }
}

Model free_model(const Vector& cost) {
  Model model(Matrix::from_triplets(0, std::ssize(cost), {}));
  model.cost = cost;
  model.column_lower.assign(cost.size(), -kInfinity);
  return model;
}

// The 2^n rows of |x - centre|_1 <= radius.
Oracle diamond(double centre, double radius) {
  return [=](std::span<const double> x) -> std::optional<Row> {
    Row row{.upper = radius};
    double length = 0;
    for (const double value : x) {
      row.coefficients.push_back(value < centre ? -1 : 1);
      row.upper += centre * row.coefficients.back();
      length += std::abs(value - centre);
    }
    return length > radius + 1e-9 ? std::optional(row) : std::nullopt;
  };
}

}  // namespace

BOOST_AUTO_TEST_CASE(one_formula_gives_the_published_central_and_deep_cuts) {
  for (const double n : {2, 3, 50}) {
    for (const double depth : {0.0, 0.3, 0.99}) {
      const auto cut = Shrinkage<double>::of(static_cast<Index>(n), depth, 1);
      BOOST_TEST(is_near(cut.tau, (1 + n * depth) / (n + 1), 1e-13));
      BOOST_TEST(is_near(cut.sigma, 2 * (1 + n * depth) / ((n + 1) * (1 + depth)), 1e-13));
      BOOST_TEST(is_near(cut.delta, n * n * (1 - depth * depth) / (n * n - 1), 1e-13));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_parallel_cut_passes_through_both_rims_and_beats_a_deep_one) {
  const auto volume = [](const Shrinkage<double>& cut) {
    return std::pow(cut.delta, 5) * cut.rest;
  };
  for (const auto& [near, far] : {std::pair(0.1, 0.4), {-0.2, 0.2}, {0.5, 0.5 + 1e-7}}) {
    const auto cut = Shrinkage<double>::of(5, near, far);
    for (const double y : {near, far})
      BOOST_TEST(is_near(std::pow(y - cut.tau, 2) / cut.rest + 1 - y * y, cut.delta));
    BOOST_TEST(volume(cut) < volume(Shrinkage<double>::of(5, near, 1)));
  }
}

BOOST_AUTO_TEST_CASE(the_factors_follow_the_matrix_update) {
  RandomSource random(1);
  for (const Index n : {1, 2, 7, 21}) {
    Ellipsoid<double> body(n, 2);
    for (int cuts = 0; cuts < 30; ++cuts) {
      const parallel::DenseMatrix p =
          filled(n, n, [&](Index i, Index j) { return body.shape(i, j); });
      const Vector normal = random_vector(random, n);
      Vector centre = body.centre();
      const double width = body.measure(normal);
      Vector b(n);
      parallel::dot_columns(p.view(), normal.data(), b.data());
      const auto cut = Shrinkage<double>::of(n, 0.1, random.uniform(0.5, 1));
      body.cut(cut);
      for (Index i = 0; i < n; ++i) centre[i] -= cut.tau * (b[i] /= width);
      BOOST_TEST(distance(centre, body.centre()) < 1e-12);
      BOOST_TEST(distance(entries_of(filled(n, n,
                                            [&](Index i, Index j) {
                                              return body.shape(i, j) -
                                                     cut.delta *
                                                         (p(i, j) - cut.sigma * b[i] * b[j]);
                                            })
                                         .view()),
                          Vector(n * n)) < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_vector_kernels_agree_with_their_plain_twins) {
  RandomSource random(2);
  for (const Index n : {1, 5, 8, 37, 603}) {
    parallel::DenseMatrix fast = filled(n, n, [&](Index i, Index j) {
      return i > j ? random.uniform(-1, 1) : i == j ? 1 : 0;
    });
    parallel::DenseMatrix plain = copy_of(fast.view());
    const Vector v = random_vector(random, n);
    const Vector beta = random_vector(random, n);
    Vector by_fast(n);
    Vector by_plain(n);
    parallel::transposed_triangle_times(std::as_const(fast).view(), v.data(), by_fast.data());
    parallel::transposed_triangle_times<double>(plain.view(), v.data(), by_plain.data());
    BOOST_TEST(distance(by_fast, by_plain) < 1e-12);
    parallel::times_special_triangle(fast.view(), v.data(), beta.data(), by_fast.data());
    parallel::times_special_triangle<double>(plain.view(), v.data(), beta.data(), by_plain.data());
    BOOST_TEST(distance(by_fast, by_plain) < 1e-12);
    BOOST_TEST(distance(entries_of(fast.view()), entries_of(plain.view())) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(seven_central_cuts_find_the_published_point) {
  const Model model =
      model_of({0, 0}, {{-1, -1}, {3, 0}, {-2, 2}}, Vector(3, -kInfinity), {-2, 4, 3});
  EllipsoidOptions options{.cut = CutKind::central, .row = CutRow::first, .radius = 7};
  const EllipsoidRecord record = by_ellipsoid(model, options).ellipsoid.value();
  BOOST_TEST(record.cuts == 7);
  BOOST_TEST(distance(record.centre, {1.2661, 2.3217}) < 5e-5);
  options.blow_up = true;
  BOOST_TEST(distance(by_ellipsoid(model, options).ellipsoid->centre, record.centre) > 1e-2);
}

// No doubles hold its ray, and its point is far out on a row whose side is zero.
BOOST_AUTO_TEST_CASE(a_nearby_ray_may_start_from_the_slack_basis) {
  check_planted(1418, 8, {.cut = CutKind::parallel, .row = CutRow::deepest});
}

BOOST_AUTO_TEST_CASE(planted_answers_by_a_sliding_objective) {
  for (int seed = 0; seed < sweep(400); ++seed) {
    RandomSource random(seed + 1);
    check_planted(seed, 8,
                  {.cut = static_cast<CutKind>(random.below(3)),
                   .row = static_cast<CutRow>(random.below(2)),
                   .blow_up = random.chance(0.5),
                   .radius = random.chance(0.2) ? 0.01 : 0,
                   .precision = seed % 40 == 0 ? 100 : 53});
  }
}

BOOST_AUTO_TEST_CASE(rounding_in_decimal_equalities_is_no_infeasibility_of_its_own) {
  Model model = model_of({1, 1, 1}, {{0.1, 0.2, 0}, {1, 0, 1}}, {0.3, -1}, {0.3, -1});
  model.column_lower = {1, 1, 0};
  model.column_upper = {1, 1, kInfinity};
  const Result result = by_ellipsoid(model);
  BOOST_TEST(result.status == Status::infeasible);
  BOOST_TEST(took_one_attempt(result));
}

BOOST_AUTO_TEST_CASE(planted_answers_by_khachiyans_system) {
  for (int seed = 0; seed < sweep(12); ++seed)
    check_planted(seed, 3, {.scheme = EllipsoidScheme::khachiyan, .gap = 0.1});
  BOOST_CHECK_THROW(
      by_ellipsoid(family_model("random", {300, 300}), {.scheme = EllipsoidScheme::khachiyan}),
      std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_stopped_search_claims_no_bound) {
  const Result result = solve(klee_minty(8), {.method = Method::ellipsoid, .iteration_limit = 60});
  BOOST_TEST(result.status == Status::iteration_limit);
  BOOST_TEST((!result.ellipsoid->bound && !result.ellipsoid->gap));
}

BOOST_AUTO_TEST_CASE(the_cube_of_twenty_dimensions_needs_no_pivot) {
  const Result result = by_ellipsoid(klee_minty(20));
  BOOST_TEST(*result.objective == std::pow(5, 20));
  BOOST_TEST(result.ellipsoid->pivots == 0);
}

BOOST_AUTO_TEST_CASE(precision_rises_when_doubles_give_out) {
  const Result result = by_ellipsoid(workshop(), {.gap = 1e-60});
  BOOST_TEST(result.ellipsoid->precision > EllipsoidOptions().precision);
  BOOST_TEST(result.ellipsoid->precision >= 200);
  BOOST_TEST(result.ellipsoid->gap.value() <= 1e-60);
  BOOST_TEST(result.ellipsoid->centre == (Vector{2, 6}));
}

BOOST_AUTO_TEST_CASE(an_oracle_stands_in_for_rows) {
  const OracleResult result = solve(free_model({1, -2, 3, -7, 5, 1, 0, 2}), diamond(100, 1));
  BOOST_TEST(result.status == Status::optimal);
  BOOST_TEST(is_near(*result.objective, 300 - 7));
  BOOST_TEST(verify(result.model, result).proved);
  BOOST_TEST(result.model.rows() < 256);
}

BOOST_AUTO_TEST_CASE(an_oracle_works_beside_equalities_and_proves_infeasibility) {
  Model model = model_of({1, 2, 3}, {{1, 1, 1}}, {1}, {1});
  model.column_lower.assign(3, -kInfinity);
  BOOST_TEST(is_near(solve(model, diamond(0, 3)).objective.value(), 2 - 3));
  const OracleResult none = solve(model, diamond(0, 0.5));
  BOOST_TEST(none.status == Status::infeasible);
  BOOST_TEST(verify(none.model, none).proved);
}

BOOST_AUTO_TEST_CASE(an_oracle_may_describe_a_curved_set) {
  const Oracle ball = [](std::span<const double> x) -> std::optional<Row> {
    const double length = std::hypot(x[0], x[1], x[2]);
    if (length <= 1 + 1e-10) return std::nullopt;
    return Row{.coefficients = {x[0] / length, x[1] / length, x[2] / length}, .upper = 1};
  };
  const OracleResult result = solve(free_model({1, 2, 2}), ball);
  BOOST_TEST(result.status == Status::optimal);
  BOOST_TEST(is_near(*result.objective, -3, 1e-7));
}

BOOST_AUTO_TEST_CASE(an_oracle_proves_no_ray_and_is_held_to_its_word) {
  const Model model = free_model({1, 1});
  const auto always = [](const std::optional<Row>& row) {
    return [row](std::span<const double>) { return row; };
  };
  BOOST_TEST(solve(model, always(std::nullopt)).status == Status::numerical_failure);
  BOOST_CHECK_THROW(solve(model, always(Row{{1}, 5})), std::invalid_argument);
  BOOST_CHECK_THROW(solve(model, always(Row{{1, std::nan("")}, 5})), std::invalid_argument);
  BOOST_CHECK_THROW(solve(model, always(Row{{1, 1}, -5})), std::invalid_argument);
  BOOST_CHECK_THROW(solve(model, diamond(0, 1), {.method = Method::dual}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
