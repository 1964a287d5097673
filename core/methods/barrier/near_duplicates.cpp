#include "core/methods/barrier/near_duplicates.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "core/matrix/column_reader.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr Index kSampledRows = 20;
constexpr std::size_t kPairsTriedInTurn = 64;
constexpr double kRounding = 4e-15;
// A pass over the matrix takes as long as syrk on this many more rows.
constexpr Index kRowsPerPass = 40;

// Adds the rows in which b differs from that multiple of a to the list. False, with the list as it
// was, if it overflows.
bool match(Entries a, Entries b, double factor, std::size_t most, std::vector<Index>& differing) {
  const std::size_t before = differing.size();
  const double noise = kRounding / 16 * parallel::largest_magnitude(b.size, b.values);
  const auto differs = [&](Index i) {
    const double gap = std::abs(b.values[i] - factor * a.values[i]);
    return gap > kRounding * std::abs(b.values[i]) && gap > noise;
  };
  Index unexplained = 0;
  for (Index i = 0; i < a.size; ++i) unexplained += b.values[i] != factor * a.values[i] ? 1 : 0;
  for (const Index i : differing) unexplained -= b.values[i] != factor * a.values[i] ? 1 : 0;
  for (Index i = 0; i < a.size && unexplained > 0; ++i) {
    if (!differs(i) || std::ranges::find(differing, i) != differing.end()) continue;
    differing.push_back(i);
    if (differing.size() > most) {
      differing.resize(before);
      return false;
    }
  }
  return true;
}

std::size_t most_differing(Index rows) {
  return std::min<Index>(4, rows / NearDuplicates::kMinRows);
}

struct Sample {
  std::uint64_t key = 0;  // the same for all multiples of a line
  double largest = 0;     // entry, with its sign
};

// The odd entry of a pair spoils one of the two kinds of sample at most.
template <class Entry>
Sample sample_of(Index length, int kind, const Entry& entry) {
  std::array<double, kSampledRows> values;
  Sample sample;
  for (Index s = 0; s < kSampledRows; ++s) {
    values[s] = entry((2 * s + 1 + kind) * length / (2 * kSampledRows + 2));
    // Of entries that are equal but for rounding, the first must win.
    if (std::abs(values[s]) > (1 + 1e-9) * std::abs(sample.largest)) sample.largest = values[s];
  }
  if (sample.largest == 0) return sample;
  const double factor = 1e9 / sample.largest;
  for (const double value : values) {
    const double digits = std::clamp(value * factor, -2e9, 2e9) + 2e9 + 0.37;
    sample.key =
        (sample.key + (digits > 0 ? static_cast<std::uint64_t>(digits) : 0)) * 0x9e3779b97f4a7c15U;
  }
  sample.key = parallel::scramble(sample.key);
  return sample;
}

struct Candidate {
  Index first;
  Index second;
  double factor;
  bool is_match = false;
};

double entry_of(const Matrix& matrix, Index row, Index column) {
  const MatrixStorage& storage = matrix.storage();
  if (storage.is_turned()) return entry_of(storage.base(), column, row);
  return storage.is_dense(column) ? storage.column(column).values[row] : matrix(row, column);
}

std::vector<Candidate> pairs_with_like_samples(const Matrix& matrix, int kind) {
  const MatrixStorage& storage = matrix.storage();
  std::vector<Sample> samples(storage.columns());
  parallel::for_each_index(storage.columns(), 8 * kSampledRows, [&](Index j) {
    if (storage.is_dense(j))
      samples[j] = sample_of(storage.rows(), kind, [&](Index i) { return entry_of(matrix, i, j); });
  });
  std::unordered_map<std::uint64_t, Index> by_key(samples.size());
  std::vector<Candidate> candidates;
  for (Index j = 0; j < storage.columns(); ++j) {
    if (samples[j].largest == 0) continue;
    if (const Index first = by_key.try_emplace(samples[j].key, j).first->second; first != j)
      candidates.push_back({first, j, samples[j].largest / samples[first].largest});
  }
  return candidates;
}

// Marks the pairs that differ in those rows alone.
void mark_explained(const Matrix& matrix, const std::vector<Index>& differing,
                    std::span<Candidate> candidates) {
  parallel::for_ranges(std::ssize(candidates), 2 * matrix.rows(), [&](Range range) {
    std::vector<Index> rows = differing;
    ColumnReader reader(matrix);
    for (Index begin = range.begin; begin < range.end; begin += ColumnReader::kBatch) {
      const auto batch =
          candidates.subspan(begin, std::min(ColumnReader::kBatch, range.end - begin));
      std::vector<Index> columns;
      for (const Candidate& pair : batch) columns.insert(columns.end(), {pair.first, pair.second});
      std::ranges::sort(columns);
      const std::span<const Entries> entries = reader.read(columns);
      const auto column = [&](Index j) {
        return entries[std::ranges::lower_bound(columns, j) - columns.begin()];
      };
      for (auto& [first, second, factor, is_match] : batch)
        is_match = match(column(first), column(second), factor, rows.size(), rows);
    }
  });
}

