// Models of independent parts, against the same models solved whole.
#include "core/matrix/rearranging.hpp"
#include "core/transform/independent_parts.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(parts_test)

namespace {

// Row i and column j belong to the parts i % count and j % count, and the last two to none.
Model interleaved(Index count, Index side, std::uint64_t seed) {
  RandomSource random(seed);
  const Index lines = count * side;
  Model model(MatrixStorage::adopt(filled(lines + 1, lines + 1, [&](Index i, Index j) {
    return i % count == j % count && std::max(i, j) < lines ? random.uniform(1, 9) : 0;
  })));
  model.sense = Sense::maximize;
  model.offset = 7;
  for (double& cost : model.cost) cost = random.uniform(1, 9);
  for (double& bound : model.row_upper) bound = random.uniform(50, 90);
  model.column_upper.back() = 1;
  return model;
}

Result check_against_whole(const Model& model, Options options = {}) {
  Notes notes;
  options.observer = &notes;
  Result result = solve(model, options);
  const Result whole = solve(model, {.method = Method::dual});
  BOOST_TEST(notes.text.find("independent parts") != std::string::npos);
  BOOST_TEST_REQUIRE(result.status == whole.status);
  BOOST_TEST((result.verification.grade >= Grade::nearby && verify(model, result).proved));
  if (result.status != Status::optimal) return result;
  BOOST_TEST(is_near(*result.objective, *whole.objective, 1e-13));
  BOOST_TEST(result.verification.optimum_lower <= whole.verification.optimum_upper);
  BOOST_TEST(result.verification.optimum_upper >= whole.verification.optimum_lower);
  BOOST_TEST(distance(result.duals, whole.duals) < 1e-12);
  BOOST_TEST(distance(result.activities, whole.activities) < 1e-10);
  return result;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_parts_add_up_to_the_whole_and_start_warm) {
  for (const auto& [count, side, parts] :
       {std::tuple(2, 70, 3), std::tuple(5, 50, 6), std::tuple(40, 15, 5)}) {
    const Model model = interleaved(count, side, count);
    BOOST_TEST(IndependentParts(model).size() == parts);  // the empty row is gathered too
    const Result result = check_against_whole(model);
    BOOST_TEST(check_against_whole(model, {.basis = result.basis}).iterations == 0);
    BOOST_TEST(solve(model, {.threads = 1}).values == result.values);
  }
}

BOOST_AUTO_TEST_CASE(one_part_without_an_optimum_decides_the_status) {
  Model model = interleaved(5, 50, 1);
  model.column_upper.back() = kInfinity;
  BOOST_TEST(check_against_whole(model).status == Status::unbounded);
  model.column_lower[3] = 1000;
  BOOST_TEST(check_against_whole(model).status == Status::infeasible);
}

// Beside the part's own bounds alone, -2^-30 would be a residue.
BOOST_AUTO_TEST_CASE(a_part_is_judged_among_the_numbers_of_the_whole) {
  const Model others = interleaved(5, 50, 1);
  const Index m = others.rows();
  const Index n = others.columns();
  Model model(MatrixStorage::adopt(filled(m + 1, n + 3, [&](Index i, Index j) {
    return i < m && j < n ? others.matrix(i, j) : i == m && j >= n ? 1 : 0;
  })));
  std::ranges::fill(model.row_upper, 100);
  std::fill_n(model.column_upper.end() - 3, 3, 1e8);
  model.row_upper.back() = -0x1p-30;
  BOOST_TEST(check_against_whole(model).status == Status::infeasible);
}

BOOST_AUTO_TEST_CASE(a_stop_leaves_a_point_and_a_basis_of_the_whole) {
  const Model model = interleaved(5, 50, 1);
  struct Impatient : Observer {
    bool interrupted() override { return ++asked > 20; }
    int asked = 0;
  } impatient;
  for (const Options& options :
       {Options{.time_limit = 0}, Options{.threads = 1, .observer = &impatient}}) {
    const Result result = solve(model, options);
    BOOST_TEST(result.status == (options.observer ? Status::interrupted : Status::time_limit));
    BOOST_TEST(count_basic(result.basis.value()) == model.rows());
    BOOST_TEST(std::ssize(result.values) == model.columns());
    check_against_whole(model, {.basis = result.basis});
  }
}

BOOST_AUTO_TEST_CASE(one_shared_column_keeps_the_model_whole) {
  Model model = interleaved(5, 50, 1);
  const Matrix ones = MatrixStorage::adopt(
      filled(model.rows(), 1, [](Index i, Index /*j*/) { return i < 5 ? 1.0 : 0.0; }));
  BOOST_TEST(IndependentParts(Model(side_by_side(std::array{model.matrix, ones}))).size() == 0);
}

BOOST_AUTO_TEST_SUITE_END()
