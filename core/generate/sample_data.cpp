#include "core/generate/sample_data.hpp"

#include <algorithm>
#include <numeric>

namespace denselp {

using parallel::DenseMatrix;

std::vector<double> product(const DenseMatrix& a, const std::vector<double>& x) {
  std::vector<double> y(a.rows());
  for (Index j = 0; j < a.columns(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) y[i] += a(i, j) * x[j];
  }
  return y;
}

std::vector<double> whole_numbers(RandomSource& random, Index count, Interval range) {
  std::vector<double> numbers(count);
  for (double& number : numbers) number = random.whole(range.lower, range.upper);
  return numbers;
}

Regression regression(Index samples, Index features, std::uint64_t seed) {
  RandomSource random(seed);
  check_shape(samples, features);
  std::vector<double> common(samples);
  for (double& factor : common) factor = random.gaussian() / 2;
  Regression data{filled(samples, features, [&](Index i, Index j) {
    return j == 0 ? 1 : rounded(random.gaussian() + common[i], 1e5);
  })};
  data.response = product(data.features, whole_numbers(random, features, {-3, 3}));
  for (double& y : data.response) y = rounded(y + random.student(3));
  return data;
}

Regression sparse_signal(Index measurements, Index length, std::uint64_t seed) {
  RandomSource random(seed);
  Regression data{
      filled(measurements, length, [&](Index, Index) { return rounded(random.gaussian()); })};
  std::vector<double> signal(length);
  for (Index j = 0; j < std::min(length, measurements / 5); ++j)
    signal[j] = random.whole(1, 3) * (random.chance(0.5) ? 1 : -1);
  for (Index j = length - 1; j > 0; --j) std::swap(signal[j], signal[random.below(j + 1)]);
  data.response = product(data.features, signal);
  for (double& y : data.response) y = rounded(y);
  return data;
}

Market market(Index scenarios, Index assets, std::uint64_t seed) {
  constexpr Index kFactors = 5;
  RandomSource random(seed);
  const DenseMatrix factors =
      filled(kFactors, scenarios, [&](Index, Index) { return random.gaussian(); });
  const DenseMatrix loadings =
      filled(kFactors, assets, [&](Index, Index) { return random.uniform(-0.3, 0.6); });
  std::vector<double> means(assets);
  for (double& mean : means) mean = rounded(random.uniform(0, 0.2));
  return {means, filled(scenarios, assets, [&](Index i, Index j) {
            const double common = std::inner_product(
                factors.column(i), factors.column(i) + kFactors, loadings.column(j), 0.0);
            return rounded(means[j] + common + 2 * random.gaussian());
          })};
}

}  // namespace denselp
