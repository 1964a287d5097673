#include "core/model/rounding.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/runtime/simd.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr double kLargestResidue = 0x1p-47;  // of its neighbours
constexpr double kLeastResidue = 0x1p-62;
// A bound or a cost above this is no residue, whatever its neighbours.
constexpr double kPlainlyMeant = 0x1p-24;
constexpr double kRoundingsOfACrossing = 16;

bool may_be_residue(double x) { return x != std::trunc(x) && kind_of(x) != NumberKind::decimal; }

bool is_residue_of(double x, double neighbours) {
  return std::abs(x) <= kLargestResidue * neighbours && std::abs(x) >= kLeastResidue * neighbours;
}

// One where an entry with that share of its line's largest is too large for a residue, and too
// small to stand among plain neighbours.
DENSELP_INLINE double faintness(double share) {
  return share > 8 * kLargestResidue && share < kPlainlyMeant ? 1 : 0;
}

// Calls visit(row, entry). The loop over a dense column can be vectorised.
template <class Visit>
DENSELP_INLINE void for_entries(Entries entries, const Visit& visit) {
  if (entries.dense()) {
    for (Index i = 0; i < entries.size; ++i) visit(i, entries.values[i]);
  } else {
    for (Index e = 0; e < entries.size; ++e) visit(entries.row(e), entries.values[e]);
  }
}

// Magnitudes are ordered as their bits are, and a maximum of whole numbers can be vectorised.
struct Largest {
  DENSELP_INLINE void add(double size) { bits = std::max(bits, std::bit_cast<std::int64_t>(size)); }
  double value() const { return std::bit_cast<double>(bits); }
  std::int64_t bits = 0;
};

DENSELP_VECTORISED void raise_to_largest(Entries entries, double* __restrict of_rows,
                                         double& of_column) {
  Largest largest;
  for_entries(entries, [&](Index i, double entry) {
    of_rows[i] = std::max(of_rows[i], std::abs(entry));
    largest.add(std::abs(entry));
  });
  of_column = std::max(of_column, largest.value());
}

DENSELP_VECTORISED void raise_to_shares(Entries entries, Index j, Rounding::Neighbours& found) {
  const double* __restrict const row_largest = found.row_largest.data();
  double* __restrict const row_share = found.row_share.data();
  double* __restrict const row_faint = found.row_faint.data();
  const double column_largest = found.column_largest[j];
  Largest share;
  Largest faint;
  for_entries(entries, [&](Index i, double entry) {
    const double of_row = std::abs(entry) / std::max(row_largest[i], 1e-300);
    const double of_column = std::abs(entry) / column_largest;
    row_share[i] = std::max(row_share[i], of_column);
    row_faint[i] = std::max(row_faint[i], faintness(of_row));
    share.add(of_row);
    faint.add(faintness(of_column));
  });
  found.column_share[j] = std::max(found.column_share[j], share.value());
  found.column_faint[j] = std::max(found.column_faint[j], faint.value());
}

// Zero for a short mantissa and for a whole number, which are exact.
DENSELP_INLINE double size_if_long(double entry) {
  const double size = std::abs(entry);
  const double whole = size < 0x1p52 ? (size + 0x1p52) - 0x1p52 : std::min(size, 0x1p53);
  const double unless_whole = whole == size ? 0 : size;
  return has_short_mantissa(entry) ? 0 : unless_whole;
}

struct Survey {
  double largest;
  bool has_long_mantissa;
  bool may_have_residue;
};

DENSELP_VECTORISED Survey survey_of(Entries entries, double cost) {
  Largest largest;
  Largest of_long;
  std::uint64_t least = -1;  // less one, so that zero is the greatest
  for (Index e = 0; e < entries.size; ++e) {
    largest.add(std::abs(entries.values[e]));
    of_long.add(size_if_long(entries.values[e]));
    least = std::min(least, std::bit_cast<std::uint64_t>(std::abs(entries.values[e])) - 1);
  }
  const double size = std::max(largest.value(), std::abs(cost));
  return {size, of_long.bits > 0, least < std::bit_cast<std::uint64_t>(kLargestResidue * size)};
}

DENSELP_VECTORISED void add_long_terms(Entries entries, double factor, double* __restrict sums) {
  for_entries(entries, [&](Index i, double entry) { sums[i] += factor * size_if_long(entry); });
}

