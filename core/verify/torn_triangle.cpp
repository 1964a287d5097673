#include "core/verify/torn_triangle.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <ranges>

#include "core/matrix/rearranging.hpp"
#include "core/verify/peeling.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/vector/balls.hpp"

namespace denselp {
namespace {

// Of its column's largest entry. Smaller ones would make the bounds grow.
constexpr double kLeastShareOfAPivot = 0.05;
constexpr double kLeastScaledPivot = 0x1p-500;
// Each term counts as this much more, which is far above what underflow can take from it.
constexpr double kLeastTerm = 0x1p-1000;

// Calls visit(row, magnitude) with the rows scaled.
template <class Visit>
void for_scaled(const Matrix& core, const std::vector<double>& scales, Index j,
                const Visit& visit) {
  core.storage().column(j).for_nonzeros(
      [&](Index i, double entry) { visit(i, scales[i] * std::abs(entry)); });
}

// In the order of a forward substitution, each with its scaled magnitude.
std::vector<Singleton> triangle_pivots(const Matrix& core, const std::vector<double>& scales) {
  const Index order = core.rows();
  std::vector<Index> left(order);         // by row: how many of its columns are undecided,
  std::vector<Index> sum_of_left(order);  // and their numbers' sum, which names the last
  for (Index j = 0; j < order; ++j)
    for_scaled(core, scales, j, [&](Index i, double /*size*/) { ++left[i], sum_of_left[i] += j; });
  const std::vector<Index> lengths = left;
  std::priority_queue<std::pair<Index, Index>> singletons;  // the shortest row first
  std::vector<bool> is_decided(order);
  const auto decide = [&](Index j) {
    is_decided[j] = true;
    for_scaled(core, scales, j, [&](Index i, double /*size*/) {
      sum_of_left[i] -= j;
      if (--left[i] == 1) singletons.emplace(-lengths[i], i);
    });
    parallel::count_work(core.storage().stored(j));
  };

  std::vector<Index> longest = indices_below(order);
  std::ranges::stable_sort(longest, {}, [&](Index j) { return -core.storage().nonzeros(j); });
  std::vector<Singleton> pivots;
  for (const Index spike : longest) {
    if (!is_decided[spike]) decide(spike);
    while (!singletons.empty()) {
      const Index row = singletons.top().second;
      singletons.pop();
      if (left[row] != 1) continue;
      Singleton pivot{row, sum_of_left[row], 0};
      double largest = 0;
      for_scaled(core, scales, pivot.column, [&](Index i, double size) {
        largest = std::max(largest, size);
        if (i == row) pivot.entry = size;
      });
      if (pivot.entry < std::max(kLeastShareOfAPivot * largest, kLeastScaledPivot) ||
          std::isinf(largest))
        continue;
      pivots.push_back(pivot);
      decide(pivot.column);
    }
  }
  return pivots;
}

}  // namespace

TornTriangle TornTriangle::none(Index order) {
  return {indices_below(order), std::vector<double>(order)};
}

TornTriangle TornTriangle::of(const Matrix& core, const std::vector<double>& row_scales) {
  using parallel::rounded_up;
  const Index order = core.rows();
  const std::vector<Singleton> pivots = triangle_pivots(core, row_scales);
  TornTriangle torn{.reach = std::vector<double>(order)};
  std::vector<double> sums(order);
  std::vector<double> shares(order, 1);  // by row: the sum of its column of [B inverse(T), I]
  for (const auto [row, column, pivot] : pivots) {
    const double reach = torn.reach[column] =
        rounded_up(std::max(1.0, sums[row]) / pivot + kLeastTerm);
    for_scaled(core, row_scales, column,
               [&](Index i, double size) { sums[i] += (size + kLeastTerm) * reach; });
    shares[row] = 0;
  }
  torn.border_rows = indices_where(order, [&](Index i) { return shares[i] != 0; });
  for (const auto [row, column, pivot] : std::views::reverse(pivots)) {
    double sum = 0;  // the row's own share is still zero
    for_scaled(core, row_scales, column,
               [&](Index i, double size) { sum += (size + kLeastTerm) * shares[i] + kLeastTerm; });
    shares[row] = rounded_up(sum / pivot + kLeastTerm);
    torn.spread = std::max(torn.spread, shares[row]);
  }
  return torn;
}

}  // namespace denselp
