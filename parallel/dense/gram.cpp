#include "parallel/dense/gram.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kLargestPrivateOrder = 900;
constexpr Index kBlockWidth = 256;
constexpr Index kSharedBlockWidth = 768;

template <class Real>
void add_block(const GramColumns& columns, Range chosen, std::span<const double> row_scale,
               Dense<Real>& block, Real beta, View<Real> sum) {
  for_ranges(chosen.size(), block.rows(), [&](Range range) {
    columns.read({chosen.begin + range.begin, chosen.begin + range.end},
                 [&](Index c, WeightedColumn column) {
                   scale_column(std::ssize(row_scale), column, row_scale.data(),
                                block.column(c - chosen.begin));
                 });
  });
  syrk(Real{1}, block.view().column_range({0, chosen.size()}), beta, sum);
}

}  // namespace

GramColumns GramColumns::of(std::span<const WeightedColumn> columns) {
  return {std::ssize(columns), [columns](Range range, const Take& take) {
            for (Index c = range.begin; c < range.end; ++c) take(c, columns[c]);
          }};
}

template <class Real>
void Gram<Real>::compute(const GramColumns& columns, const double* row_scale, MatrixView out,
                         bool add, const Checkpoint& checkpoint) {
  const Index order = out.rows;
  const Index count = columns.count;
  const bool shared = order > kLargestPrivateOrder;
  const int parts = shared ? 1 : parts_for(order * order * count / 32);
  const auto between_checkpoints = static_cast<Index>(
      kFlopsBetweenCheckpoints / static_cast<double>(order * order + 64 * order + 1));
  const Index width =
      std::min(count, shared ? std::clamp<Index>(2 * between_checkpoints, 128, kSharedBlockWidth)
                             : kBlockWidth);
  const bool in_place = parts == 1 && std::is_same_v<Real, double>;
  // The BLAS's edge kernels are slow, so rows of zeros fill the last tile.
  const Index padded = in_place ? order : round_up(order, 8);
  if (std::ssize(workspaces_) < parts) workspaces_.resize(parts);
  for_parts(parts, [&](int part) {  // each thread is the first to touch its own
    auto& [block, sum] = workspaces_[part];
    if (block.rows() != padded || block.columns() < width) block = Dense<Real>(padded, width);
    if (sum.rows() != padded && !in_place && count > 0) sum = Dense<Real>(padded, padded);
  });
  const auto sum_of = [&](int part) {
    if constexpr (std::is_same_v<Real, double>) {
      if (in_place) return out;
    }
    return workspaces_[part].sum.view();
  };

  const ThreadBudget budget(shared || parts > 1 ? threads() : 1);
  const Index batch = shared ? width : parts * std::max(width, between_checkpoints);
  std::vector<int> blocks_done(parts);
  for (Index first = 0; first < count; first += batch) {
    for_parts(parts, [&](int part) {
      const Range mine = share(std::min(batch, count - first), part, parts);
      for (Index c = mine.begin; c < mine.end; c += width) {
        add_block<Real>(columns, {first + c, first + std::min(c + width, mine.end)},
                        std::span(row_scale, order), workspaces_[part].block,
                        blocks_done[part]++ == 0 && !(in_place && add) ? 0 : 1, sum_of(part));
      }
    });
    checkpoint();
  }
  if (count > 0 ? in_place : add) return;
  const int adders = parts_for(order * order * parts / 2);
  for_parts(adders, [&](int adder) {
    for (Index j = adder; j < order; j += adders) {
      if (!add) std::fill(out.column(j) + j, out.column(j) + order, 0.0);
      for (int part = 0; part < parts; ++part) {
        if (blocks_done[part] == 0) continue;
        const Real* const sum = sum_of(part).column(j);
        for (Index i = j; i < order; ++i) out(i, j) += sum[i];
      }
    }
  });
}

template class Gram<float>;
template class Gram<double>;

}  // namespace denselp::parallel
