#include "core/barrier/near_twins.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "parallel/checkpoint.hpp"
#include "parallel/hash.hpp"
#include "parallel/threads.hpp"

namespace denselp {
namespace {

constexpr Index kSampledRows = 20;
// A pass over the matrix takes as long as syrk on this many more rows.
constexpr Index kRowsPerPass = 40;

// Adds the rows in which they differ to the list. False, with the list as it was, if it overflows.
bool match(Entries a, Entries b, double sign, std::size_t most, std::vector<Index>& differing) {
  const std::size_t before = differing.size();
  for (Index i = 0; i < a.size; ++i) {
    if (a.values[i] == sign * b.values[i] || std::ranges::find(differing, i) != differing.end())
      continue;
    differing.push_back(i);
    if (differing.size() > most) {
      differing.resize(before);
      return false;
    }
  }
  return true;
}

std::size_t most_differing(Index rows) { return std::min<Index>(4, rows / NearTwins::kLeastRows); }

// The same for a line and its opposite. It avoids the ends, where people put the odd entry.
template <class Entry>
std::uint64_t sample_key(Index length, const Entry& entry) {
  std::uint64_t key = 0;
  double sign = 0;
  for (Index s = 1; s <= kSampledRows; ++s) {
    const double value = entry(s * length / (kSampledRows + 1));
    if (sign == 0 && value != 0) sign = std::copysign(1, value);
    key = parallel::scramble(key ^ std::bit_cast<std::uint64_t>(sign * value + 0.0));
  }
  return key;
}

}  // namespace

NearTwins::NearTwins(const ScaledMatrix& matrix) : matrix_(matrix), first_of_(matrix.columns()) {
  if (!find()) {
    seconds_.clear();
    differing_rows_.clear();
    std::iota(first_of_.begin(), first_of_.end(), 0);
  }
  for (Index j = 0; j < matrix.columns(); ++j) {
    if (first_of_[j] == j) firsts_.push_back(j);
  }
  for (const Index r : differing_rows_) {
    std::vector<double>& row = entries_.emplace_back(matrix.columns());
    for (Index j = 0; j < matrix.columns(); ++j)
      row[j] = matrix.row_scale[r] * matrix.unscaled(r, j) * matrix.column_scale[j];
  }
}

bool NearTwins::find() {
  const MatrixStorage& storage = matrix_.unscaled.storage();
  const std::size_t most = most_differing(storage.rows());
  std::unordered_map<std::uint64_t, Index> by_sample;
  by_sample.reserve(most > 0 ? storage.columns() : 0);
  for (Index j = 0; j < storage.columns() && most > 0; ++j) {
    first_of_[j] = j;
    const Entries column = storage.column(j);
    if (!column.dense()) continue;
    parallel::count_work(column.size);
    const std::uint64_t key = sample_key(column.size, [&](Index i) { return column.values[i]; });
    const Index first = by_sample.try_emplace(key, j).first->second;
    for (const double sign : {-1, 1}) {
      if (first == j || !match(storage.column(first), column, sign, most, differing_rows_))
        continue;
      first_of_[j] = first;
      seconds_.push_back({j, sign * matrix_.column_scale[j] / matrix_.column_scale[first]});
      break;
    }
  }
  return std::ssize(seconds_) * storage.rows() >
         kRowsPerPass * std::ssize(differing_rows_) * storage.columns();
}

void NearTwins::add_product(std::span<const double> x, std::span<double> y) const {
  if (seconds_.empty()) return matrix_.add_product(x, y, Precision::working);
  std::vector<double> joint(x.begin(), x.end());
  for (const Second& second : seconds_) {
    const double weight = std::exchange(joint[second.column], 0);
    joint[first_of_[second.column]] += second.factor * weight;
    for (std::size_t k = 0; k < entries_.size(); ++k)
      y[differing_rows_[k]] += weight * excess(k, second);
  }
  matrix_.add_product(joint, y, Precision::working);
}

void NearTwins::transposed_product(std::span<const double> y, std::span<double> z) const {
  std::ranges::fill(z, 0);
  matrix_.subtract_from_transposed_product(firsts_, y, z, Precision::working);
  for (const Second& second : seconds_) {
    z[second.column] = second.factor * z[first_of_[second.column]];
    for (std::size_t k = 0; k < entries_.size(); ++k)
      z[second.column] += y[differing_rows_[k]] * excess(k, second);
  }
}

double estimate_twin_share(const Matrix& matrix) {
  const bool tall = matrix.rows() > matrix.columns();
  const auto [length, lines] = std::minmax({matrix.rows(), matrix.columns()});
  if (length <= kSampledRows || 2 * matrix.nonzeros() < length * lines) return 0;
  std::vector<std::uint64_t> keys(lines);
  parallel::for_ranges(lines, 8 * kSampledRows, [&, length = length](Range range) {
    for (Index k = range.begin; k < range.end; ++k)
      keys[k] = sample_key(length, [&](Index i) { return tall ? matrix(k, i) : matrix(i, k); });
  });
  std::ranges::sort(keys);
  return std::min(
      0.5, static_cast<double>(std::ranges::unique(keys).size()) / static_cast<double>(lines));
}

}  // namespace denselp
