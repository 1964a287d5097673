// The barrier's matrix kernels, and the products of a Matrix, against plain loops.
#include <numeric>

#include "core/matrix/products.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/dense/gram.hpp"
#include "parallel/runtime/threads.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::parallel;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(symmetric_test)

namespace {

template <class Real>
DenseMatrix gram_of(const DenseMatrix& a, const Vector& weights, const Vector& scale) {
  std::vector<WeightedColumn> columns;
  for (Index j = 0; j < a.columns(); ++j)
    columns.push_back({{a.column(j), nullptr, a.rows()}, weights[j]});
  DenseMatrix gram(a.rows(), a.rows());
  const std::size_t half = columns.size() / 2;
  Gram<Real>().compute(GramColumns::of(std::span(columns).first(half)), scale.data(), gram.view(),
                       false, [] {});
  Gram<Real>().compute(GramColumns::of(std::span(columns).subspan(half)), scale.data(), gram.view(),
                       true, [] {});
  return gram;
}

}  // namespace

BOOST_AUTO_TEST_CASE(gram_matrices) {
  RandomSource random(1);
  for (const auto& [rows, columns] : {Size{1, 1}, {7, 0}, {37, 2001}, {933, 19}}) {
    const DenseMatrix a = random_matrix(random, rows, columns);
    const Vector weights = random_vector(random, columns), scale = random_vector(random, rows);
    const DenseMatrix single = gram_of<float>(a, weights, scale),
                      full = gram_of<double>(a, weights, scale);
    for (int sample = 0; sample < 300; ++sample) {
      const Index i = random.below(rows), k = random.below(i + 1);
      double sum = 0;
      for (Index j = 0; j < columns; ++j)
        sum += scale[i] * a(i, j) * weights[j] * weights[j] * a(k, j) * scale[k];
      BOOST_TEST((is_near(full(i, k), sum, 1e-12) && is_near(single(i, k), sum, 1e-4)));
    }
  }
}

BOOST_AUTO_TEST_CASE(cholesky_skips_dependent_rows) {
  RandomSource random(2);
  for (const Index n : {3, 61, 401}) {
    DenseMatrix a = random_matrix(random, n, 2 * n);
    for (Index j = 0; j < a.columns(); ++j) a(n - 1, j) = a(0, j) - a(1, j);
    const DenseMatrix gram = gram_of<double>(a, Vector(2 * n, 1), Vector(n, 1));
    const auto times = [&](const Vector& x) {
      Vector y(n);
      for (Index i = 0; i < n; ++i) {
        for (Index j = 0; j < n; ++j) y[i] += gram(std::max(i, j), std::min(i, j)) * x[j];
      }
      return y;
    };
    DenseMatrix factor = copy_of(gram.view());
    BOOST_TEST(factor_cholesky(factor.view(), 1e-12, [] {}) == 1);
    const Vector b = times(random_vector(random, n));
    Vector x = b;
    solve_cholesky(factor.view(), x.data());
    BOOST_TEST(distance(times(x), b) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(a_system_large_enough_for_strips_is_solved_alike_each_time) {
  const Index n = 1777;
  RandomSource random(4);
  const DenseMatrix a = random_matrix(random, n, 11);
  const Vector x = random_vector(random, n);
  Vector b = x;  // (I + A A') x
  for (Index j = 0; j < a.columns(); ++j) {
    const double along = std::inner_product(x.begin(), x.end(), a.column(j), 0.0);
    for (Index i = 0; i < n; ++i) b[i] += along * a(i, j);
  }
  const auto solved = [&](auto real) {
    DenseMatrix factor = gram_of<decltype(real)>(a, Vector(a.columns(), 1), Vector(n, 1));
    for (Index i = 0; i < n; ++i) factor(i, i) += 1;
    factor_cholesky(factor.view(), 1e-12, [] {});
    Vector solution = b;
    solve_cholesky(factor.view(), solution.data());
    return solution;
  };
  for (const int count : {1, 2, 3}) {
    const ThreadBudget budget(count);
    const Vector first = solved(0.0);
    BOOST_TEST(distance(first, x) < 1e-9);
    BOOST_TEST((solved(0.0) == first));
    BOOST_TEST(distance(solved(0.0F), x) < 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_long_update_of_a_factor_has_checkpoints_inside_it) {
  const ThreadBudget budget(1);
  const Index n = 6720;  // 35 panels
  DenseMatrix a(n, n);   // whose factor is all ones
  for (Index j = 0; j < n; ++j) std::fill_n(&a(j, j), n - j, static_cast<double>(j + 1));
  int checkpoints = 0;
  BOOST_TEST(factor_cholesky(a.view(), 1e-12, [&] { ++checkpoints; }) == 0);
  BOOST_TEST(checkpoints > 35);
  Index ones = 0;
  for (Index j = 0; j < n; ++j) ones += std::count(&a(j, j), a.column(j) + n, 1.0);
  BOOST_TEST(ones == n * (n + 1) / 2);
}

BOOST_AUTO_TEST_CASE(products_and_transposes_of_mixed_matrices) {
  RandomSource random(3);
  for (const auto& [m, n] : {Size{1, 1}, {13, 7}, {29, 9001}, {9001, 29}}) {
    const ThreadBudget budget(3);
    const DenseMatrix plain = filled(m, n, [&](Index, Index j) {
      return j % 5 < 4 || random.chance(0.1) ? random.uniform(-1, 1) : 0;
    });
    const Matrix a = MatrixStorage::adopt(copy_of(plain.view()));
    const Vector x = random_vector(random, n);
    Vector expected(m);
    for (Index j = 0; j < n; ++j) {
      for (Index i = 0; i < m; ++i) expected[i] += plain(i, j) * x[j];
    }
    BOOST_TEST(distance(times_with_magnitude(a, x).value, expected) < 1e-10);
    BOOST_TEST(distance(transposed_times_with_magnitude(transposed(a), x).value, expected) < 1e-10);
    std::vector<Index> all(m);
    std::iota(all.begin(), all.end(), 0);
    for (const Precision precision : {Precision::working, Precision::doubled}) {
      Vector y(m), z(m);
      add_product(a, x, y, precision);
      subtract_from_transposed_product(transposed(a), all, x, z, precision);
      BOOST_TEST(std::max(distance(y, expected), distance(z, expected)) < 1e-10);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
