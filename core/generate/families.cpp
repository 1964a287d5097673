#include "core/generate/families.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>
#include <stdexcept>

#include "core/generate/applications.hpp"
#include "core/generate/sample_data.hpp"

namespace denselp {
namespace {

using parallel::DenseMatrix;

Model random_family(Size size, std::uint64_t seed) { return random_model({.size = size}, seed); }

Model equality(Size size, std::uint64_t seed) {
  RandomSource random(seed);
  DenseMatrix a =
      filled(size.rows, size.columns, [&](Index, Index) { return random.whole(-100, 100); });
  const std::vector<double> b = product(a, whole_numbers(random, size.columns, {0, 9}));
  const std::vector<double> y = whole_numbers(random, size.rows, {-5, 5});
  std::vector<double> cost = whole_numbers(random, size.columns, {1, 999});
  for (Index j = 0; j < size.columns; ++j)
    cost[j] += std::inner_product(y.begin(), y.end(), a.column(j), 0.0);
  Model model(MatrixStorage::adopt(std::move(a)));
  model.cost = std::move(cost);
  model.row_lower = model.row_upper = b;
  return model;
}

Model game(Size size, std::uint64_t seed) {
  RandomSource random(seed);
  const Index m = size.rows;
  const Index n = size.columns;
  Model model(MatrixStorage::adopt(filled(m + 1, n + 1, [&](Index i, Index j) -> double {
    if (i == m) return j < n ? 1 : 0;
    return j < n ? rounded(random.gaussian()) : -1;
  })));
  model.cost[n] = 1;
  model.column_lower[n] = -kInfinity;
  std::ranges::fill(model.row_upper, 0);
  model.row_lower[m] = model.row_upper[m] = 1;
  return model;
}

Model pursuit(Size size, std::uint64_t seed) {
  const Index n = size.columns;
  const Regression data = sparse_signal(size.rows, n, seed);
  Model model(MatrixStorage::adopt(filled(size.rows, 2 * n, [&](Index i, Index j) {
    return (j < n ? 1 : -1) * data.features(i, j % n);
  })));
  std::ranges::fill(model.cost, 1);
  model.row_lower = model.row_upper = data.response;
  return model;
}

Model quantile(Size size, std::uint64_t seed) {
  const auto [samples, features] = size;
  const Regression data = regression(samples, features, seed);
  Model model(beside_identities(data.features, samples, {1, -1}));
  std::fill_n(model.column_lower.begin(), features, -kInfinity);
  std::fill_n(model.cost.begin() + features, samples, 0.75);
  std::fill_n(model.cost.begin() + features + samples, samples, 0.25);
  model.row_lower = model.row_upper = data.response;
  return model;
}

Model boxed(Size size, std::uint64_t seed) {
  const Regression data = regression(size.columns, size.rows, seed);
  Model model(MatrixStorage::adopt(
      filled(size.rows, size.columns, [&](Index i, Index j) { return data.features(j, i); })));
  std::ranges::transform(data.response, model.cost.begin(), std::negate());
  std::ranges::fill(model.row_lower, 0);
  std::ranges::fill(model.row_upper, 0);
  std::ranges::fill(model.column_lower, -1);
  std::ranges::fill(model.column_upper, 1);
  return model;
}

Model filter(Size size, std::uint64_t seed) {
  const Index taps = size.columns;
  const double edge = RandomSource(seed).uniform(0.25, 0.45) * std::numbers::pi;
  check_shape(size.rows, taps);
  std::vector<double> grid;
  for (Index i = 0; i < size.rows; ++i) {
    const double frequency = std::numbers::pi * static_cast<double>(i) /
                             std::max(1.0, static_cast<double>(size.rows - 1));
    if (frequency <= edge || frequency >= edge + 8 / static_cast<double>(taps))
      grid.push_back(frequency);
  }
  const Index points = std::ssize(grid);
  const auto side = [&](Index i) { return i < points ? 1.0 : -1.0; };
  Model model(MatrixStorage::adopt(filled(2 * points, taps + 1, [&](Index i, Index j) {
    return j == taps ? -1
                     : side(i) * rounded(std::cos(grid[i % points] * static_cast<double>(j)), 1e9);
  })));
  model.cost[taps] = 1;
  std::ranges::fill(model.column_lower, -kInfinity);
  for (Index i = 0; i < 2 * points; ++i)
    model.row_upper[i] = grid[i % points] <= edge ? side(i) : 0;
  return model;
}

Model cvar(Size size, std::uint64_t seed) {
  constexpr double kTail = 0.05;
  const Index scenarios = size.rows;
  const Index assets = size.columns;
  const Market data = market(scenarios, assets, seed);
  const DenseMatrix block = filled(scenarios + 2, assets + 1, [&](Index i, Index j) -> double {
    if (j == assets) return i < scenarios ? 1 : 0;
    if (i >= scenarios) return i == scenarios ? 1 : data.means[j];
    return data.returns(i, j);
  });
  Model model(beside_identities(block, scenarios, {1}));
  model.cost[assets] = 1;
  model.column_lower[assets] = -kInfinity;
  std::fill_n(model.cost.begin() + assets + 1, scenarios,
              1 / (kTail * static_cast<double>(scenarios)));
  std::ranges::fill(model.row_lower, 0);
  model.row_lower[scenarios] = model.row_upper[scenarios] = 1;
  model.row_lower[scenarios + 1] = 0.12;
  return model;
}

constexpr std::array<Family, 19> kFamilies{{
    {"random", "whole numbers, with <= and >= rows mixed", {1000, 1000}, random_family},
    {"equality", "Ax = b and x >= 0, feasible and bounded", {700, 1400}, equality},
    {"game", "a zero-sum game with a payoff matrix of that size", {900, 900}, game},
    {"pursuit",
     "basis pursuit as [A, -A]; rows measure a signal with a column an entry",
     {400, 1600},
     pursuit},
    {"quantile",
     "quantile regression; rows are samples and columns features",
     {10000, 100},
     quantile},
    {"boxed",
     "the dual of median regression; rows are features and columns samples",
     {200, 10000},
     boxed},
    {"filter",
     "a minimax low-pass filter; rows are frequencies and columns taps",
     {4000, 250},
     filter},
    {"cvar", "a portfolio of least CVaR; rows are scenarios and columns assets", {5000, 400}, cvar},
    {"lad",
     "least absolute deviations, two rows a sample; rows are samples and columns features",
     {6000, 150},
     applications::least_deviations},
    {"chebyshev",
     "minimax regression; rows are samples and columns features",
     {6000, 150},
     applications::chebyshev_fit},
    {"svm",
     "a 1-norm support vector machine; rows are samples and columns features",
     {4000, 200},
     applications::support_vectors},
    {"dantzig",
     "the Dantzig selector; rows are samples and columns features",
     {300, 900},
     applications::dantzig_selector},
    {"recovery",
     "basis pursuit with rows for |x| <= t; sized like pursuit",
     {400, 1600},
     applications::sparse_recovery},
    {"mad",
     "a portfolio of least mean absolute deviation; sized like cvar",
     {3000, 300},
     applications::mean_absolute_deviation},
    {"budget",
     "the best return under a limit on CVaR; sized like cvar",
     {4000, 300},
     applications::tail_risk_budget},
    {"residuals",
     "minimax regression with a column for each residual; sized like chebyshev",
     {3000, 150},
     applications::named_residuals},
    {"peak",
     "the least maximum of x with Ax = b; sized like pursuit",
     {250, 2500},
     applications::least_peak},
    {"dea",
     "data envelopment analysis; rows are measures and columns units",
     {100, 20000},
     applications::envelopment},
    {"mdp",
     "a discounted Markov decision process; rows are choices and columns states",
     {4000, 500},
     applications::markov_decisions},
}};

}  // namespace

std::span<const Family> families() { return kFamilies; }

Model random_model(const RandomShape& shape, std::uint64_t seed) {
  for (const Interval range :
       {shape.entries, shape.costs, shape.at_most_sides, shape.other_sides}) {
    if (!(range.lower <= range.upper) || range.lower != std::floor(range.lower) ||
        range.upper != std::floor(range.upper) || std::max(-range.lower, range.upper) > 1e15) {
      throw std::invalid_argument(
          "a range must be two whole numbers up to 1e15 in size, the lower one first");
    }
  }
  if (shape.row_senses.empty() || shape.row_senses.find_first_not_of("LGER") != std::string::npos) {
    throw std::invalid_argument("row senses are one or more of the letters L, G, E and R");
  }
  RandomSource random(seed);
  const auto draw = [&](Interval range) { return random.whole(range.lower, range.upper); };
  Model model(MatrixStorage::adopt(filled(shape.size.rows, shape.size.columns, [&](Index, Index) {
    return shape.density == 1 || random.chance(shape.density) ? draw(shape.entries) : 0;
  })));
  model.sense = shape.sense;
  model.cost = whole_numbers(random, model.columns(), shape.costs);
  for (Index i = 0; i < model.rows(); ++i) {
    const char sense = shape.row_senses[random.below(std::ssize(shape.row_senses))];
    if (sense != 'L') model.row_lower[i] = draw(shape.other_sides);
    if (sense != 'G')
      model.row_upper[i] = sense == 'E' ? model.row_lower[i] : draw(shape.at_most_sides);
    if (model.row_lower[i] > model.row_upper[i]) std::swap(model.row_lower[i], model.row_upper[i]);
  }
  return model;
}

Model klee_minty(Index dimension) {
  constexpr Index kLargest = 28;  // 5^29 is past 1e20, where a bound in a file is infinite
  if (dimension > kLargest)
    throw std::invalid_argument("a Klee-Minty cube has at most 28 dimensions");
  Model model(MatrixStorage::adopt(filled(dimension, dimension, [](Index i, Index j) {
    return i < j ? 0 : i == j ? 1 : std::exp2(i - j + 1);
  })));
  model.sense = Sense::maximize;
  for (Index i = 0; i < dimension; ++i) {
    model.cost[i] = std::exp2(dimension - 1 - i);
    model.row_upper[i] = std::pow(5, i + 1);
  }
  return model;
}

}  // namespace denselp
