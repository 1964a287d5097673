#include "core/verify/inverse_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/matrix/block_products.hpp"
#include "core/verify/ball_products.hpp"
#include "core/verify/torn_triangle.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

using parallel::AmbientCheckpoint;
using parallel::DenseMatrix;
using parallel::Op;
using parallel::rounded_up;

constexpr double kLargestContraction = 0.9;
constexpr Index kMinOrderForAShortcut =
    100;  // below it the whole inverse is quick too, and sharper
constexpr double kCrudestBorderedBound = 1e7;
constexpr Index kGramStrip = 128;
// Far above all that underflow can lose under scales between the next two.
constexpr double kLostToUnderflow = 0x1p-200;
constexpr double kMinScale = 0x1p-300;
constexpr double kLargestScale = 0x1p300;

bool are_moderate_powers_of_two(const std::vector<double>& scales, Index order) {
  return std::ssize(scales) == order && std::ranges::all_of(scales, [](double scale) {
           int exponent = 0;
           return std::frexp(scale, &exponent) == 0.5 && scale >= kMinScale &&
                  scale <= kLargestScale;
         });
}

// Keeps a NaN, which `max` would drop.
void raise_to(double& largest, double size) {
  largest = size > largest || std::isnan(size) ? size : largest;
}

// Of K'K, by inverse iteration, which approaches it from above.
double guess_least_eigenvalue(const ApproximateFactor& factor, Index order) {
  std::vector<double> x(order);
  for (Index j = 0; j < order; ++j) x[j] = parallel::unit_noise(j) - 0.5;
  const auto divide = [&](const std::vector<double>& scales) {
    for (Index k = 0; k < order; ++k) x[k] /= scales[k];
  };
  double growth = 0;
  for (int step = 0; step < 3; ++step) {
    const double before = parallel::dot(order, x.data(), x.data());
    divide(factor.column_scales());
    factor.solve(Op::transposed, parallel::as_column(x.data(), order));
    divide(factor.row_scales());
    divide(factor.row_scales());
    factor.solve(Op::plain, parallel::as_column(x.data(), order));
    divide(factor.column_scales());
    growth = std::sqrt(parallel::dot(order, x.data(), x.data()) / before);
  }
  return 1 / growth;
}

double sum_of_squares(parallel::ConstMatrixView a, bool lower_only) {
  const int parts = parallel::parts_for(a.rows * a.columns / 2);
  const auto sum_of_part = [&](int part) {
    double sum = 0;
    for (Index j = part; j < a.columns; j += parts) {
      const double* const first = a.column(j) + (lower_only ? j : 0);
      sum += parallel::dot(a.rows - (lower_only ? j : 0), first, first);
    }
    return sum;
  };
  const double sum = parallel::reduce_parts(parts, sum_of_part, std::plus());
  return rounded_up(sum + kLostToUnderflow);
}

// Adds that multiple of A A' to the lower triangle, and spoils some of the upper. A lower
// triangular A must have its zeros.
void add_gram(double sign, parallel::ConstMatrixView a, bool is_lower, parallel::MatrixView sum) {
  // Tall tiles run nearest to the BLAS's rate, and short ones keep more threads busy.
  const Index height = std::max(
      kGramStrip, parallel::round_up(a.rows * a.rows / (8 * kGramStrip * parallel::threads()), 16));
  std::vector<std::array<Range, 2>> tiles;  // the deepest first
  for (Index left = (a.rows - 1) / kGramStrip * kGramStrip; left >= 0; left -= kGramStrip) {
    for (Index top = left; top < a.rows; top += height) {
      tiles.push_back({Range{top, std::min(a.rows, top + height)},
                       Range{left, std::min(a.rows, left + kGramStrip)}});
    }
  }
  const Index batch = a.rows <= 2000 ? std::ssize(tiles) : 4 * Index{parallel::threads()};
  for (Index first = 0; first < std::ssize(tiles); first += batch) {
    const auto parts = static_cast<int>(std::min(batch, std::ssize(tiles) - first));
    parallel::for_parts_as_threads_fall_free(parts, [&](int part) {
      const parallel::ThreadBudget budget(1);
      const auto [rows, columns] = tiles[first + part];
      const Range depth{0, is_lower ? columns.end : a.columns};
      parallel::gemm(sign, Op::plain, a.block(rows, depth), Op::transposed, a.block(columns, depth),
                     1, sum.block(rows, columns));
    });
    AmbientCheckpoint::poll();
  }
}

