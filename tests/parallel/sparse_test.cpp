// Compressed lines, panels and Markowitz's elimination, against dense arithmetic.
#include "parallel/sparse/markowitz.hpp"
#include "parallel/sparse/panel.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::parallel;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(sparse_test)

namespace {

CompressedLines columns_of(const DenseMatrix& a) {
  CompressedLines columns;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) {
      if (a(i, j) != 0) columns.add(i, a(i, j));
    }
    columns.end_line();
  }
  return columns;
}

// L U plus the core.
DenseMatrix product_of(const SparseElimination& found, Index rows, Index columns) {
  DenseMatrix sum(rows, columns);
  for (Index p = 0; p < std::ssize(found.pivots); ++p) {
    const auto add_row = [&](Index i, double multiplier) {
      sum(i, found.pivot_columns[p]) += multiplier * found.pivots[p];
      found.upper[p].for_nonzeros([&](Index j, double entry) { sum(i, j) += multiplier * entry; });
    };
    add_row(found.pivot_rows[p], 1);
    found.lower[p].for_nonzeros(add_row);
  }
  for (Index c = 0; const Index j : found.core_columns)
    found.core[c++].for_nonzeros([&](Index i, double entry) { sum(i, j) += entry; });
  return sum;
}

}  // namespace

BOOST_AUTO_TEST_CASE(runs_of_indices_add_up_like_any_others) {
  Index in_runs = 0;
  for (int seed = 0; seed < 200; ++seed) {
    RandomSource random(seed);
    std::vector<std::int32_t> at;
    for (std::int32_t i = 0; i < 200; ++i) {
      if (!random.chance(0.002 * seed)) at.push_back(i);
    }
    Vector values;
    for (std::size_t e = 0; e < at.size(); ++e) values.push_back(random.whole(-9, 9));
    const Entries line{values.data(), at.data(), std::ssize(at)};
    line.for_pieces([&](Entries piece, Index) { in_runs += piece.dense() ? piece.size : 0; });
    Vector sum(200);
    Vector expected(200);
    add_scaled(3, line, sum.data());
    for (std::size_t e = 0; e < at.size(); ++e) expected[at[e]] = 3 * values[e];
    BOOST_TEST(sum == expected);
    BOOST_TEST(3 * dot(line, sum.data()) ==
               std::inner_product(sum.begin(), sum.end(), sum.begin(), 0.0));
  }
  BOOST_TEST(in_runs > 5000);
}

BOOST_AUTO_TEST_CASE(a_panel_eliminates_in_all_its_columns) {
  RandomSource random(1);
  for (const Index width : {Index{3}, Panel::kWidth}) {
    DenseMatrix a = random_matrix(random, 9, width);
    const DenseMatrix expected = filled(9, width, [&](Index i, Index j) {
      return i == 1 ? a(1, j) / 4 : a(i, j) - (i == 7 ? 2 * a(1, j) / 4 : 0);
    });
    const double two = 2;
    const std::int32_t seven = 7;
    Panel panel;
    panel.load(a.view());
    panel.divide_row(1, 4);
    panel.eliminate(1, {&two, &seven, 1});
    panel.store(a.view());
    BOOST_TEST(entries_of(a.view()) == entries_of(expected.view()));
  }
}

BOOST_AUTO_TEST_CASE(the_factors_and_the_core_multiply_back_in_any_shape_and_rank) {
  int with_core = 0;
  for (int seed = 0; seed < sweep(100); ++seed) {
    RandomSource random(seed);
    const Index rows = 1 + random.below(80);
    const Index columns = 1 + random.below(80);
    const double density = std::pow(random.uniform(0.1, 0.7), 2);
    DenseMatrix a = filled(rows, columns, [&](Index, Index) {
      return random.chance(density) ? random.whole(-3, 3) : 0;
    });
    if (seed % 3 == 0) std::copy_n(a.column(0), rows, a.column(columns - 1));
    const SparseElimination found =
        eliminate_while_sparse(columns_of(a), rows, {1e-11, seed % 2 == 0}, [] {});
    with_core += found.core_columns.empty() ? 0 : 1;
    BOOST_TEST(
        distance(entries_of(product_of(found, rows, columns).view()), entries_of(a.view())) < 1e-9,
        "seed " << seed);
  }
  BOOST_TEST((with_core > sweep(10) && with_core < sweep(90)));
}

BOOST_AUTO_TEST_CASE(an_arrow_takes_no_fill) {
  constexpr Index kOrder = 100;
  const DenseMatrix arrow = filled(kOrder, kOrder, [](Index i, Index j) {
    return i == j ? 3.0 : i == 0 || j == 0 ? 1.0 : 0.0;
  });
  const SparseElimination found =
      eliminate_while_sparse(columns_of(arrow), kOrder, {1e-11, false}, [] {});
  BOOST_TEST(std::ssize(found.pivots) == kOrder);
  BOOST_TEST(found.lower.nonzeros() + found.upper.nonzeros() == 2 * (kOrder - 1));
}

BOOST_AUTO_TEST_CASE(a_diagonal_inside_a_dense_border_leaves_only_the_border) {
  for (int seed = 0; seed < sweep(4); ++seed) {
    RandomSource random(seed);
    const Index border = 25 + random.below(10);
    const Index rows = 300;
    const Index columns = rows - seed % 3;
    // One column is dependent, and some pivots are linked or too small.
    DenseMatrix a = filled(rows, columns, [&](Index i, Index j) {
      if (std::min(i, j) < border) return random.chance(0.9) ? random.uniform(-1, 1) : 0;
      return i == j ? (i % 50 == 0 ? 1e-3 : 2.0) : i == j + 1 && i % 20 == 0 ? 1.0 : 0.0;
    });
    std::copy_n(a.column(0), rows, a.column(1));
    const SparseElimination found =
        eliminate_while_sparse(columns_of(a), rows, {1e-11, true}, [] {});
    BOOST_TEST(std::ssize(found.core_columns) <= border + 20);
    BOOST_TEST(distance(entries_of(product_of(found, rows, columns).view()), entries_of(a.view())) <
               1e-9);
  }
}

BOOST_AUTO_TEST_CASE(full_triangular_blocks_are_left_to_the_dense_factor) {
  RandomSource random(1);
  const DenseMatrix blocks =
      filled(200, 200, [&](Index i, Index j) { return i / 2 >= j / 2 ? random.uniform(1, 2) : 0; });
  const SparseElimination found =
      eliminate_while_sparse(columns_of(blocks), 200, {1e-11, false}, [] {});
  BOOST_TEST((found.pivots.empty() && found.core_columns.size() == 200));
}

BOOST_AUTO_TEST_SUITE_END()
