// The rules on rounding: what a number means, and the answers that follow.
#include "core/model/rounding.hpp"

#include <cfenv>

#include "core/driver/attempt.hpp"
#include "core/matrix/exact_products.hpp"
#include "core/proof/certifier.hpp"
#include "core/verify/basis_system.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(rounding_test)

namespace {

ModelAndMeaning made(std::string_view kind, std::uint64_t seed, Index size) {
  return rounding_model(*std::ranges::find(kRoundingKinds, kind, &RoundingKind::name), seed, size);
}

// Of the rows, in fractions.
double worst_miss(const Model& model, const Vector& x) {
  const std::vector<Rational> point(x.begin(), x.end());
  const std::vector<Rational> sums = times_with_magnitude(exactly(model).matrix, point).value;
  double miss = 0;
  for (Index i = 0; i < model.rows(); ++i) {
    const Interval allowed{model.row_lower[i], model.row_upper[i]};
    miss = std::max(miss, allowed.distance_to(to_double(sums[i])));
  }
  return miss;
}

Model fit_by_powers(Index points, Index terms) {
  RandomSource random(terms);
  return uniform_fit(noisy_targets(random, points), terms, [&](Index i, Index j) {
    return std::pow(static_cast<double>(i) / static_cast<double>(points - 1), j);
  });
}

Solution first_claim(const Model& model, Monitor& monitor) {
  const Options options;
  return Attempts(model, options, monitor).run(kAttempts.front(), std::nullopt);
}

}  // namespace

BOOST_AUTO_TEST_CASE(each_number_has_its_kind) {
  for (const double x : {0.0, -7.0, 0x1p53, 123456789012345.0, 3.0 / 1024, 1.7e12 + 0.5})
    BOOST_TEST((kind_of(x) == NumberKind::exact), x);
  for (const double x : {0.1, 0.1 + 0.2, 1 - 0.99, 1e-30, 1234.56789012, 1e23})
    BOOST_TEST((kind_of(x) == NumberKind::decimal), x);
  for (const double x : {1.0 / 3, std::sqrt(2.0), 1234.567890123456})
    BOOST_TEST((kind_of(x) == NumberKind::computed), x);
  BOOST_TEST((meant_by(0.1 + 0.2) == Rational(Integer(3), Integer(10))));
  BOOST_TEST((meant_by(1.0 / 3) == Rational(1.0 / 3)));
}

BOOST_AUTO_TEST_CASE(a_residue_needs_larger_neighbours_and_a_gap_to_them) {
  const auto first_row_of = [](const Model& model) {
    return Rounding(model).of_rows(Vector(model.columns(), 1)).front();
  };
  const auto square = [](double corner, double beside, double scale) {
    return model_of({0, 0, 0}, {{corner, beside * scale, scale}, {beside, 1, 1}, {1, 1, 1}},
                    Vector(3), Vector(3));
  };
  BOOST_TEST(first_row_of(square(0x1p-53, 1, 1)).has_residue);
  BOOST_TEST(!first_row_of(square(0x1p-53, 1, 0x1p-53)).has_residue);
  BOOST_TEST(first_row_of(square(1e-16 / 3, 1, 1)).has_residue);
  BOOST_TEST(!first_row_of(square(1e-16 / 3, 1e-9 / 3, 1)).has_residue);
}

BOOST_AUTO_TEST_CASE(long_whole_numbers_add_nothing_to_the_rounding_of_a_computed_sum) {
  const Vector entries{1.0 / 3, 13'059'557'667'601, 0x1p53 - 1, 0x1p54 + 4};
  const Model model = model_of(Vector(4), {entries}, Vector(1), Vector(1));
  BOOST_TEST(Rounding(model).of_rows(Vector{1, 1, 1, 0}).front().size == entries[0]);
  BOOST_TEST(Rounding(model).of_rows(Vector{0, 1, 1, 1}).front().size == entries[3]);
}

BOOST_AUTO_TEST_CASE(each_kind_gets_the_answer_that_is_meant) {
  for (int seed = 0; seed < sweep(64); ++seed) {
    const RoundingKind& kind = kRoundingKinds.at(seed % kRoundingKinds.size());
    BOOST_TEST_INFO_SCOPE(kind.name << ", seed " << seed);
    const auto [model, meant] = rounding_model(kind, seed, kind.is_chain ? 90 : 10);
    const Result result = solve(model);
    BOOST_TEST((result.verification.grade >= Grade::nearby));
    BOOST_TEST(!Judge(model, meant).is_wrong(result));
    BOOST_TEST(verify(model, result).proved);
  }
}

