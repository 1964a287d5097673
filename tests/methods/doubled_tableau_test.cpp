// The tableau in pairs of doubles, against the equations that it must keep.
#include "core/methods/refinement/doubled_tableau.hpp"

#include "core/methods/exact/basis_audit.hpp"
#include "core/model/properties.hpp"
#include "tests/support/testing.hpp"

using namespace denselp;
using namespace denselp::testing;

BOOST_AUTO_TEST_SUITE(doubled_tableau_test)

namespace {

constexpr Index kPoints = 30;
constexpr Index kTerms = 6;

// A trend in calendar years, with a residual column for each point. Every seventh row has a slack.
Model trend_with_residuals() {
  Model model(MatrixStorage::adopt(filled(kPoints, kTerms + kPoints, [](Index i, Index j) {
    if (j >= kTerms) return j - kTerms == i ? 2.0 : 0.0;
    return std::pow(1990 + static_cast<double>(i), static_cast<double>(j));
  })));
  std::ranges::fill(model.row_lower, 0);
  for (Index i = 0; i < kPoints; ++i) model.row_upper[i] = i % 7 == 0 ? kInfinity : 0;
  return model;
}

Basis interpolating_basis() {
  Basis basis{std::vector(kTerms + kPoints, BasisStatus::basic),
              std::vector(kPoints, BasisStatus::lower)};
  for (Index i = 0; i < kPoints; i += kPoints / kTerms)
    basis.columns[kTerms + i] = BasisStatus::lower;
  basis.columns[kTerms + 7] = BasisStatus::lower;
  basis.rows[7] = BasisStatus::basic;
  return basis;
}

}  // namespace

BOOST_AUTO_TEST_CASE(each_column_is_the_exact_one_rounded) {
  const Model model = trend_with_residuals();
  const Basis basis = interpolating_basis();
  const RoundedTableau tableau = doubled_tableau(model, basis).value();
  const Index columns = tableau.matrix.columns();
  BOOST_TEST((columns == kTerms + 5 && tableau.matrix.rows() == kPoints));
  for (Index c = 0; c < columns; ++c) {
    Model moved = model;
    set_bounds(moved, tableau.variables[c], {1.0, 1.0});
    const ExactSolution exact =
        audit_basis(exactly(moved), {.status = Status::optimal, .basis = basis}).solution;
    for (Index r = 0; r < kPoints; ++r) {
      const Index k = tableau.variables[columns + r];
      const double truth =
          to_double(k < model.columns() ? exact.values[k] : exact.activities[k - model.columns()]);
      BOOST_TEST(is_near(tableau.matrix(r, c), truth, 1e-13));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_singular_basis_has_none) {
  const Model model = model_of({0, 0}, {{1, 2}, {2, 4}}, {1, 2}, {1, 3});
  BOOST_TEST(!doubled_tableau(
      model, {std::vector(2, BasisStatus::basic), std::vector(2, BasisStatus::lower)}));
}

BOOST_AUTO_TEST_SUITE_END()
