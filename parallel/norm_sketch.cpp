#include "parallel/norm_sketch.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/hash.hpp"
#include "parallel/simd.hpp"
#include "parallel/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kTile = kShareGrain;
constexpr Index kProbes = NormSketch::kProbes;

Index place(Index i, Index probe) { return (i / kTile * kProbes + probe) * kTile + i % kTile; }

DENSELP_VECTORISED void add_to_tiles(const double* factors, const float* source, Range range,
                                     float* __restrict tiles, float* __restrict squared_norms) {
  for (Index first = range.begin; first < range.end; first += kTile) {
    std::array<float, kTile> factor{};
    if (first + kTile <= range.end) {
#pragma omp simd
      for (Index i = 0; i < kTile; ++i) factor[i] = static_cast<float>(factors[first + i]);
    } else {
      for (Index i = first; i < range.end; ++i) factor[i - first] = static_cast<float>(factors[i]);
    }
    float* const tile = tiles + first * kProbes;
#pragma omp simd
    for (Index i = 0; i < kTile; ++i) {
      std::array<float, 2> sums{};  // two chains hide the latency of the additions
#pragma GCC unroll 64
      for (Index p = 0; p < kProbes; ++p) {
        const float entry = tile[p * kTile + i] + factor[i] * source[p];
        tile[p * kTile + i] = entry;
        sums[p % 2] += entry * entry;
      }
      squared_norms[first + i] = sums[0] + sums[1];
    }
  }
}

}  // namespace

NormSketch::Sketch NormSketch::signs(std::uint64_t key) {
  static_assert(kProbes <= 64);
  const float size = 1 / std::sqrt(static_cast<float>(kProbes));
  std::uint64_t bits = scramble(key);
  Sketch sketch;
  for (float& entry : sketch) {
    entry = (bits & 1U) != 0 ? size : -size;
    bits >>= 1U;
  }
  return sketch;
}

NormSketch::NormSketch(Index count)
    : tiles_(round_up(count, kTile), kProbes), squared_norms_(round_up(count, kTile)) {}

NormSketch::Sketch NormSketch::get(Index i) const {
  Sketch sketch;
  for (Index p = 0; p < kProbes; ++p) sketch[p] = tiles_[place(i, p)];
  return sketch;
}

void NormSketch::set(Index i, const Sketch& sketch) {
  squared_norms_[i] = 0;
  for (Index p = 0; p < kProbes; ++p) {
    tiles_[place(i, p)] = sketch[p];
    squared_norms_[i] += sketch[p] * sketch[p];
  }
}

void NormSketch::add_multiples(const double* factors, const Sketch& source, Range range) {
  add_to_tiles(factors, source.data(), range, tiles_.data(), squared_norms_.data());
}

}  // namespace denselp::parallel