DENSELP_VECTORISED double sum_of_long_terms(Entries entries, const double* factors) {
  constexpr Index kLanes = 8;
  std::array<double, kLanes> sums{};
  Index e = 0;
  for (; entries.dense() && e + kLanes <= entries.size; e += kLanes) {
    for (Index l = 0; l < kLanes; ++l)
      sums[l] += std::abs(factors[e + l]) * size_if_long(entries.values[e + l]);
  }
  for (; e < entries.size; ++e)
    sums[0] += std::abs(factors[entries.row(e)]) * size_if_long(entries.values[e]);
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

// Until a sum is known to be computed, each of its terms has to be told apart.
void add_by_kind(Inexactness& sum, double entry, double factor) {
  if (has_short_mantissa(entry) || factor == 0) return;
  if (const NumberKind kind = kind_of(entry); kind != NumberKind::exact)
    sum.add({std::abs(entry * factor), kind});
}

Inexactness by_itself(double x) {
  const NumberKind kind = kind_of(x);
  return {kind == NumberKind::exact ? 0 : std::abs(x), kind};
}

// Its rounding is enough to make it zero.
Inexactness as_residue(double x, double neighbours) {
  return {std::max(neighbours, std::abs(x) / (2 * kUnitRoundoff)), NumberKind::computed};
}

}  // namespace

const Rounding::Neighbours& Rounding::neighbours() const {
  std::call_once(has_neighbours_, [&] {
    const Index m = model_.rows();
    const Index n = model_.columns();
    Neighbours& found = neighbours_;
    found.row_largest = found.row_share = found.row_faint = std::vector<double>(m + 1);
    found.column_largest = found.column_share = found.column_faint = std::vector<double>(n);
    const auto for_parts_of_columns = [&](const auto& visit) {
      const auto cost_row = static_cast<std::int32_t>(m);
      for (Index j = 0; j < n; ++j) {
        visit(j, model_.matrix.storage().column(j));
        visit(j, Entries{&model_.cost[j], &cost_row, 1});
      }
    };
    for_parts_of_columns([&](Index j, Entries entries) {
      raise_to_largest(entries, found.row_largest.data(), found.column_largest[j]);
    });
    for_parts_of_columns([&](Index j, Entries entries) {
      if (found.column_largest[j] > 0) raise_to_shares(entries, j, found);
    });
    std::vector<double> values;
    for (Index k = 0; k < n + m; ++k) {
      for (const double bound : {bounds_of(model_, k).lower, bounds_of(model_, k).upper}) {
        const double value = std::abs(bound) / (k < n ? 1 : found.row_largest[k - n]);
        if (std::isnormal(value)) values.push_back(value);
      }
    }
    if (values.empty()) return;
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    found.typical_value = *middle;
  });
  return neighbours_;
}

double Rounding::size_of_neighbours(Index row, Index column) const {
  const Neighbours& near = neighbours();
  return std::min(near.row_largest[row] * near.column_share[column],
                  near.column_largest[column] * near.row_share[row]);
}

Inexactness Rounding::of_bound(Index variable, double bound) const {
  if (std::abs(bound) > kPlainlyMeant || !may_be_residue(bound)) return by_itself(bound);
  const Index row = variable - model_.columns();
  // A row with no entry is a sum of constants.
  const double unit =
      row < 0 || neighbours().row_largest[row] == 0 ? 1 : neighbours().row_largest[row];
  if (is_residue_of(bound, unit)) return as_residue(bound, unit);
  const double typical = unit * neighbours().typical_value;
  const bool is_left_of_typical = has_short_mantissa(bound) &&
                                  std::abs(bound) <= kPlainlyMeant * unit &&
                                  is_residue_of(bound, typical);
  return is_left_of_typical ? as_residue(bound, typical) : by_itself(bound);
}

Inexactness Rounding::of_cost(Index column) const {
  const double cost = model_.cost[column];
  if (std::abs(cost) > kPlainlyMeant || !may_be_residue(cost)) return by_itself(cost);
  const Neighbours& near = neighbours();
  const double other_costs = near.row_largest.back() * near.column_share[column];
  if (is_residue_of(cost, other_costs)) return as_residue(cost, other_costs);
  const double entries = near.column_largest[column];
  const bool is_among_residues = near.row_largest.back() <= kLargestResidue * entries;
  return is_among_residues && has_short_mantissa(cost) && is_residue_of(cost, entries)
             ? as_residue(cost, entries)
             : by_itself(cost);
}

