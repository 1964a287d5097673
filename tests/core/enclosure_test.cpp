// The rigorous checker by itself, against rational arithmetic: it must never certify a falsehood.
#include "core/verify/enclosure.hpp"

#include "core/driver/solve.hpp"
#include "core/methods/exact/basis_audit.hpp"
#include "core/proof/core_factor.hpp"
#include "core/proof/examiner.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(enclosure_test)

namespace {

std::optional<EnclosedBasis> enclosure_of(const Model& model, const Basis& basis) {
  return enclose_basis(model, basis, simplex_factoriser([] {}));
}

// With the grade `none` where the claim earns none.
Certified examined(const Model& model, const Solution& claim) {
  return Examiner(model, simplex_factoriser([] {})).examine(claim).answer.value_or(Certified());
}

bool holds(const Ball& ball, const Rational& truth) {
  return magnitude(truth - ball.high - ball.low) <= ball.radius && ball.lower() <= truth &&
         truth <= ball.upper();
}

// Exchanges a basic and a nonbasic variable, whatever the pivot is.
Basis neighbour_of(Basis basis, RandomSource& random) {
  std::array<std::vector<BasisStatus*>, 2> sides;
  for (auto* statuses : {&basis.columns, &basis.rows}) {
    for (BasisStatus& status : *statuses)
      sides.at(status == BasisStatus::basic ? 1 : 0).push_back(&status);
  }
  std::swap(*sides[0][random.below(std::ssize(sides[0]))],
            *sides[1][random.below(std::ssize(sides[1]))]);
  return basis;
}

// Returns whether it was graded `enclosed`.
bool check_basis(const Model& model, const Basis& basis, const ExactResult& truth) {
  const Solution claim{.status = Status::optimal, .basis = basis};
  const std::optional<EnclosedBasis> enclosed = enclosure_of(model, basis);
  if (!enclosed) return false;
  const Balls& values = enclosed->point.entries;
  const ExactSolution exact = audit_basis(exactly(model), claim).solution;
  BOOST_TEST_REQUIRE(std::ssize(exact.values) == model.columns(), "a singular basis was enclosed");
  for (Index k = 0; k < values.size(); ++k) {
    const Index i = k - model.columns();
    BOOST_TEST_REQUIRE(holds(values[k], i < 0 ? exact.values[k] : exact.activities[i]));
    BOOST_TEST_REQUIRE(
        holds(enclosed->multipliers.entries[k],
              (i < 0 ? exact.reduced_costs[k] : exact.duals[i]) * minimising_sign(model)));
  }
  const Enclosure found = enclose_optimum(model, *enclosed);
  if (found.grade != Grade::enclosed) return false;
  BOOST_TEST_REQUIRE(truth.status == Status::optimal);
  BOOST_TEST((found.optimum.lower <= *truth.objective && *truth.objective <= found.optimum.upper));
  return true;
}

// A square system of equations, with every column free and basic.
std::pair<Model, Basis> system_of(parallel::DenseMatrix matrix, RandomSource& random) {
  Model model(MatrixStorage::adopt(std::move(matrix)));
  model.row_lower = model.row_upper = random_vector(random, model.rows());
  model.cost = random_vector(random, model.columns());
  std::ranges::fill(model.column_lower, -kInfinity);
  return {model,
          {std::vector(model.columns(), BasisStatus::basic),
           std::vector(model.rows(), BasisStatus::lower)}};
}

struct WrongFactor : ApproximateFactor {
  explicit WrongFactor(Index order) : ones(order, 1) {}
  const Vector& row_scales() const override { return ones; }
  const Vector& column_scales() const override { return ones; }
  void solve(parallel::Op /*op*/, parallel::MatrixView /*b*/) const override {}
  Vector ones;
};

}  // namespace

