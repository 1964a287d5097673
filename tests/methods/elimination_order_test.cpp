// The sparse factor and its order, against plain elimination, and stops in the barrier's set-up.
#include "core/methods/barrier/elimination_order.hpp"

#include <map>
#include <set>

#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "core/methods/barrier/barrier.hpp"
#include "core/methods/barrier/sparse_ldl.hpp"
#include "core/transform/formulation.hpp"
#include "tests/support/polls.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(elimination_order_test)

namespace {

Matrix scattered(Index rows, Index columns, int in_a_column, int seed) {
  RandomSource random(seed);
  std::vector<Triplet> entries;
  for (Index j = 0; j < columns; ++j) {
    for (int e = 0; e < in_a_column; ++e) entries.push_back({random.below(rows), j, 1});
  }
  return Matrix::from_triplets(rows, columns, entries);
}

std::map<Index, std::set<Index>> neighbours_in(const Matrix& matrix) {
  std::map<Index, std::set<Index>> graph;
  for (Index i = 0; i < matrix.rows(); ++i) graph[i] = {};
  for (Index j = 0; j < matrix.columns(); ++j) {
    std::set<Index> rows;
    matrix.storage().column(j).for_nonzeros([&](Index i, double /*value*/) { rows.insert(i); });
    for (const Index i : rows) graph[i].insert(rows.begin(), rows.end());
  }
  return graph;
}

// Returns the row's neighbours, which become each other's.
std::set<Index> eliminate(std::map<Index, std::set<Index>>& graph, Index row) {
  std::set<Index> clique = graph.at(row);
  graph.erase(row);
  clique.erase(row);
  for (const Index other : clique) {
    graph[other].insert(clique.begin(), clique.end());
    graph[other].erase(row);
  }
  return clique;
}

parallel::CompressedLines columns_of(const Matrix& matrix) {
  return rows_as_lines(ScaledMatrix(transposed(matrix)), indices_below(matrix.columns()));
}

EliminationOrder with_core(const Matrix& matrix) {
  return EliminationOrder::with_dense_core(columns_of(matrix), matrix.rows());
}

EliminationOrder all_sparse(const Matrix& matrix) {
  return EliminationOrder::without_core(columns_of(matrix), matrix.rows(),
                                        matrix.rows() * matrix.rows())
      .value();
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_pattern_is_that_of_plain_elimination) {
  for (int seed = 0; seed < sweep(12); ++seed) {
    const Index rows = std::array{1, 63, 64, 65, 300, 1300}.at(seed % 6);
    const Matrix matrix = scattered(rows, rows * (1 + seed % 4) / 4, 2 + seed / 6 % 2, seed);
    const auto order = with_core(matrix);
    auto graph = neighbours_in(matrix);
    for (Index p = 0; p < order.sparse_nodes(); ++p) {
      std::set<Index> places;
      for (const Index other : eliminate(graph, order.node_at[p]))
        places.insert(order.place_of[other]);
      BOOST_TEST_REQUIRE(std::equal(places.begin(), places.end(),
                                    order.below.begin() + order.start[p],
                                    order.below.begin() + order.start[p + 1]));
    }
    if (order.core_nodes() == 0) continue;
    const Index degree =
        std::max<Index>(1, std::ssize(graph.at(order.node_at[order.sparse_nodes()])));
    BOOST_TEST(12 * degree * degree > order.core_nodes() * order.core_nodes());
  }
}

BOOST_AUTO_TEST_CASE(the_fill_is_near_that_of_exact_minimum_degree) {
  for (int seed = 0; seed < sweep(4); ++seed) {
    const Matrix matrix = scattered(300, 200, 3, seed);
    auto graph = neighbours_in(matrix);
    std::size_t entries = 0;
    const auto degree = [](const auto& node) { return node.second.size(); };
    while (!graph.empty())
      entries += eliminate(graph, std::ranges::min_element(graph, {}, degree)->first).size();
    BOOST_TEST(10 * all_sparse(matrix).below.size() <= 11 * entries);
  }
}

BOOST_AUTO_TEST_CASE(the_factor_solves_the_normal_equations_with_and_without_a_core) {
  for (int seed = 0; seed < sweep(6); ++seed) {
    const ScaledMatrix a(scattered(200, 260, 3, seed));
    RandomSource random(seed);
    Vector weights(a.columns() + a.rows());
    std::ranges::generate(weights, [&] { return random.uniform(0.1, 10); });
    Vector b(a.rows());
    std::ranges::generate(b, [&] { return random.gaussian(); });
    const bool has_core = seed % 2 == 0;
    const EliminationOrder order = has_core ? with_core(a.unscaled) : all_sparse(a.unscaled);
    SparseLdl ldl(columns_of(a.unscaled), order, [] {});
    BOOST_TEST((order.sparse_nodes() > 0 && (order.core_nodes() > 0) == has_core));
    ldl.factor(std::span(weights).last(a.rows()), std::span(weights).first(a.columns()));
    Vector y = b;
    ldl.solve(y);

    Vector x = transposed_times_with_magnitude(a.unscaled, y).value;
    for (Index j = 0; j < a.columns(); ++j) x[j] *= weights[j];
    Vector back = times_with_magnitude(a.unscaled, x).value;
    for (Index i = 0; i < a.rows(); ++i) back[i] += weights[a.columns() + i] * y[i];
    BOOST_TEST(distance(back, b) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(a_pivot_that_only_light_weights_support_keeps_its_digits) {
  const Matrix difference =
      Matrix::from_triplets(2, 1, std::vector<Triplet>{{0, 0, 0.3}, {1, 0, -0.3}});
  const EliminationOrder order = all_sparse(difference);
  SparseLdl ldl(columns_of(difference), order, [] {});
  ldl.factor(Vector{1e-10, 3e-10}, Vector{1e10});
  BOOST_TEST(is_near(ldl.inverse_pivot(order.node_at[1]), 1 / 4e-10));
}

BOOST_AUTO_TEST_CASE(the_orders_can_be_stopped) {
  const Matrix matrix = scattered(3000, 6000, 3, 1);
  BOOST_TEST(count_stoppable_polls([&] { with_core(matrix); }) > 10);

  constexpr Index kRows = 100'000;
  std::vector<Triplet> entries;
  for (Index i = 0; i < kRows; ++i) {
    entries.insert(entries.end(), {{i, 0, 1}, {i, 1, 1}, {i, 2, 1}});
    entries.insert(entries.end(), {{i, 3 + i, 1}, {(i + 1) % kRows, 3 + i, 1}});
  }
  const Matrix bordered = Matrix::from_triplets(kRows, 3 + kRows, entries);
  BOOST_TEST(count_stoppable_polls(
                 [&] { BOOST_TEST(EliminationPlanner(bordered).plan().kept_rows == 3); }) > 2);
}

BOOST_AUTO_TEST_CASE(a_barrier_that_is_stopped_in_its_set_up_has_a_point) {
  const Program program = formulate(Model(scattered(3000, 6000, 3, 1)));
  const Options options{.time_limit = 0};
  Monitor monitor(options);
  const InteriorAnswer answer = solve_by_barrier(
      program, EliminationPlanner(program.matrix.unscaled).plan(false), {}, monitor);
  BOOST_TEST(answer.status == Status::time_limit);
  for (const Vector& coordinates : answer.point.at)
    BOOST_TEST(std::ssize(coordinates) == program.variables());
}

BOOST_AUTO_TEST_SUITE_END()