// Of rank one, with b = A x or c = A'y a hundredth of its terms.
BOOST_AUTO_TEST_CASE(a_bound_or_cost_that_has_cancelled_makes_no_ray) {
  const auto status_of = [](std::string_view kind, int seed) {
    const auto [model, meant] = made(kind, seed, 1 + seed % 10);
    const Result result = solve(model);
    BOOST_TEST(!Judge(model, meant).is_wrong(result), "seed " << seed);
    return result.status;
  };
  for (const int seed : {4235, 9303}) BOOST_TEST(status_of("low rank", seed) == Status::optimal);
  for (const int seed : {2865, 4169})
    BOOST_TEST(status_of("decimals multiplied out", seed) == Status::optimal);
  // These are too far from any model that has an optimum.
  for (const int seed : {5037, 8276}) BOOST_TEST(!has_ray(status_of("low rank", seed)));
  for (const int seed : {3258, 4368})
    BOOST_TEST(!has_ray(status_of("decimals multiplied out", seed)));
}

// A side and a cost are each off by 1e-6. That makes x and y about 1e7, and neither is wild.
BOOST_AUTO_TEST_CASE(a_sensitive_optimum_on_dependent_lines_is_none) {
  const auto [model, meant] = made("decimals multiplied out", 764, 5);
  BOOST_TEST(solve_exactly(meant).status == Status::infeasible);
  BOOST_TEST(solve(model).status == Status::infeasible);
}

// The ray rests on decimals, and the only points that it could start from on computed numbers.
BOOST_AUTO_TEST_CASE(an_exact_ray_needs_a_point_that_is_meant_too) {
  const auto [model, meant] = made("decimals multiplied out", 56266, 7);
  BOOST_TEST(solve_exactly(meant).status == Status::infeasible);
  BOOST_TEST(solve(model).status == Status::infeasible);
}

BOOST_AUTO_TEST_CASE(what_a_tolerance_accepts_is_refused_by_verify_and_without_a_budget) {
  int misled = 0;
  for (int seed = 0; seed < 4; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const auto [model, meant] = made("ruin", seed, 200);
    const double truth = to_double(solve_exactly(meant).objective.value());
    const Result loose = solve(model, {.proof = Proof::residual});
    if (loose.status != Status::optimal || std::abs(*loose.objective - truth) < 0.01) continue;
    ++misled;
    BOOST_TEST(!verify(model, loose).proved);

    const Options options;
    Monitor monitor(options);
    Certifier certifier(model, find_claim, monitor);
    BOOST_TEST(!certifier.decide_exactly(loose, 0.003));
    BOOST_TEST(monitor.work() <= 0.004);
    const Result limited = solve(model, {.iteration_limit = loose.iterations + 5});
    BOOST_TEST((limited.status == Status::iteration_limit && !limited.verification.proved));
  }
  BOOST_TEST(misled >= 2);
}

BOOST_AUTO_TEST_CASE(the_certifier_turns_a_false_claim_into_the_right_answer_in_named_stages) {
  const auto [model, meant] = made("queue", 1, 120);
  const Options options;
  Monitor monitor(options);
  const Solution claim = first_claim(model, monitor);
  BOOST_TEST(claim.status != Status::optimal);
  BOOST_TEST(!Certifier(model, {}, monitor).certify(claim));

  const Certified found = Certifier(model, find_claim, monitor).certify(claim).value();
  const double truth = to_double(solve_exactly(meant).objective.value());
  BOOST_TEST(is_near(found.solution.objective.value(), truth));
  BOOST_TEST((monitor.log().stages().back().form == SolveStage::Form::exact));
}

BOOST_AUTO_TEST_CASE(a_fit_by_too_many_powers_returns_a_point_that_works) {
  const double by_twelve = solve(fit_by_powers(100, 12)).objective.value();
  for (const Index terms : {25, 40, 60}) {
    BOOST_TEST_INFO_SCOPE(terms << " terms");
    const Model model = fit_by_powers(100, terms);
    const Result result = solve(model);
    BOOST_TEST_REQUIRE(result.status == Status::optimal);
    BOOST_TEST(*result.objective < by_twelve);
    BOOST_TEST(worst_miss(model, result.values) <= 1e-6);
    BOOST_TEST(result.activities == activities_at(model.matrix, result.values));
  }
}