BOOST_AUTO_TEST_CASE(balls_hold_their_sums_and_quotients_at_any_exponent) {
  for (int seed = 0; seed < sweep(300); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const double scale = std::exp2(seed % 3 == 0 ? -530 : 0);  // so that products underflow
    const auto draw = [&] { return scale * random.gaussian() * std::exp2(random.whole(-30, 30)); };
    const Index size = 1 + random.below(60);
    Vector entries(size);
    Balls x(size);
    Rational sum;
    for (Index i = 0; i < size; ++i) {
      entries[i] = draw();
      const double high = draw();
      x.set(i, Ball{high, 1e-17 * high * random.uniform()}.closed());
      sum += (Rational(x[i].high) + x[i].low) * entries[i];
    }
    const Ball dot = x.dot({entries.data(), nullptr, size});
    BOOST_TEST(holds(dot, sum));
    BOOST_TEST(holds(dot.over(entries[0]), sum / entries[0]));
    BOOST_TEST(holds(dot.minus(x[0]), sum - x[0].high - x[0].low));
  }
}

BOOST_AUTO_TEST_CASE(an_exact_sum_has_no_radius_and_an_overflow_proves_nothing) {
  Balls x(3);
  for (Index i = 0; i < 3; ++i) x.set(i, {1e9 + static_cast<double>(i)});
  const Vector entries{1, -2, 1};
  BOOST_TEST(x.dot({entries.data(), nullptr, 3}).is_zero());
  const Vector huge{1e300, 1e300, -1e300};
  BOOST_TEST(!(x.dot({huge.data(), nullptr, 3}).lower() > -kInfinity));
}

BOOST_AUTO_TEST_CASE(no_basis_near_an_optimum_is_certified_falsely) {
  int enclosed = 0;
  int refused = 0;
  for (int seed = 0; seed < sweep(300); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Model model = seed % 3 == 0 ? delicate_model(seed / 3, 6) : HardModel(seed).model();
    const ExactResult truth = solve_exactly(exactly(model));
    if (!truth.basis) continue;
    enclosed += check_basis(model, *truth.basis, truth) ? 1 : 0;
    RandomSource random(seed);
    for (int trial = 0; trial < 6; ++trial)
      refused += check_basis(model, neighbour_of(*truth.basis, random), truth) ? 0 : 1;
  }
  BOOST_TEST((enclosed > sweep(60) && refused > sweep(900)));
}

