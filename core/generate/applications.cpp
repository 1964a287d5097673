#include "core/generate/applications.hpp"

#include <algorithm>
#include <numeric>

#include "core/generate/sample_data.hpp"

namespace denselp::applications {
namespace {

using parallel::DenseMatrix;

void set(std::vector<double>& entries, Range range, double value) {
  std::fill(entries.begin() + range.begin, entries.begin() + range.end, value);
}

// Rows x_j - t_j <= 0 and -x_j - t_j <= 0 below the block, with the cost one on each new column
// t_j.
Model with_absolute_values(const DenseMatrix& block) {
  const Index m = block.rows();
  const Index n = block.columns();
  std::vector<Triplet> extra;
  for (Index j = 0; j < n; ++j) {
    extra.insert(extra.end(),
                 {{m + j, j, 1}, {m + n + j, j, -1}, {m + j, n + j, -1}, {m + n + j, n + j, -1}});
  }
  Model model(block_and_entries(block, {m + 2 * n, 2 * n}, std::move(extra)));
  set(model.column_lower, {0, 2 * n}, -kInfinity);
  set(model.cost, {n, 2 * n}, 1);
  set(model.row_upper, {m, m + 2 * n}, 0);
  return model;
}

// Rows X b - t <= y and -X b - t <= -y, with a free b; `column_of` gives each sample's t.
template <class ColumnOf>
Model two_sided_fit(const Regression& data, Index bounds, const ColumnOf& column_of) {
  const Index m = data.features.rows();
  const Index n = data.features.columns();
  const auto side = [&](Index i) { return i < m ? 1.0 : -1.0; };
  std::vector<Triplet> extra;
  for (Index i = 0; i < 2 * m; ++i) extra.push_back({i, n + column_of(i % m), -1});
  const DenseMatrix block =
      filled(2 * m, n, [&](Index i, Index j) { return side(i) * data.features(i % m, j); });
  Model model(block_and_entries(block, {2 * m, n + bounds}, std::move(extra)));
  set(model.column_lower, {0, n}, -kInfinity);
  set(model.cost, {n, n + bounds}, 1);
  for (Index i = 0; i < 2 * m; ++i) model.row_upper[i] = side(i) * data.response[i % m];
  return model;
}

}  // namespace

Model least_deviations(Size size, std::uint64_t seed) {
  return two_sided_fit(regression(size.rows, size.columns, seed), size.rows,
                       [](Index i) { return i; });
}

Model chebyshev_fit(Size size, std::uint64_t seed) {
  return two_sided_fit(regression(size.rows, size.columns, seed), 1,
                       [](Index /*i*/) { return Index{0}; });
}

Model support_vectors(Size size, std::uint64_t seed) {
  const Index n = size.columns;
  const Regression data = regression(size.rows, n, seed);
  RandomSource random(seed + 1);
  std::vector<double> labels;
  for (const double score : data.response)
    labels.push_back(score + std::sqrt(n) * random.gaussian() > 0 ? 1 : -1);
  const DenseMatrix block = filled(size.rows, 2 * n, [&](Index i, Index j) {
    return (j < n ? 1 : -1) * labels[i] * data.features(i, j % n);
  });
  Model model(beside_identities(block, size.rows, {1}));
  std::ranges::fill(model.cost, 1);
  model.cost[0] = model.cost[n] = 0;  // the intercept
  std::ranges::fill(model.row_lower, 1);
  return model;
}

Model dantzig_selector(Size size, std::uint64_t seed) {
  const Index m = size.rows;
  const Index n = size.columns;
  Regression data = sparse_signal(m, n, seed);
  RandomSource random(seed + 1);
  for (double& y : data.response) y += random.gaussian();
  const auto correlation = [&](Index j, const double* with) {
    return rounded(parallel::dot(m, data.features.column(j), with), 1e8);
  };
  const DenseMatrix gram =
      filled(n, n, [&](Index i, Index j) { return correlation(i, data.features.column(j)); });
  Model model = with_absolute_values(
      filled(2 * n, n, [&](Index i, Index j) { return (i < n ? 1 : -1) * gram(i % n, j); }));
  const double allowed = rounded(std::sqrt(2 * static_cast<double>(m) * std::log(n + 1)));
  for (Index i = 0; i < 2 * n; ++i)
    model.row_upper[i] = allowed + (i < n ? 1 : -1) * correlation(i % n, data.response.data());
  return model;
}

Model sparse_recovery(Size size, std::uint64_t seed) {
  const Regression data = sparse_signal(size.rows, size.columns, seed);
  Model model = with_absolute_values(data.features);
  std::ranges::copy(data.response, model.row_lower.begin());
  std::ranges::copy(data.response, model.row_upper.begin());
  return model;
}

Model mean_absolute_deviation(Size size, std::uint64_t seed) {
  const Index m = size.rows;
  const Index n = size.columns;
  const Market data = market(m, n, seed);
  const DenseMatrix block = filled(2 * m + 2, n, [&](Index i, Index j) {
    if (i >= 2 * m) return i == 2 * m ? 1 : data.means[j];
    return (i % 2 == 0 ? 1 : -1) * rounded(data.returns(i / 2, j) - data.means[j]);
  });
  std::vector<Triplet> extra;
  for (Index i = 0; i < 2 * m; ++i) extra.push_back({i, n + i / 2, 1});
  Model model(block_and_entries(block, {2 * m + 2, n + m}, std::move(extra)));
  set(model.cost, {n, n + m}, 1 / static_cast<double>(m));
  set(model.row_lower, {0, 2 * m}, 0);
  model.row_lower[2 * m] = model.row_upper[2 * m] = 1;
  model.row_lower[2 * m + 1] = rounded(
      std::accumulate(data.means.begin(), data.means.end(), 0.0) / static_cast<double>(n) - 1e-4);
  return model;
}

// The greatest mean return whose 95% CVaR is at most a quarter more than that of equal weights.
Model tail_risk_budget(Size size, std::uint64_t seed) {
  const Index m = size.rows;
  const Index n = size.columns;
  const Market data = market(m, n, seed);
  const DenseMatrix block = filled(m + 2, n + 1, [&](Index i, Index j) -> double {
    if (j == n) return i == m ? 0 : 1;
    return i < m ? data.returns(i, j) : i == m ? 1 : 0;
  });
  const Index tail = (m + 19) / 20;
  std::vector<Triplet> extra;
  for (Index i = 0; i < m; ++i)
    extra.insert(extra.end(),
                 {{i, n + 1 + i, 1}, {m + 1, n + 1 + i, 1 / static_cast<double>(tail)}});
  Model model(block_and_entries(block, {m + 2, n + 1 + m}, std::move(extra)));
  model.sense = Sense::maximize;
  std::ranges::copy(data.means, model.cost.begin());
  model.column_lower[n] = -kInfinity;
  set(model.row_lower, {0, m}, 0);
  model.row_lower[m] = model.row_upper[m] = 1;
  std::vector<double> equal = product(data.returns, std::vector(n, 1 / static_cast<double>(n)));
  std::ranges::sort(equal);
  const double risk =
      -std::accumulate(equal.begin(), equal.begin() + tail, 0.0) / static_cast<double>(tail);
  model.row_upper[m + 1] = rounded(risk + std::abs(risk) / 4 + 1e-3);
  return model;
}

namespace {

// Rows v_k - t <= 0 and -v_k - t <= 0 below the block, for the free columns `bounded` and a last
// column t that is minimised. The block's rows equal `sides`.
Model with_least_maximum(const DenseMatrix& block, const std::vector<double>& sides, Range bounded,
                         std::vector<Triplet> extra) {
  const Index m = block.rows();
  const Index t = bounded.end;
  for (Index k = 0; k < bounded.size(); ++k) {
    const Index row = m + 2 * k;
    extra.insert(extra.end(), {{row, bounded.begin + k, 1},
                               {row + 1, bounded.begin + k, -1},
                               {row, t, -1},
                               {row + 1, t, -1}});
  }
  Model model(block_and_entries(block, {m + 2 * bounded.size(), t + 1}, std::move(extra)));
  model.cost[t] = 1;
  std::ranges::fill(model.column_lower, -kInfinity);
  std::ranges::fill(model.row_upper, 0);
  std::ranges::copy(sides, model.row_lower.begin());
  std::ranges::copy(sides, model.row_upper.begin());
  return model;
}

}  // namespace

Model named_residuals(Size size, std::uint64_t seed) {
  const Regression data = regression(size.rows, size.columns, seed);
  std::vector<Triplet> residuals;
  for (Index i = 0; i < size.rows; ++i) residuals.push_back({i, size.columns + i, 1});
  return with_least_maximum(data.features, data.response, {size.columns, size.columns + size.rows},
                            std::move(residuals));
}

Model least_peak(Size size, std::uint64_t seed) {
  const Regression data = sparse_signal(size.rows, size.columns, seed);
  return with_least_maximum(data.features, data.response, {0, size.columns}, {});
}

// The least share of its inputs with which a mixture of all units matches the first one's outputs.
Model envelopment(Size size, std::uint64_t seed) {
  RandomSource random(seed);
  const Index inputs = (size.rows + 1) / 2;
  const Index units = size.columns;
  const DenseMatrix data = filled(size.rows, units, [&](Index i, Index j) {
    const double waste = j == 0 && i < inputs ? 2 : 1;
    return rounded(waste * std::exp(2 + random.gaussian() / 4));
  });
  std::vector<Triplet> extra;
  for (Index i = 0; i < inputs; ++i) extra.push_back({i, units, -data(i, 0)});
  Model model(block_and_entries(data, {size.rows, units + 1}, std::move(extra)));
  model.cost[units] = 1;
  set(model.row_upper, {0, inputs}, 0);
  for (Index i = inputs; i < size.rows; ++i) model.row_lower[i] = data(i, 0);
  return model;
}

Model markov_decisions(Size size, std::uint64_t seed) {
  constexpr double kDiscount = 0.95;
  RandomSource random(seed);
  const Index states = size.columns;
  const DenseMatrix odds = filled(states, std::max(size.rows, states), [&](Index, Index) {
    return std::pow(random.uniform(0.1, 1), 4);
  });
  std::vector<double> totals;
  for (Index i = 0; i < odds.columns(); ++i)
    totals.push_back(std::accumulate(odds.column(i), odds.column(i) + states, 0.0));
  Model model(MatrixStorage::adopt(filled(odds.columns(), states, [&](Index i, Index j) {
    return (i % states == j ? 1 : 0) - rounded(kDiscount * odds(j, i) / totals[i], 1e9);
  })));
  std::ranges::fill(model.cost, 1);
  std::ranges::fill(model.column_lower, -kInfinity);
  for (double& reward : model.row_lower) reward = rounded(random.gaussian());
  return model;
}

}  // namespace denselp::applications
