#include "core/cases/case_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <stdexcept>

#include "core/model/case_vectors.hpp"
#include "core/verify/ball_products.hpp"
#include "parallel/dense/dense_matrix.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr Index kFeatures =
    32;  // that a case's numbers are hashed to, which keeps distances roughly

// Each number counts by its place between the least and the greatest of its kind.
void add_features(const std::vector<double>& numbers, std::uint64_t& key,
                  parallel::DenseMatrix& features) {
  const Index count = features.columns();
  const Index length = std::ssize(numbers) / count;
  std::vector<double> least(length, kInfinity);
  std::vector<double> factor(length, -kInfinity);
  for (Index number = 0; number < count; ++number) {
    for (Index k = 0; k < length; ++k) {
      const double x = numbers[number * length + k];
      least[k] = std::isfinite(x) ? std::min(least[k], x) : least[k];
      factor[k] = std::isfinite(x) ? std::max(factor[k], x) : factor[k];
    }
  }
  const Index first = static_cast<Index>(key);
  for (Index k = 0; k < length; ++k) {
    const double inverse_width = 1 / (factor[k] - least[k]);
    const double sign = parallel::unit_noise(key++) < 0.5 ? -1 : 1;
    factor[k] = std::isfinite(inverse_width) && inverse_width > 0 ? sign * inverse_width : 0;
  }
  for (Index number = 0; number < count; ++number) {
    for (Index k = 0; k < length; ++k) {
      const double x = numbers[number * length + k];
      if (factor[k] != 0 && std::isfinite(x))
        features((first + k) % kFeatures, number) += factor[k] * (x - least[k]);
    }
  }
}

void sort_by_halving(const parallel::DenseMatrix& features, std::span<Index> numbers,
                     std::vector<double>& keys) {
  if (numbers.size() <= 2) return;
  std::array<double, kFeatures> direction{};
  const auto project = [&](Index from, Index to) {
    for (Index f = 0; f < kFeatures; ++f) direction[f] = features(f, to) - features(f, from);
    for (const Index number : numbers)
      keys[number] = parallel::dot(kFeatures, direction.data(), features.column(number));
  };
  const auto before = [&](Index a, Index b) {
    return std::pair(keys[a], a) < std::pair(keys[b], b);
  };
  project(numbers.front(), numbers.back());
  const auto [low, high] = std::ranges::minmax(numbers, before);
  project(low, high);
  const std::size_t half = numbers.size() / 2;
  std::ranges::nth_element(numbers, numbers.begin() + static_cast<Index>(half), before);
  std::swap(numbers.front(), *std::ranges::min_element(numbers.first(half), before));
  std::swap(numbers.back(), *std::ranges::max_element(numbers.subspan(half), before));
  sort_by_halving(features, numbers.first(half), keys);
  sort_by_halving(features, numbers.subspan(half), keys);
}

}  // namespace

CaseTable::CaseTable(const Model& model, NarrowCases cases) : cases_(std::move(cases)) {
  for (const CaseVector& field : kCaseVectors) {
    const std::vector<double>& numbers = cases_.numbers(field);
    if (numbers.empty()) continue;
    const char* const kind = field.is_of_rows ? "row" : "column";
    const Index length = cases_.width(field, model);
    if (size_ < 0 && length > 0) size_ = std::ssize(numbers) / length;
    if (std::ssize(numbers) != size_ * length || length == 0) {
      throw std::invalid_argument(
          fmt::format("the cases have {} {}s of {}s, which is not {} for each of {} cases",
                      numbers.size(), field.noun, kind, length, std::max<Index>(size_, 1)));
    }
    const auto bad = std::ranges::find_if(
        numbers, [&](double x) { return !std::isfinite(x) && x != field.allowed_infinity; });
    if (bad == numbers.end()) continue;
    const Index k = cases_.place(field, (bad - numbers.begin()) % length);
    throw std::invalid_argument(
        fmt::format("case {}: {} {} has the {} {}", (bad - numbers.begin()) / length, kind,
                    field.is_of_rows ? model.row_name(k) : model.column_name(k), field.noun, *bad));
  }
  size_ = std::max<Index>(size_, 0);
}

bool CaseTable::varies(std::vector<double> Cases::* vector) const {
  return !cases_.numbers(*std::ranges::find(kCaseVectors, vector, &CaseVector::of_cases)).empty();
}

std::vector<Index> CaseTable::order_by_nearness() const {
  std::vector<Index> numbers = indices_below(size_);
  if (size_ <= 2) return numbers;
  parallel::DenseMatrix features(kFeatures, size_);
  std::uint64_t key = 0;
  for (const CaseVector& field : kCaseVectors) add_features(cases_.numbers(field), key, features);
  std::vector<double> keys(size_);
  sort_by_halving(features, numbers, keys);
  return numbers;
}

}  // namespace denselp
