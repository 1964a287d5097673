// Products and rearrangements of a matrix that mixes dense and compressed columns.
#include "core/matrix/products.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/matrix/scaled_matrix.hpp"
#include "core/verify/ball_products.hpp"
#include "parallel/runtime/threads.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(matrix_test)

namespace {

// Its first column is empty, and of the rest every other is full.
Matrix mixed_matrix(RandomSource& random, Index rows, Index columns, double sparse_fill) {
  return MatrixStorage::adopt(filled(rows, columns, [&](Index /*i*/, Index j) {
    return j > 0 && (j % 2 == 0 || random.chance(sparse_fill)) ? random.whole(1, 9) : 0.0;
  }));
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_transposed_product_is_the_same_for_few_multipliers_and_for_many) {
  RandomSource random(1);
  const Matrix a = mixed_matrix(random, 300, 20, 0.1);
  for (const double share : {0.0, 0.02, 0.5}) {
    Vector y(a.rows());
    for (double& entry : y) entry = random.chance(share) ? random.whole(-5, 5) : 0;
    Vector sums(a.columns());
    Vector magnitudes(a.columns());
    for (Index j = 0; j < a.columns(); ++j) {
      for (Index i = 0; i < a.rows(); ++i)
        sums[j] += a(i, j) * y[i], magnitudes[j] += std::abs(a(i, j) * y[i]);
    }
    const Product product = transposed_times_with_magnitude(a, y);
    BOOST_TEST((product.value == sums && product.magnitude == magnitudes));
    for (const Precision precision : {Precision(), Precision::doubled}) {
      Vector left = sums;
      subtract_from_transposed_product(a, indices_below(a.columns()), y, left, precision);
      BOOST_TEST(left == Vector(a.columns()));
    }
  }
}

BOOST_AUTO_TEST_CASE(threads_share_a_combination_of_many_sparse_columns) {
  RandomSource random(1);
  const ScaledMatrix a(mixed_matrix(random, 300, 4000, 0.2));
  const Vector weights = random_vector(random, a.columns());
  const Vector expected = times_with_magnitude(a.unscaled, weights).value;
  for (const int threads : {1, 5}) {
    const parallel::ThreadBudget budget(threads);
    Vector sum(a.rows());
    a.add_combination(indices_below(a.columns()), weights, sum);
    BOOST_TEST(distance(sum, expected) < 1e-10);
  }
}

BOOST_AUTO_TEST_CASE(transposing_keeps_every_entry) {
  RandomSource random(2);
  const Matrix a = mixed_matrix(random, 900, 41, 0.05);
  const Matrix b = transposed(a);
  Index differing = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) differing += a(i, j) != b(j, i) ? 1 : 0;
  }
  BOOST_TEST((differing == 0 && b.nonzeros() == a.nonzeros()));
}

BOOST_AUTO_TEST_CASE(borrowed_entries_are_checked_each_time) {
  parallel::DenseMatrix entries = filled(3, 3, [](Index /*i*/, Index /*j*/) { return 1.0; });
  const Model model(MatrixStorage::borrow(entries.view()));
  BOOST_CHECK_NO_THROW(validate(model));
  entries(1, 2) = kInfinity;
  BOOST_CHECK_THROW(validate(model), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