BOOST_AUTO_TEST_CASE(split_variables_on_overlapping_kernels_are_solved) {
  constexpr Index kPoints = 36;
  RandomSource random(1);
  Model model(MatrixStorage::adopt(filled(kPoints, 4 * kPoints, [](Index i, Index j) {
    const auto distance = static_cast<double>(i - j % kPoints);
    const double entry = j < 2 * kPoints ? std::exp(-distance * distance / 28)
                         : distance == 0 ? 1
                                         : 0;
    return j / kPoints % 2 == 0 ? entry : -entry;
  })));
  std::fill(model.cost.begin() + 2 * kPoints, model.cost.end(), 1);
  model.row_lower = model.row_upper = noisy_targets(random, kPoints);
  const Result result = solve(model);
  BOOST_TEST_REQUIRE(result.status == Status::optimal);
  BOOST_TEST(worst_miss(model, result.values) <= 1e-6);
  BOOST_TEST(verify(model, result).proved);
}

// The determinant is one and the inverse vast, so no ray in doubles shows the conflict.
BOOST_AUTO_TEST_CASE(whole_numbers_never_rest_on_rounding) {
  constexpr Index kOrder = 110;
  for (int seed = 0; seed < 4; ++seed) {
    RandomSource random(seed);
    const auto triangle = [&] {
      return filled(kOrder, kOrder, [&](Index i, Index j) {
        return i == j ? 1 : i > j ? random.whole(-2, 2) : 0;
      });
    };
    const std::array factors{triangle(), triangle()};
    parallel::DenseMatrix a(kOrder, kOrder);
    parallel::gemm(1, parallel::Op::plain, factors[0].view(), parallel::Op::transposed,
                   factors[1].view(), 0, a.view());
    Model model(MatrixStorage::adopt(std::move(a)));
    Vector x(kOrder, 5);
    x[0] = -1;
    model.row_lower = model.row_upper = activities_at(model.matrix, x);
    std::ranges::fill(model.cost, 1);
    const Result result = solve(model);
    BOOST_TEST((result.status == Status::infeasible && verify(model, result).proved),
               "seed " << seed);
  }
}

BOOST_AUTO_TEST_CASE(bounds_cross_only_by_more_than_their_rounding) {
  Model model = model_of({1, 1}, {{1, 1}}, {0}, {kInfinity});
  set_bounds(model, 0, {0.1 + 0.2, 0.3});
  const Result result = solve(model);
  BOOST_TEST((result.status == Status::optimal && result.verification.grade == Grade::nearby));
  set_bounds(model, 0, {1e15 + 1, 1e15});
  BOOST_TEST(solve(model).status == Status::infeasible);
}

// The row's slack of 3e-13 is within the decimals' rounding, but computed numbers share in it.
BOOST_AUTO_TEST_CASE(a_near_miss_among_computed_numbers_needs_no_exact_arithmetic) {
  Model model = model_of({-1, -1, 1}, {{1, 1, -1}}, {-kInfinity}, {1.0 / 3 + 3e-13});
  model.column_upper = {1000.1, 1.0 / 3, kInfinity};
  model.column_lower[2] = 1000.1;
  const Result result =
      solve(model, {.basis = Basis{{BasisStatus::upper, BasisStatus::upper, BasisStatus::lower},
                                   {BasisStatus::basic}}});
  BOOST_TEST(
      (result.verification.grade == Grade::enclosed && is_near(*result.objective, -1.0 / 3)));
  BOOST_TEST(!has_stage(result, SolveStage::Form::exact));
}

// A remainder is computed, and has the rounding of the decimals that it was made from.
BOOST_AUTO_TEST_CASE(the_remainder_of_a_decimal_total_is_enough_to_fill_it) {
  for (int used = 1; used < 60; ++used) {
    const double first = (10'000 + used) / 10.0;
    const double total = (10'002 + used) / 10.0;
    Model model = model_of({1, 1}, {{1, 1}}, {total}, {kInfinity});
    model.column_upper = {first, total - first};
    BOOST_TEST((solve(model).status == Status::optimal), total);
  }
}

BOOST_AUTO_TEST_CASE(a_hosts_rounding_mode_changes_no_answer_and_is_given_back) {
  const Model model = family_model("equality", {150, 300});
  const Result plain = solve(model);
  for (const int mode : {FE_UPWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    const Result result = solve(model);
    const bool is_verified = verify(model, plain).proved;
    const int after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    BOOST_TEST((after == mode && is_verified && result.values == plain.values));
    BOOST_TEST(result.verification.optimum_lower == plain.verification.optimum_lower);
  }
}

BOOST_AUTO_TEST_SUITE_END()