// The keys must be scrambled.
Index count_repeats(const std::vector<std::uint64_t>& keys) {
  std::vector<std::uint32_t> seen(std::bit_ceil(2 * keys.size()));
  Index repeats = 0;
  for (const std::uint64_t key : keys) {
    const auto mark = static_cast<std::uint32_t>(key >> 32U) | 1U;
    std::size_t at = key & (seen.size() - 1);
    while (seen[at] != 0 && seen[at] != mark) at = (at + 1) & (seen.size() - 1);
    repeats += std::exchange(seen[at], mark) == mark ? 1 : 0;
  }
  return repeats;
}

}  // namespace

NearDuplicates::NearDuplicates(const ScaledMatrix& matrix)
    : matrix_(matrix), first_of_(matrix.columns()) {
  if (!find(0) && !find(1)) {
    seconds_.clear();
    differing_rows_.clear();
    std::iota(first_of_.begin(), first_of_.end(), 0);
  }
  weight_in_first_ = matrix.column_scale;
  for (const auto [column, factor] : seconds_)
    weight_in_first_[column] = factor * matrix.column_scale[first_of_[column]];
  for (Index j = 0; j < matrix.columns(); ++j) {
    if (first_of_[j] == j) firsts_.push_back(j);
  }
  for (const Index r : differing_rows_) {
    std::vector<double>& row = entries_.emplace_back(matrix.columns());
    for (Index j = 0; j < matrix.columns(); ++j)
      row[j] = matrix.row_scale[r] * matrix.unscaled(r, j) * matrix.column_scale[j];
  }
}

bool NearDuplicates::find(int kind) {
  const MatrixStorage& storage = matrix_.unscaled.storage();
  const std::size_t most = most_differing(storage.rows());
  seconds_.clear();
  differing_rows_.clear();
  if (most == 0 || storage.processes() != nullptr) return false;
  std::iota(first_of_.begin(), first_of_.end(), 0);
  std::vector<Candidate> candidates = pairs_with_like_samples(matrix_.unscaled, kind);
  ColumnReader reader(matrix_.unscaled);
  // The first pairs show the differing rows. Those that have no others are then found side by side.
  for (std::size_t c = 0; auto& [first, second, factor, is_match] : candidates) {
    parallel::count_work(storage.rows());
    if (!is_match) {
      const std::span<const Entries> pair = reader.read(std::array{first, second});
      is_match = match(pair[0], pair[1], factor, most, differing_rows_);
    }
    if (++c == kPairsTriedInTurn)
      mark_explained(matrix_.unscaled, differing_rows_, std::span(candidates).subspan(c));
    if (!is_match) continue;
    first_of_[second] = first;
    seconds_.push_back(
        {second, factor * matrix_.column_scale[second] / matrix_.column_scale[first]});
  }
  return std::ssize(seconds_) * storage.rows() >
         kRowsPerPass * std::ssize(differing_rows_) * storage.columns();
}

void NearDuplicates::add_product(std::span<const double> x, std::span<double> y) const {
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

void NearDuplicates::transposed_product(std::span<const double> y, std::span<double> z) const {
  std::ranges::fill(z, 0);
  matrix_.subtract_from_transposed_product(firsts_, y, z, Precision::working);
  for (const Second& second : seconds_) {
    z[second.column] = second.factor * z[first_of_[second.column]];
    for (std::size_t k = 0; k < entries_.size(); ++k)
      z[second.column] += y[differing_rows_[k]] * excess(k, second);
  }
}

double estimate_duplicate_share(const Matrix& matrix) {
  const bool tall = matrix.rows() > matrix.columns();
  const auto [length, lines] = std::minmax({matrix.rows(), matrix.columns()});
  if (length <= 2 * kSampledRows + 2 || 2 * matrix.nonzeros() < length * lines ||
      processes_of(matrix) != nullptr)
    return 0;
  const auto entry = [&](Index line, Index i) {
    return tall ? entry_of(matrix, line, i) : entry_of(matrix, i, line);
  };
  double share = 0;
  std::vector<std::uint64_t> keys(lines);
  for (int kind = 0; kind < 2 && share < 0.4; ++kind) {
    parallel::for_ranges(lines, 8 * kSampledRows, [&, length = length](Range range) {
      for (Index k = range.begin; k < range.end; ++k)
        keys[k] = sample_of(length, kind, [&](Index i) { return entry(k, i); }).key;
    });
    const auto repeats = static_cast<double>(count_repeats(keys));
    share = std::max(share, std::min(0.5, repeats / static_cast<double>(lines)));
  }
  return share;
}

}  // namespace denselp
