// The blocked and threaded matrix operations against plain loops.
#include "parallel/dense/lu.hpp"
#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/team.hpp"
#include "parallel/storage/deferred_matrix.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::parallel;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(matrices_test)

namespace {

void exchange_plainly(DenseMatrix& a, Index r, Index q) {
  const double pivot = a(r, q);
  a = filled(a.rows(), a.columns(), [&](Index i, Index j) {
    if (i == r) return (j == q ? 1 : -a(r, j)) / pivot;
    return j == q ? a(i, q) / pivot : a(i, j) - a(i, q) * a(r, j) / pivot;
  });
}

void exchange_in_parts(DeferredMatrix& a, Index r, Index q, int parts) {
  const auto on_both_axes = [&](const auto& visit) {
    for_parts(parts, [&](int part) {
      for (const Axis axis : {kRows, kColumns}) visit(axis, share(a.extent(axis), part, parts));
    });
  };
  on_both_axes([&](Axis axis, Range range) { a.load_line(axis, axis == kRows ? q : r, range); });
  const double pivot = a.pivot_line(kRows)[r];
  on_both_axes([&](Axis axis, Range range) { a.apply_exchange({r, q}, pivot, axis, range); });
  a.commit_exchange({r, q}, pivot);
  if (a.full()) a.flush();
}

void check_combination(const DeferredMatrix& deferred, const DenseMatrix& plain, Axis along,
                       RandomSource& random) {
  std::vector<WeightedLine> lines(1 + random.below(200));
  Vector expected(deferred.extent(along)), got(expected.size());
  for (WeightedLine& line : lines) {
    line = {random.below(deferred.extent(other(along))), random.uniform()};
    for (Index i = 0; i < std::ssize(expected); ++i) {
      expected[i] += line.weight * (along == kRows ? plain(i, line.index) : plain(line.index, i));
    }
  }
  deferred.combine(along, lines, {0, std::ssize(got)}, got.data());
  BOOST_TEST(distance(got, expected) < 1e-8);
}

}  // namespace

BOOST_AUTO_TEST_CASE(deferred_exchanges) {
  struct Case {
    Index rows, columns;
    double density;
    double size = 1;  // a large pivot's row is zeroed, and a small one's cancelled
  };
  RandomSource random(1);
  const ThreadBudget budget(6);  // so that a flush of the largest has tiles in both directions
  for (const Case& c : {Case{1, 1, 1},
                        {5, 37, 1},
                        {211, 19, 1},
                        {131, 157, 1},
                        {700, 500, 1},
                        {150, 170, 0.02},
                        {40, 50, 1, 100}}) {
    DenseMatrix plain = filled(c.rows, c.columns, [&](Index i, Index j) {
      return i == j || random.chance(c.density) ? c.size * random.uniform(0.5, 1) : 0;
    });
    DeferredMatrix deferred(copy_of(plain.view()), 13);
    for (int step = 0; step < 45; ++step) {
      const Index q = random.below(std::min(c.rows, c.columns));
      const Index r =
          std::max_element(plain.column(q), plain.column(q) + c.rows,
                           [](double a, double b) { return std::abs(a) < std::abs(b); }) -
          plain.column(q);
      exchange_plainly(plain, r, q);
      with_team(c.rows * c.columns * (step % 2) * 100,
                [&] { exchange_in_parts(deferred, r, q, 1 + step % 3); });
    }
    for (const Axis along : {kRows, kColumns}) check_combination(deferred, plain, along, random);
    deferred.flush();
    BOOST_TEST(distance(entries_of(deferred.flushed()), entries_of(plain.view())) < 1e-10);
  }
}

BOOST_AUTO_TEST_CASE(removing_a_line_moves_the_last_into_its_place) {
  DeferredMatrix a(filled(3, 3, [](Index i, Index j) { return static_cast<double>(10 * i + j); }),
                   4);
  a.remove(kRows, 0);
  a.remove(kColumns, 1);
  BOOST_TEST(entries_of(a.flushed()) == (Vector{20, 10, 22, 12}));
}

BOOST_AUTO_TEST_CASE(lu_solves_with_the_matrix_and_its_transpose) {
  RandomSource random(2);
  for (const Index n : {1, 5, 67, 203, 1900}) {
    const DenseMatrix a = random_matrix(random, n, n);
    int checkpoints = 0;
    const Lu lu(copy_of(a.view()), [&] { ++checkpoints; });
    BOOST_TEST((checkpoints > 0) == (n > 1000));
    for (const Op op : {Op::plain, Op::transposed}) {
      for (const Index width : {1, 7}) {
        const DenseMatrix x = random_matrix(random, n, width);
        DenseMatrix b(n, width);
        gemm(1, op, a.view(), Op::plain, x.view(), 0, b.view());
        lu.solve(op, b.view());
        BOOST_TEST(distance(entries_of(b.view()), entries_of(x.view())) < 1e-8);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_tall_lu_finds_the_rows_that_span_it) {
  RandomSource random(2);
  for (const Index n : {1, 40, 700}) {
    const DenseMatrix square = random_matrix(random, n, n);
    const Lu tall(
        filled(20 * n, n, [&](Index i, Index j) { return i % 20 == 7 ? square(i / 20, j) : 0; }),
        [] {});
    std::vector<Index> wanted = Lu(copy_of(square.view()), [] {}).pivot_rows();
    for (Index& row : wanted) row = 20 * row + 7;
    BOOST_TEST(tall.pivot_rows() == wanted);
  }
}

BOOST_AUTO_TEST_CASE(transposition) {
  RandomSource random(3);
  for (const Index m : {0, 1, 33, 517}) {
    const DenseMatrix a = random_matrix(random, m, 301);
    DenseMatrix t(301, m);
    transpose(a.view(), t.view());
    BOOST_TEST(entries_of(t.view()) ==
               entries_of(filled(301, m, [&](Index i, Index j) { return a(j, i); }).view()));
  }
}

BOOST_AUTO_TEST_SUITE_END()