template <class Visit>
void Rounding::for_residues(Index column, double largest, const Visit& visit) const {
  model_.matrix.storage().column(column).for_nonzeros([&](Index row, double entry) {
    const double size = std::abs(entry);
    if (size > kLargestResidue * largest || size < 0x1p-60 * kLargestResidue * largest) return;
    const bool has_faded = neighbours().row_faint[row] > 0 &&
                           neighbours().column_faint[column] > 0 && !has_short_mantissa(entry);
    const double near = has_faded ? 0 : size_of_neighbours(row, column);
    if (is_residue_of(entry, near) && may_be_residue(entry))
      visit(row, as_residue(entry, near).size);
  });
}

std::vector<Inexactness> Rounding::of_rows(std::span<const double> x, NumberKind at_best) const {
  std::vector<Inexactness> sums(model_.rows(), {0, at_best});
  std::vector<double> long_terms(model_.rows());
  std::vector<Inexactness> residues(model_.rows());
  std::vector<Index> unsure;  // the rows that are not known to be computed
  for (Index i = 0; i < model_.rows() && at_best != NumberKind::computed; ++i) unsure.push_back(i);
  const auto is_computed = [&](Index i) { return sums[i].kind == NumberKind::computed; };
  for (Index j = 0; j < model_.columns(); ++j) {
    if (x[j] == 0) continue;
    const Entries column = model_.matrix.storage().column(j);
    const Survey survey = survey_of(column, model_.cost[j]);
    if (survey.may_have_residue) {
      for_residues(j, survey.largest, [&](Index i, double size) {
        residues[i].add({size * std::abs(x[j]), NumberKind::computed, true});
      });
    }
    if (!survey.has_long_mantissa) continue;
    add_long_terms(column, std::abs(x[j]), long_terms.data());
    if (column.dense()) {
      for (const Index i : unsure) add_by_kind(sums[i], column.values[i], x[j]);
      std::erase_if(unsure, is_computed);
    } else {
      column.for_nonzeros([&](Index i, double entry) {
        if (!is_computed(i)) add_by_kind(sums[i], entry, x[j]);
      });
    }
  }
  for (Index i = 0; i < model_.rows(); ++i) {
    if (is_computed(i)) sums[i].size = long_terms[i];
    sums[i].add(residues[i]);
  }
  return sums;
}

std::vector<Inexactness> Rounding::of_columns(std::span<const double> y, NumberKind at_best) const {
  const Index n = model_.columns();
  std::vector<Inexactness> sums(n, {0, at_best});
  parallel::for_each_index(n, model_.matrix.nonzeros() / (n + 1) + 1, [&](Index j) {
    const Entries column = model_.matrix.storage().column(j);
    const Survey survey = survey_of(column, model_.cost[j]);
    Inexactness& sum = sums[j];
    for (Index e = 0;
         survey.has_long_mantissa && e < column.size && sum.kind != NumberKind::computed; ++e)
      add_by_kind(sum, column.values[e], y[column.row(e)]);
    if (survey.has_long_mantissa && sum.kind == NumberKind::computed)
      sum.size = sum_of_long_terms(column, y.data());
    if (!survey.may_have_residue) return;
    for_residues(j, survey.largest, [&](Index i, double size) {
      if (y[i] != 0) sum.add({size * std::abs(y[i]), NumberKind::computed, true});
    });
  });
  return sums;
}

bool has_computed_entries(const Model& model) {
  const std::vector<double> ones(model.rows(), 1);
  return std::ranges::any_of(Rounding(model).of_columns(ones), [](const Inexactness& sum) {
    return sum.kind == NumberKind::computed;
  });
}

std::optional<Uncrossed> uncrossed(const Model& model) {
  if (!has_crossed_bounds(model)) return std::nullopt;
  const Rounding rounding(model);
  Uncrossed mended{model, 0};
  for (Index k = 0; k < model.columns() + model.rows(); ++k) {
    const auto [lower, upper] = bounds_of(model, k);
    if (lower <= upper) continue;
    const Inexactness below = rounding.of_bound(k, lower);
    const Inexactness above = rounding.of_bound(k, upper);
    const double size = std::max(below.size, above.size);
    const bool is_rounding = std::max(below.kind, above.kind) == NumberKind::computed
                                 ? lower - upper <= kRoundingsOfACrossing * kUnitRoundoff * size
                                 : meant_by(lower) == meant_by(upper);
    if (!is_rounding) continue;
    const double surer = below.kind < above.kind ? lower : upper;
    set_bounds(mended.model, k, {surer, surer});
    mended.change = std::max(mended.change, (1 + 0x1p-20) * (lower - upper) / size);
  }
  return mended;
}

}  // namespace denselp