// K K' has the eigenvalues of K'K, and is what the columns' order in memory favours.
std::optional<InverseBound> by_singular_value(const Matrix& core, const ApproximateFactor& factor) {
  const Index order = core.rows();
  InverseBound bound{factor.row_scales(), factor.column_scales()};
  const double shift = guess_least_eigenvalue(factor, order) / 4;
  const double rounding = 0x1p-52 * static_cast<double>(2 * order + 2);
  DenseMatrix factored(order, order);  // holds K at first
  const auto for_columns = [&](const auto& visit) {
    parallel::for_ranges(order, order, [&](Range columns) {
      for (Index j = columns.begin; j < columns.end; ++j) visit(j);
    });
  };
  for_columns([&](Index j) {
    core.storage().column(j).for_nonzeros([&](Index i, double entry) {
      factored(i, j) = (bound.of_rows[i] * bound.of_columns[j]) * entry;
    });
  });
  const double squares = sum_of_squares(factored.view(), false);
  if (!(shift > 8 * rounding * squares && squares < 1e50)) return std::nullopt;

  DenseMatrix excess(order, order);
  for_columns([&](Index j) { excess(j, j) = -shift; });
  add_gram(1, factored.view(), false, excess.view());
  for_columns([&](Index j) { std::copy_n(excess.column(j), order, factored.column(j)); });
  if (parallel::factor_cholesky(factored.view(), 0, AmbientCheckpoint::poll) > 0)
    return std::nullopt;
  for_columns([&](Index j) { std::fill_n(factored.column(j), j, 0.0); });
  add_gram(-1, factored.view(), true, excess.view());

  // Each entry of the excess is one sum of the shift and two rows of products.
  const double terms =
      squares + sum_of_squares(factored.view(), true) + shift * static_cast<double>(order);
  const double error =
      rounded_up(std::sqrt(2 * sum_of_squares(excess.view(), true)) + rounding * terms);
  if (!(error <= shift / 2)) return std::nullopt;
  for (double& weight : bound.of_columns) weight = rounded_up(weight / std::sqrt(shift / 2));
  return bound;
}

// The border's columns of W are made and used a strip at a time.
std::optional<InverseBound> by_inverse(const Matrix& core, const ApproximateFactor& factor,
                                       const TornTriangle& torn) {
  const Index order = core.rows();
  InverseBound bound{factor.row_scales(), std::vector<double>(order)};
  auto& [scales, reach] = bound;
  std::vector<double> column_sizes(order, 0x1p-1000);  // of D C
  std::vector<Index> row_terms(order, 2);
  for (Index j = 0; j < order; ++j) {
    core.storage().column(j).for_nonzeros([&](Index i, double entry) {
      column_sizes[j] += bound.of_rows[i] * std::abs(entry);
      ++row_terms[i];
    });
  }
  const double rounding = 0x1p-52 * static_cast<double>(std::ranges::max(row_terms));

  const ScaledMatrix unscaled(core);
  const std::vector<Index> columns = indices_below(order);
  const Index width = std::clamp<Index>(130'000 / order, 128, 384);
  double contraction = 0;
  for (Index first = 0; first < std::ssize(torn.border_rows); first += width) {
    const Index count = std::min(width, std::ssize(torn.border_rows) - first);
    const auto rows = std::span(torn.border_rows).subspan(first);
    DenseMatrix strip(order, count);
    for (Index c = 0; c < count; ++c) strip(rows[c], c) = 1 / scales[rows[c]];
    factor.solve(Op::plain, strip.view());
    DenseMatrix by_rows(count, order);
    for (Index j = 0; j < order; ++j) {
      for (Index c = 0; c < count; ++c) raise_to(reach[j], std::abs(by_rows(c, j) = strip(j, c)));
    }
    DenseMatrix product(count, order);
    add_block_product(unscaled, columns, by_rows.view(), product.view());
    std::vector<double> sums(count, kLostToUnderflow);
    for (Index c = 0; c < count; ++c)
      sums[c] += std::abs(scales[rows[c]] * std::exchange(product(c, rows[c]), 0) - 1);
    for (Index i = 0; i < order; ++i) {
      const double weight = rounding * column_sizes[i] + 0x1p-1000;
      for (Index c = 0; c < count; ++c)
        sums[c] += scales[i] * std::abs(product(c, i)) + weight * std::abs(by_rows(c, i));
    }
    for (const double sum : sums) raise_to(contraction, rounded_up(sum * torn.spread));
    if (!(contraction <= kLargestContraction)) return std::nullopt;
    AmbientCheckpoint::poll();
  }
  for (Index j = 0; j < order; ++j)
    reach[j] = rounded_up((torn.reach[j] + reach[j] * torn.spread) / (1 - contraction));
  return bound;
}

// A crude bound would have the basis taken for ill-conditioned.
std::optional<InverseBound> by_border(const Matrix& core, const ApproximateFactor& factor) {
  const TornTriangle torn = TornTriangle::of(core, factor.row_scales());
  if (2 * std::ssize(torn.border_rows) > core.rows() || !(torn.spread < kCrudestBorderedBound))
    return std::nullopt;
  std::optional<InverseBound> bound = by_inverse(core, factor, torn);
  for (Index j = 0; bound && j < core.columns(); ++j) {
    if (!(bound->of_columns[j] < kCrudestBorderedBound * factor.column_scales()[j])) bound.reset();
  }
  return bound;
}

}  // namespace

std::optional<InverseBound> bound_inverse(const Matrix& core, const ApproximateFactor& factor) {
  const Index order = core.rows();
  if (!are_moderate_powers_of_two(factor.row_scales(), order)) return std::nullopt;
  if (order >= kMinOrderForAShortcut && are_moderate_powers_of_two(factor.column_scales(), order)) {
    const auto shortcut = 3 * core.nonzeros() > order * order ? by_singular_value : by_border;
    if (std::optional<InverseBound> bound = shortcut(core, factor)) return bound;
  }
  return by_inverse(core, factor, TornTriangle::none(order));
}

}  // namespace denselp
