#include "parallel/storage/coarse_matrix.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "parallel/runtime/simd.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kLanes = 16;
constexpr std::size_t kGroup = 4;  // columns that a loop takes together
constexpr float kLargestDigit = 32'000;
constexpr float kBase = 65'536;

using Group = std::array<const std::int32_t*, kGroup>;

DENSELP_INLINE float first_entry(std::int32_t word) { return static_cast<float>(word); }
DENSELP_INLINE float second_entry(std::int32_t word) {
  return static_cast<float>(static_cast<std::int32_t>(static_cast<std::uint32_t>(word) << 16U));
}
DENSELP_INLINE std::int32_t nearest(float x) {
  return static_cast<std::int32_t>(x + std::copysign(0.5F, x));
}

// Returns the unit.
DENSELP_VECTORISED float pack(Index half, const float* entries, std::int32_t* words) {
  float largest = 1e-20F;
#pragma omp simd reduction(max : largest)
  for (Index i = 0; i < 2 * half; ++i)
    largest = std::abs(entries[i]) > largest ? std::abs(entries[i]) : largest;
  const float factor = kLargestDigit / largest;
#pragma omp simd
  for (Index i = 0; i < half; ++i) {
    const std::int32_t low = nearest(factor * entries[half + i]);
    words[i] = nearest(factor * entries[i] - static_cast<float>(low) / kBase) * 65'536 + low;
  }
  return 1 / (factor * kBase);
}

DENSELP_VECTORISED void dot_group(Index half, Group x, const float* y, float* out) {
  float a = 0;
  float b = 0;
  float c = 0;
  float d = 0;
#pragma omp simd reduction(+ : a, b, c, d)
  for (Index i = 0; i < half; ++i) {
    a = a + first_entry(x[0][i]) * y[i] + second_entry(x[0][i]) * y[half + i];
    b = b + first_entry(x[1][i]) * y[i] + second_entry(x[1][i]) * y[half + i];
    c = c + first_entry(x[2][i]) * y[i] + second_entry(x[2][i]) * y[half + i];
    d = d + first_entry(x[3][i]) * y[i] + second_entry(x[3][i]) * y[half + i];
  }
  const std::array sums{a, b, c, d};
  std::copy(sums.begin(), sums.end(), out);
}

DENSELP_VECTORISED void add_group(Index half, Group x, std::array<float, kGroup> w,
                                  float* __restrict sum) {
#pragma omp simd
  for (Index i = 0; i < half; ++i) {
    sum[i] = sum[i] + w[0] * first_entry(x[0][i]) + w[1] * first_entry(x[1][i]) +
             w[2] * first_entry(x[2][i]) + w[3] * first_entry(x[3][i]);
    sum[half + i] = sum[half + i] + w[0] * second_entry(x[0][i]) + w[1] * second_entry(x[1][i]) +
                    w[2] * second_entry(x[2][i]) + w[3] * second_entry(x[3][i]);
  }
}

}  // namespace

CoarseMatrix::CoarseMatrix(Index rows, Index columns)
    : words_(round_up(rows, 2 * kLanes) / 2, columns), units_(columns) {}

void CoarseMatrix::set_column(Index j, const float* entries) {
  units_[j] = pack(words_.rows(), entries, words_.column(j));
}

void CoarseMatrix::dots(std::span<const Index> chosen, const float* y, float* out) const {
  for (std::size_t first = 0; first < chosen.size(); first += kGroup) {
    Group group;
    for (std::size_t c = 0; c < kGroup; ++c)
      group[c] = words_.column(chosen[std::min(first + c, chosen.size() - 1)]);
    std::array<float, kGroup> sums;
    dot_group(words_.rows(), group, y, sums.data());
    for (std::size_t c = first; c < std::min(first + kGroup, chosen.size()); ++c)
      out[c] = units_[chosen[c]] * sums[c - first];
  }
}

void CoarseMatrix::add_columns(std::span<const Index> chosen, const float* weights,
                               float* sum) const {
  for (std::size_t c = 0; c < chosen.size();) {
    Group group;
    std::array<float, kGroup> factors{};
    Index count = 0;
    for (; c < chosen.size() && count < std::ssize(group); ++c) {
      if (weights[c] == 0) continue;
      group[count] = words_.column(chosen[c]);
      factors[count++] = units_[chosen[c]] * weights[c];
    }
    if (count == 0) return;
    std::fill(group.begin() + count, group.end(), group[0]);
    add_group(words_.rows(), group, factors, sum);
  }
}

}  // namespace denselp::parallel
