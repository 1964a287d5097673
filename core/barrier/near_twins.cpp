#include "core/barrier/near_twins.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "parallel/hash.hpp"

namespace denselp {
namespace {

constexpr Index kSampledRows = 6;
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

}  // namespace

NearTwins find_near_twins(const MatrixStorage& matrix) {
  NearTwins none{std::vector<Index>(matrix.columns())};
  std::iota(none.first_of.begin(), none.first_of.end(), 0);
  const auto most =
      static_cast<std::size_t>(std::min<Index>(4, matrix.rows() / (2 * kRowsPerPass)));
  if (most == 0) return none;

  // The sample avoids the first and last rows, where people put the odd one.
  NearTwins twins = none;
  std::unordered_map<std::uint64_t, Index> by_sample;
  by_sample.reserve(matrix.columns());
  Index pairs = 0;
  for (Index j = 0; j < matrix.columns(); ++j) {
    const Entries column = matrix.column(j);
    if (!column.dense()) continue;
    std::uint64_t key = 0;
    for (Index s = 1; s <= kSampledRows; ++s) {
      key = parallel::scramble(key ^ std::bit_cast<std::uint64_t>(std::abs(
                                         column.values[s * matrix.rows() / (kSampledRows + 1)])));
    }
    const auto [first, is_new] = by_sample.try_emplace(key, j);
    if (is_new) continue;
    const auto matches = [&, earlier = first->second](double sign) {
      return match(matrix.column(earlier), column, sign, most, twins.differing_rows);
    };
    if (!matches(-1) && !matches(1)) continue;
    twins.first_of[j] = first->second;
    ++pairs;
  }
  const bool pays =
      pairs * matrix.rows() > kRowsPerPass * std::ssize(twins.differing_rows) * matrix.columns();
  return pays ? twins : none;
}

}  // namespace denselp
