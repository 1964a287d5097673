#include "core/generate/blocks.hpp"
#include "core/number/random_source.hpp"
#include "parallel/modular/sparse_modular_lu.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(modular_test)

BOOST_AUTO_TEST_CASE(an_lu_solves_both_ways_at_any_density_and_knows_a_singular_matrix) {
  const parallel::Prime prime = parallel::Prime::largest();
  for (int seed = 0; seed < sweep(24); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomSource random(seed);
    const Index order = 2 + random.below(300);
    const double density = std::array{0.002, 0.01, 0.03, 1.0}.at(seed % 4);
    const bool is_singular = seed % 3 == 0;
    const auto drawn = [&] {
      RandomSource entries(seed);
      parallel::DenseMatrix a = filled(order, order, [&](Index i, Index j) {
        return (i + 1) % order == j || entries.chance(density) ? entries.whole(1, 4e6) : 0;
      });
      if (is_singular) std::copy_n(a.column(0), order, a.column(1));
      return a;
    };
    const parallel::DenseMatrix a = drawn();
    const auto lu = parallel::SparseModularLu::of(prime, drawn(), [] {});
    BOOST_TEST_REQUIRE(lu.has_value() != is_singular);
    if (is_singular) continue;
    if (seed % 4 == 0 && order > 100) BOOST_TEST(lu->entries() < 10 * order);
    for (const parallel::Op op : {parallel::Op::plain, parallel::Op::transposed}) {
      Vector b(order);
      for (double& side : b) side = random.whole(-99, 99);
      Vector x = b;
      lu->solve(op, x);
      for (Index i = 0; i < order; ++i) {
        auto left = static_cast<std::int64_t>(b[i]);
        for (Index j = 0; j < order; ++j)
          left -= static_cast<std::int64_t>((op == parallel::Op::plain ? a(i, j) : a(j, i)) * x[j]);
        BOOST_TEST_REQUIRE(prime.residue(left) == 0);
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