BOOST_AUTO_TEST_CASE(a_nearly_singular_basis_is_enclosed_truly_or_not_at_all) {
  for (const Index order : {5, 40, 110}) {
    for (const double gap : {1.0, 1e-3, 1e-6, 1e-9, 1e-12, 1e-14, 1e-16, 0.0}) {
      BOOST_TEST_INFO_SCOPE("order " << order << ", gap " << gap);
      RandomSource random(order);
      parallel::DenseMatrix a =
          filled(order, order, [&](Index, Index) { return random.whole(-99, 99); });
      for (Index i = 0; i < order; ++i) a(i, 0) = a(i, 1) - a(i, 2) + gap * a(i, 0);
      const auto [model, basis] = system_of(std::move(a), random);
      const bool is_enclosed =
          check_basis(model, basis, solve_exactly(exactly(model), {.basis = basis}));
      if (gap >= 1e-6 || gap == 0) BOOST_TEST(is_enclosed == (gap > 0));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_core_that_doubles_cannot_factor_is_enclosed_in_doubled_precision) {
  for (const Index order : {12, 15, 18}) {
    BOOST_TEST_INFO_SCOPE("order " << order);
    RandomSource random(order);
    const auto hilbert = [](Index i, Index j) { return 1 / static_cast<double>(i + j + 1); };
    const auto [model, basis] = system_of(filled(order, order, hilbert), random);
    BOOST_TEST(check_basis(model, basis, solve_exactly(exactly(model), {.basis = basis})));
    BOOST_TEST(std::isinf(enclosure_of(model, basis).value().system->condition()));
  }
}

BOOST_AUTO_TEST_CASE(ill_conditioned_fits_are_proved_without_exact_arithmetic) {
  for (int seed = 0; seed < sweep(6); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const Model model = (seed % 2 == 0 ? trend_in_years : wide_kernels)(random, 400);
    const Result result = solve_with(model, {}, {.may_use_exact = false});
    BOOST_TEST((result.verification.grade >= Grade::nearby));
    BOOST_TEST(!Judge(model, std::nullopt).is_wrong(result));
  }
}

BOOST_AUTO_TEST_CASE(a_wrong_hint_proves_nothing) {
  for (const Index order : {6, 120}) {
    RandomSource random(1);
    parallel::DenseMatrix a =
        filled(order, order, [&](Index, Index) { return random.whole(1, 9); });
    std::copy_n(a.column(1), order, a.column(0));
    const auto [model, basis] = system_of(std::move(a), random);
    const Factoriser wrong = [](const Matrix& core) {
      return std::make_unique<WrongFactor>(core.rows());
    };
    BOOST_TEST(!enclose_basis(model, basis, wrong));
  }
}

BOOST_AUTO_TEST_CASE(no_spoiled_or_borrowed_ray_is_certified_falsely) {
  int enclosed = 0;
  int refused = 0;
  for (int seed = 0; seed < sweep(300); ++seed) {
    if (planted_status(seed) == Status::optimal) continue;
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Model model = small_planted(seed).model;
    Solution claim = solve(model, {.proof = Proof::residual});
    RandomSource random(seed);
    // The ray stays, give or take a little, while the model may lose its status.
    for (Vector* ray : {&claim.row_ray, &claim.column_ray}) {
      for (double& entry : *ray) entry += random.chance(0.1) ? 1e-9 * random.gaussian() : 0;
    }
    model.matrix =
        MatrixStorage::adopt(filled(model.rows(), model.columns(), [&](Index i, Index j) {
          return model.matrix(i, j) +
                 (seed % 2 == 0 && random.chance(0.2) ? 1e-12 * random.gaussian() : 0);
        }));
    const bool is_enclosed = examined(model, claim).verdict.grade == Grade::enclosed;
    const bool is_true = solve_exactly(exactly(model)).status == claim.status;
    BOOST_TEST((is_true || !is_enclosed));
    enclosed += is_enclosed ? 1 : 0;
    refused += is_true ? 0 : 1;
  }
  BOOST_TEST((enclosed > sweep(30) && refused > sweep(5)));
}

BOOST_AUTO_TEST_CASE(a_ray_is_enclosed_without_its_traces_of_rounding) {
  const Model infeasible = model_of({0, 0}, {{1, 0}, {0, 1}}, {-kInfinity, 1}, {-1, kInfinity});
  const Certified farkas =
      examined(infeasible, {.status = Status::infeasible, .row_ray = {-1, 1e-20}});
  BOOST_TEST((farkas.verdict.grade == Grade::enclosed && farkas.solution.row_ray == Vector{-1, 0}));

  const Model unbounded = model_of({-1, 0}, {{0, 1}}, {-kInfinity}, {1});
  const Certified ray = examined(
      unbounded, {.status = Status::unbounded, .values = {0, 0}, .column_ray = {1, 1e-20}});
  BOOST_TEST((ray.verdict.grade == Grade::enclosed && ray.solution.column_ray == Vector{1, 0}));
}

// Standardised rare labels, and their products with a measure, separate the classes. But for
// rounding, the ray would leave most margins at zero.
BOOST_AUTO_TEST_CASE(a_large_ray_that_rounding_has_split_does_not_wait_for_exact_pivots) {
  constexpr Index kRecords = 4000;
  constexpr Index kLabels = 80;
  RandomSource random(1);
  const Vector measure = random_vector(random, kRecords);
  const parallel::DenseMatrix labels = filled(kRecords, kLabels, [&](Index i, Index j) {
    return ((j == 0 ? i % 200 == 0 : random.chance(0.2)) ? 1 - 0.013 : -0.013) / 0.37;
  });
  Model model(MatrixStorage::adopt(filled(kRecords, 2 * kLabels + 2, [&](Index i, Index j) {
    const double factor = j % 2 == 0 ? 1 : measure[i];
    return (i % 5 < 2 ? 1 : -1) * factor *
           (j < 2 ? 1 : labels(i, j / 2 - 1) + 0.3 * labels(i, j / 2 % kLabels));
  })));
  for (Index j = 0; j < model.columns(); ++j) {
    for (Index i = 0; i < kRecords; ++i) model.cost[j] -= model.matrix(i, j);
  }
  std::ranges::fill(model.column_lower, -kInfinity);
  std::ranges::fill(model.row_lower, 0);
  std::ranges::fill(model.row_upper, kInfinity);
  for (const Method method : {Method::dual, Method::barrier}) {
    const Result result = solve(model, {.method = method});
    BOOST_TEST((result.status == Status::unbounded && result.verification.grade == Grade::nearby));
    BOOST_TEST(!has_stage(result, SolveStage::Form::exact));
  }
}

BOOST_AUTO_TEST_CASE(the_delicate_kinds_get_their_true_optimum) {
  for (int seed = 0; seed < sweep(18); ++seed) {
    BOOST_TEST_INFO_SCOPE(kDelicateKinds.at(seed % kDelicateKinds.size()).name << ", seed "
                                                                               << seed);
    const Model model = delicate_model(seed, 60);
    const Result result = solve(model);
    Judge judge(model, std::nullopt);
    BOOST_TEST((result.verification.proved && !judge.is_wrong(result)));
    BOOST_TEST(verify(model, result).proved);
    // Only kernels overlap so far that their rounding decides the first digit.
    if (result.verification.grade == Grade::nearby && seed % kDelicateKinds.size() == 1) continue;
    const ExactResult& truth = judge.truth();
    BOOST_TEST((result.verification.grade >= Grade::enclosed));
    if (truth.status != Status::optimal) continue;
    const double optimum = to_double(*truth.objective);
    BOOST_TEST(std::abs(*result.objective - optimum) <= 1e-11 * std::abs(optimum));
  }
}

BOOST_AUTO_TEST_CASE(rounded_decimals_are_nearby_but_whole_numbers_are_taken_at_their_word) {
  Model model = model_of({1, 1}, {{1, 0}, {0, 1}, {1, 1}}, {0.1, 0.2, 0.3}, {0.1, 0.2, 0.3});
  const Result tenths = solve(model);
  BOOST_TEST((tenths.status == Status::optimal && tenths.verification.grade == Grade::nearby));
  BOOST_TEST((tenths.verification.change > 0 && tenths.verification.change <= 1e-14));
  model.row_lower = model.row_upper = {1e15, 2e15, 3e15 + 1};
  BOOST_TEST(solve(model).status == Status::infeasible);
}

BOOST_AUTO_TEST_CASE(huge_bounds_elsewhere_excuse_no_violation) {
  Model model = model_of({-0.1, -0.1, -0.1, 0, 0}, {{0, 0, 0, 1, 1}}, {-kInfinity}, {-1});
  std::fill_n(model.column_upper.begin(), 3, 1e15);
  for (const bool presolve : {false, true})
    BOOST_TEST(solve(model, {.presolve = presolve}).status == Status::infeasible);
  const Basis basis{{BasisStatus::upper, BasisStatus::upper, BasisStatus::upper, BasisStatus::basic,
                     BasisStatus::lower},
                    {BasisStatus::upper}};
  BOOST_TEST(
      (examined(model, {.status = Status::optimal, .basis = basis}).verdict.grade == Grade::none));
}

BOOST_AUTO_TEST_CASE(verify_refuses_a_ray_that_only_the_rounding_of_decimals_makes) {
  const Model model = model_of({1, 1}, {{1, 0}, {0, 1}, {1, 1}}, {0.1, 0.2, 0.3}, {0.1, 0.2, 0.3});
  const Solution claim = rounded(solve_exactly(exactly(model)));
  BOOST_TEST((claim.status == Status::infeasible && !verify(model, claim).proved));
}

BOOST_AUTO_TEST_CASE(a_point_without_duals_must_still_state_the_truth) {
  const Solution best{
      .status = Status::optimal, .objective = 36, .values = {2, 6}, .activities = {2, 12, 18}};
  BOOST_TEST(verify(workshop(), best).proved);
  for (const auto spoil : {+[](Solution& s) { s.objective = std::nan(""); },
                           +[](Solution& s) { s.activities[0] = 3; }}) {
    Solution claim = best;
    spoil(claim);
    BOOST_TEST(!verify(workshop(), claim).proved);
  }
}

BOOST_AUTO_TEST_CASE(a_stopped_solve_and_an_interior_point_give_true_bounds) {
  Model model = family_model("boxed", {20, 300});
  const double optimum = *solve(model).objective;
  for (const Options& options : {Options{.method = Method::dual, .iteration_limit = 10},
                                 Options{.method = Method::barrier, .crossover = false}}) {
    const Verification found = solve(model, options).verification;
    BOOST_TEST((found.grade == (options.crossover ? Grade::none : Grade::residual)));
    BOOST_TEST((std::isfinite(found.optimum_lower) || std::isfinite(found.optimum_upper)));
    BOOST_TEST((found.optimum_lower <= optimum && optimum <= found.optimum_upper));
  }
}

BOOST_AUTO_TEST_CASE(verify_finds_the_duals_of_a_point_and_refuses_a_worse_one) {
  Model model = workshop();
  for (double& cost : model.cost) cost *= 1e-9;  // so that every residual of either is small
  const Verification best = verify(model, {.status = Status::optimal, .values = {2, 6}});
  BOOST_TEST((best.proved && best.grade >= Grade::enclosed));
  const Solution worst{
      .status = Status::optimal, .objective = 0, .values = {0, 0}, .duals = {0, 0, 0}};
  BOOST_TEST(verify(model, worst).reason.starts_with("the optimum is 3.6e-08"));
}

BOOST_AUTO_TEST_CASE(a_user_may_ask_for_the_residuals_alone) {
  BOOST_TEST((solve(workshop(), {.proof = Proof::residual}).verification.grade == Grade::residual));
  BOOST_CHECK_THROW(solve(workshop(), {.tolerance = -1}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_bordered_triangle_bounds_its_inverse_from_a_few_columns) {
  struct Counting : ApproximateFactor {
    const Vector& row_scales() const override { return factor->row_scales(); }
    const Vector& column_scales() const override { return factor->column_scales(); }
    void solve(parallel::Op op, parallel::MatrixView b) const override {
      solves += b.columns;
      factor->solve(op, b);
    }
    std::unique_ptr<ApproximateFactor> factor;
    mutable Index solves = 0;
  };
  constexpr Index kOrder = 120;
  int quick = 0;
  for (int seed = 0; seed < sweep(12); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const Index border = 1 + random.below(8);
    const double chain = seed % 3;  // at two, the comparison matrix is far from the truth
    parallel::DenseMatrix entries = filled(kOrder, kOrder, [&](Index i, Index j) {
      const Index row = i * 7 % kOrder;
      const double entry = random.chance(0.5) ? random.uniform(0.5, 1) : random.uniform(-1, -0.5);
      const bool is_linked = row > j && row - j <= 2 && random.chance(0.4);
      return std::min(row, j) < border || row == j ? entry : is_linked ? chain * entry / 2 : 0;
    });
    const Matrix core = MatrixStorage::adopt(copy_of(entries.view()));
    Counting counting;
    counting.factor = simplex_factoriser([] {})(core);
    const InverseBound bound = bound_inverse(core, counting).value();
    quick += 4 * counting.solves < kOrder ? 1 : 0;
    parallel::DenseMatrix inverse =
        filled(kOrder, kOrder, [](Index i, Index j) { return i == j ? 1.0 : 0.0; });
    counting.factor->solve(parallel::Op::plain, inverse.view());
    double most = 0;
    for (Index i = 0; i < kOrder; ++i) {
      for (Index j = 0; j < kOrder; ++j)
        most = std::max(most, std::abs(inverse(j, i)) / (bound.of_columns[j] * bound.of_rows[i]));
    }
    BOOST_TEST(most <= 1);

    // The regular matrix's factor is a wrong hint for one with two equal rows.
    for (Index j = 0; j < kOrder; ++j) entries(1 + seed % 5, j) = entries(0, j);
    BOOST_TEST(!bound_inverse(MatrixStorage::adopt(copy_of(entries.view())), counting));
  }
  BOOST_TEST(2 * quick > sweep(12));
}

BOOST_AUTO_TEST_SUITE_END()
