// Noise in place of zeros, another order and other units change no answer.
#include <numeric>

#include "core/methods/barrier/near_duplicates.hpp"
#include "core/transform/dualisation.hpp"
#include "core/transform/working_form.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(invariance_test)

namespace {

Model with_noise(Model model, RandomSource& random) {
  model.matrix = MatrixStorage::adopt(filled(model.rows(), model.columns(), [&](Index i, Index j) {
    return model.matrix(i, j) != 0 ? model.matrix(i, j) : 1e-17 * random.gaussian();
  }));
  return model;
}

Model shuffled(const Model& model, RandomSource& random) {
  const auto order = [&](Index size) {
    std::vector<Index> places(size);
    std::iota(places.begin(), places.end(), 0);
    for (Index k = size - 1; k > 0; --k) std::swap(places[k], places[random.below(k + 1)]);
    return places;
  };
  const std::vector<Index> rows = order(model.rows());
  const std::vector<Index> columns = order(model.columns());
  Model moved = model;
  moved.matrix = MatrixStorage::adopt(filled(model.rows(), model.columns(), [&](Index i, Index j) {
    return model.matrix(rows[i], columns[j]);
  }));
  for (const auto part : {&Model::row_lower, &Model::row_upper}) {
    for (Index i = 0; i < model.rows(); ++i) (moved.*part)[i] = (model.*part)[rows[i]];
  }
  for (const auto part : {&Model::cost, &Model::column_lower, &Model::column_upper}) {
    for (Index j = 0; j < model.columns(); ++j) (moved.*part)[j] = (model.*part)[columns[j]];
  }
  return moved;
}

Model in_other_units(Model model, RandomSource& random) {
  Vector rows(model.rows());
  Vector columns(model.columns());
  for (Index i = 0; i < model.rows(); ++i) {
    rows[i] = std::pow(10, random.uniform(-4, 4));
    model.row_lower[i] *= rows[i];
    model.row_upper[i] *= rows[i];
  }
  for (Index j = 0; j < model.columns(); ++j) {
    columns[j] = std::pow(10, random.uniform(-4, 4));
    model.cost[j] *= columns[j];
    model.column_lower[j] /= columns[j];
    model.column_upper[j] /= columns[j];
  }
  model.matrix = MatrixStorage::adopt(filled(model.rows(), model.columns(), [&](Index i, Index j) {
    return rows[i] * model.matrix(i, j) * columns[j];
  }));
  return model;
}

std::array<Model, 3> disguises_of(const Model& model, int seed) {
  RandomSource random(seed);
  return {with_noise(model, random), shuffled(model, random), in_other_units(model, random)};
}

// Dispatch on a grid with radial parts: a generator moves the flows of its own part alone, and
// some lines carry no generator's power at all.
Model dispatch(int seed) {
  RandomSource random(seed);
  constexpr Index kLines = 300;
  constexpr Index kGenerators = 60;
  Model model(MatrixStorage::adopt(filled(kLines + 1, kGenerators, [&](Index i, Index j) {
    if (i == kLines) return 1.0;
    const bool is_reached = i % 5 < 2 || i % 5 == j % 2 + 2;
    return is_reached ? random.gaussian() * std::pow(10, random.uniform(-4, 0)) : 0;
  })));
  const Vector flows = times_with_magnitude(model.matrix, Vector(kGenerators, 100)).value;
  for (Index i = 0; i <= kLines; ++i) {
    model.row_lower[i] = flows[i] - (i < kLines ? random.uniform(50, 400) : 0);
    model.row_upper[i] = flows[i] + (i < kLines ? random.uniform(50, 400) : 0);
  }
  for (double& cost : model.cost) cost = random.uniform(5, 50);
  std::ranges::fill(model.column_upper, 300);
  return model;
}

void check_disguises(const Model& model, int seed) {
  const Result plain = solve(model);
  BOOST_TEST_REQUIRE((plain.status == Status::optimal && plain.verification.proved));
  for (int kind = 0; const Model& disguised : disguises_of(model, seed)) {
    BOOST_TEST_INFO_SCOPE("disguise " << kind++);
    Notes notes;
    const Result result = solve(disguised, {.observer = &notes});
    BOOST_TEST_REQUIRE((result.status == Status::optimal && result.verification.proved));
    BOOST_TEST(is_near(*result.objective, *plain.objective, 1e-7));
    BOOST_TEST(took_one_attempt(result), notes.text);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_grid_keeps_its_optimum) {
  for (int seed = 0; seed < sweep(10); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    check_disguises(dispatch(seed), seed);
  }
}

BOOST_AUTO_TEST_CASE(the_families_keep_their_optima) {
  for (int seed = 1; seed <= sweep(2); ++seed) {
    for (const auto& [name, size] : {std::pair("quantile", Size{200, 12}),
                                     {"pursuit", {50, 150}},
                                     {"cvar", {200, 20}},
                                     {"filter", {600, 30}},
                                     {"game", {90, 90}},
                                     {"dea", {10, 600}}}) {
      BOOST_TEST_INFO_SCOPE(name << ", seed " << seed);
      check_disguises(family_model(name, size, seed), seed);
    }
  }
}

BOOST_AUTO_TEST_CASE(noise_moves_no_scale_by_more_than_a_few_bits) {
  const Model model = dispatch(1);
  const Model noisy = disguises_of(model, 1)[0];
  const WorkingForm plain(model, false, Equilibration::logarithms_then_norms);
  const WorkingForm form(noisy, false, Equilibration::logarithms_then_norms);
  const ScaledMatrix& expected = plain.program().matrix;
  const ScaledMatrix& scaled = form.program().matrix;
  for (Index j = 0; j < model.columns(); ++j) {
    for (Index i = 0; i < model.rows(); ++i) {
      const double scale = scaled.row_scale[i] * scaled.column_scale[j];
      if (model.matrix(i, j) == 0) {
        BOOST_TEST_REQUIRE(scale * std::abs(noisy.matrix(i, j)) < 1e-9);
      } else {
        const double ratio = scale / (expected.row_scale[i] * expected.column_scale[j]);
        BOOST_TEST_REQUIRE(std::abs(std::log2(ratio)) <= 3);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_halves_of_a_free_variable_merge_in_any_disguise) {
  RandomSource random(1);
  const parallel::DenseMatrix half =
      filled(80, 50, [&](Index, Index) { return random.chance(0.2) ? 0 : random.gaussian(); });
  Model model(MatrixStorage::adopt(
      filled(80, 100, [&](Index i, Index j) { return j < 50 ? half(i, j) : -half(i, j - 50); })));
  std::ranges::fill(model.cost, 1);
  std::ranges::fill(model.row_upper, 1);
  for (const Model& disguised : disguises_of(model, 1))
    BOOST_TEST(WorkingForm(disguised, true, Equilibration::none).program().columns() == 50);
}

BOOST_AUTO_TEST_CASE(columns_that_differ_only_in_a_row_of_tiny_units_stay_apart) {
  RandomSource random(1);
  const Vector column = random_vector(random, 60);
  Model model(MatrixStorage::adopt(filled(
      61, 2, [&](Index i, Index j) { return i < 60 ? column[i] * (j == 0 ? 1 : 3) : 1e-20; })));
  std::ranges::fill(model.cost, -1);
  for (Index i = 0; i < 61; ++i) model.row_upper[i] = i < 60 ? 100 + random.uniform() : 1e-20;
  BOOST_TEST(WorkingForm(model, true, Equilibration::none).program().columns() == 2);
}

BOOST_AUTO_TEST_CASE(the_pairs_of_a_minimax_fit_show_in_any_disguise) {
  const Model model = family_model("chebyshev", {1000, 90});
  for (int seed = 0; seed < sweep(12); ++seed) {
    for (const Model& disguised : disguises_of(model, seed)) {
      BOOST_TEST(estimate_duplicate_share(disguised.matrix) > 0.45, "seed " << seed);
      const Program dual = dual_of(WorkingForm(disguised, false, Equilibration::norms).program());
      BOOST_TEST(NearDuplicates(dual.matrix).seconds() > 0.45 * static_cast<double>(model.rows()));
    }
  }
}

// As in a dispatch that must survive any line's outage: many rows of two flows, and a few balances.
BOOST_AUTO_TEST_CASE(a_tall_matrix_keeps_the_rows_of_its_short_columns_in_sight) {
  constexpr Index kLines = 60;
  constexpr Index kBuses = 10;
  RandomSource random(1);
  const Matrix matrix =
      MatrixStorage::adopt(filled(kBuses + kLines * kLines, kLines + kBuses, [&](Index i, Index j) {
        if (i < kBuses) return j == kLines + i || (j < kLines && j % kBuses == i) ? 1.0 : 0.0;
        if (j == (i - kBuses) / kLines) return 1.0;
        return j == (i - kBuses) % kLines ? std::pow(10, random.uniform(-5, -1)) : 0;
      }));
  const auto [least, most] = std::ranges::minmax(equilibrate_all(matrix).row_scale);
  BOOST_TEST(most / least < 1e4);
}

BOOST_AUTO_TEST_SUITE_END()
