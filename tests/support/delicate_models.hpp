// Seeded programs on which a tolerance misleads, at any size.
#pragma once

#include <array>
#include <cmath>
#include <string_view>

#include "core/generate/blocks.hpp"
#include "core/matrix/matrix_storage.hpp"
#include "core/number/random_source.hpp"
#include "denselp/model.hpp"

namespace denselp::testing {

// A uniform fit by those functions of each point. The last column is the error.
template <class Function>
Model uniform_fit(const std::vector<double>& targets, Index terms, const Function& function) {
  const Index points = std::ssize(targets);
  Model model(MatrixStorage::adopt(filled(2 * points, terms + 1, [&](Index i, Index j) {
    return j == terms ? -1 : (i < points ? 1 : -1) * function(i % points, j);
  })));
  for (Index i = 0; i < 2 * points; ++i)
    model.row_upper[i] = (i < points ? 1 : -1) * targets[i % points];
  std::fill_n(model.column_lower.begin(), terms, -kInfinity);
  model.cost[terms] = 1;
  return model;
}

inline std::vector<double> noisy_targets(RandomSource& random, Index points) {
  std::vector<double> targets(points);
  for (Index i = 0; i < points; ++i)
    targets[i] = std::sin(5 * static_cast<double>(i) / static_cast<double>(points)) +
                 0.05 * random.gaussian();
  return targets;
}

inline Model trend_in_years(RandomSource& random, Index size) {
  const Index terms = 3 + random.below(4);
  return uniform_fit(noisy_targets(random, size + 8), terms, [](Index i, Index j) {
    return std::pow(1900 + static_cast<double>(i), static_cast<double>(j));
  });
}

inline Model wide_kernels(RandomSource& random, Index size) {
  const Index points = size + 24;
  const Index terms = 8 + random.below(14);
  return uniform_fit(noisy_targets(random, points), terms, [&](Index i, Index j) {
    return std::exp(-4 * std::pow(static_cast<double>(i) / static_cast<double>(points) -
                                      static_cast<double>(j) / static_cast<double>(terms),
                                  2));
  });
}

inline Model far_bounds(RandomSource& random, Index size) {
  Model model = uniform_fit(
      noisy_targets(random, 2 * size), size, [&, seed = random.below(1000)](Index i, Index j) {
        return std::sin(static_cast<double>((i + 1) * (j + 1) * (i + j + seed + 1)));
      });
  const double far = random.chance(0.5) ? 1e9 : 1e15;
  std::fill_n(model.column_lower.begin(), size, -far);
  std::ranges::fill(model.column_upper, far);
  return model;
}

// The chance of reaching the last state, where each on the way falls back to the second as often
// as not. The first leads there with a chance of three quarters, which is the answer.
inline Model slow_chain(RandomSource& random, Index size) {
  const Index states = size + 3 + random.below(60);
  Model model(MatrixStorage::adopt(filled(states, states, [&](Index i, Index j) {
    const double own = i == j ? 1 : 0;
    if (i == 0) return j == 1 ? -0.75 : own;
    return i + 1 < states && (j == i + 1 || j == 1) ? own - 0.5 : own;
  })));
  std::ranges::fill(model.row_lower, 0);
  model.row_lower.back() = model.cost[0] = 1;
  return model;
}

// Whole numbers near 1e9, with the supply short by one or just enough.
inline Model one_short(RandomSource& random, Index size) {
  const Index side = 2 + static_cast<Index>(std::sqrt(static_cast<double>(size)));
  Model model(MatrixStorage::adopt(filled(2 * side, side * side, [&](Index i, Index j) {
    return (i < side ? j / side == i : j % side == i - side) ? 1.0 : 0.0;
  })));
  for (double& cost : model.cost) cost = random.whole(1, 99);
  for (Index i = 0; i < side; ++i)
    model.row_upper[i] = model.row_lower[side + (i + 1) % side] =
        random.whole(500'000'000, 1'500'000'000);
  model.row_upper[0] -= random.whole(0, 1);
  return model;
}

// Prices that state prices explain but for 1e-9 in one, and positions of up to 1e9.
inline Model arbitrage(RandomSource& random, Index size) {
  const Index assets = size + 2 + size / 3;
  Model model(MatrixStorage::adopt(
      filled(size + 1, assets, [&](Index, Index) { return random.uniform(); })));
  for (Index i = 0; i < model.rows(); ++i) {
    const double price = random.uniform() / static_cast<double>(model.rows());
    for (Index j = 0; j < assets; ++j) model.cost[j] += price * model.matrix(i, j);
  }
  model.cost[0] += 1e-9;
  std::ranges::fill(model.row_lower, 0);
  std::ranges::fill(model.column_lower, -1e9);
  std::ranges::fill(model.column_upper, 1e9);
  return model;
}

struct DelicateKind {
  std::string_view name;
  Model (*make)(RandomSource&, Index size);
};

inline constexpr std::array<DelicateKind, 6> kDelicateKinds{{{"trend in years", trend_in_years},
                                                             {"wide kernels", wide_kernels},
                                                             {"far bounds", far_bounds},
                                                             {"slow chain", slow_chain},
                                                             {"one short", one_short},
                                                             {"arbitrage", arbitrage}}};

// The seed's remainder picks the kind.
inline Model delicate_model(std::uint64_t seed, Index size) {
  RandomSource random(seed);
  return kDelicateKinds.at(seed % kDelicateKinds.size()).make(random, size);
}

}  // namespace denselp::testing
