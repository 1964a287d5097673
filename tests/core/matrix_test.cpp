// Products and rearrangements of a matrix that mixes dense and compressed columns.
#include "core/matrix/products.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/matrix/scaled_matrix.hpp"
#include "core/matrix/transposing.hpp"
#include "core/verify/ball_products.hpp"
#include "denselp/blocks.hpp"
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
  const Model model(matrix_of_blocks(
      {{ArrayView<double>{entries.column(0), 3, 3, 1, entries.view().stride}}}, Arrays::borrowed));
  BOOST_CHECK_NO_THROW(validate(model));
  entries(1, 2) = kInfinity;
  BOOST_CHECK_THROW(validate(model), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(blocks_give_the_matrix_that_they_spell) {
  RandomSource random(1);
  const Index m = 700;
  const Index n = 300;
  const auto entry = [&] { return static_cast<double>(random.whole(-2, 2)); };
  Vector left(m * n);
  std::ranges::generate(left, entry);
  std::vector<float> below(2 * n);
  std::ranges::generate(below, entry);
  std::vector<Triplet> ones;
  for (Index i = 0; i < m; ++i) ones.push_back({i, i, 1});
  for (const bool by_rows : {false, true}) {
    const auto view = by_rows ? ArrayView<double>::row_major : ArrayView<double>::column_major;
    const Matrix a = matrix_of_blocks({{view(m, n, left.data()), Matrix::from_triplets(m, m, ones)},
                                       {ArrayView<float>::row_major(2, n, below.data()), {}}});
    BOOST_TEST_REQUIRE((a.rows() == m + 2 && a.columns() == n + m));
    Index differing = 0;
    for (Index i = 0; i < a.rows(); ++i) {
      for (Index j = 0; j < a.columns(); ++j) {
        const double meant = j >= n   ? (i == j - n ? 1 : 0)
                             : i >= m ? below[(i - m) * n + j]
                                      : left[by_rows ? i * n + j : j * m + i];
        differing += a(i, j) != meant ? 1 : 0;
      }
    }
    BOOST_TEST(differing == 0);
  }
}

BOOST_AUTO_TEST_CASE(full_columns_of_a_block_are_borrowed_only_where_that_is_asked) {
  const Vector entries{1, 2, 3, 4, 0, 0, 5, 0};
  const auto block = ArrayView<double>::column_major(4, 2, entries.data());
  const Blocks blocks{{Matrix::from_column_major(4, 1, Vector(4, 7)), block}};
  const Matrix borrowing = matrix_of_blocks(blocks, Arrays::borrowed);
  BOOST_TEST(borrowing.storage().column(1).values == entries.data());
  BOOST_TEST(with_columns(borrowing, {1}).storage().column(0).values == entries.data());
  BOOST_TEST((borrowing(3, 0) == 7 && borrowing(2, 2) == 5 && borrowing.nonzeros() == 9));
  BOOST_TEST(matrix_of_blocks(blocks).storage().column(1).values != entries.data());
}

BOOST_AUTO_TEST_SUITE_END()
