#include "core/model/rounding.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/matrix_storage.hpp"
#include "core/matrix/rearranging.hpp"
#include "parallel/runtime/simd.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

constexpr double kLeastResidue = 0x1p-62;
// A bound or a cost above this is no residue, whatever its neighbours.
constexpr double kPlainlyMeant = 0x1p-24;
constexpr Index kWorkOfASurvey = 3;  // of an entry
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

DENSELP_VECTORISED void raise_to_shares(Entries entries, Index j, double* __restrict row_share,
                                        double* __restrict row_faint, Rounding::Neighbours& found) {
  const double* __restrict const row_largest = found.row_largest.data();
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

Inexactness sum_of_both(Inexactness a, const Inexactness& b) {
  a.add(b);
  return a;
}

// The size of a computed sum is left incomplete. The first few columns mostly show that nearly all
// are computed, and those rows are not read again.
std::vector<Inexactness> rows_by_kind(const Matrix& a, std::span<const double> x,
                                      const std::vector<Survey>& surveys, NumberKind at_best) {
  constexpr Index kFewColumns = 4;
  std::vector<Inexactness> sums(a.rows(), {0, at_best});
  Index few = 0;
  for (Index found = 0; few < a.columns() && found < kFewColumns; ++few)
    found += surveys[few].has_long_mantissa ? 1 : 0;
  for (const Range columns : {Range{0, few}, Range{few, a.columns()}}) {
    const auto is_unsure = [&](Index i) { return sums[i].kind != NumberKind::computed; };
    const std::vector<Index> unsure = indices_where(a.rows(), is_unsure);
    if (unsure.empty() || columns.size() == 0) break;
    const auto add_column = [&](Index j, Entries column, Inexactness* own) {
      const auto add = [&](Index i, double entry) {
        if (is_unsure(i) && own[i].kind != NumberKind::computed) add_by_kind(own[i], entry, x[j]);
      };
      if (!column.dense()) return column.for_nonzeros(add);
      for (const Index i : unsure) add(i, column.values[i]);
    };
    const auto is_wanted = [&](Index j) {
      return columns.contains(j) && surveys[j].has_long_mantissa;
    };
    const auto found = ColumnPass(a, is_wanted, kWorkOfASurvey)
                           .fold<Inexactness>(a.rows(), add_column, sum_of_both);
    for (const Index i : unsure) sums[i].add(found[i]);
  }
  return sums;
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
    found.column_largest = found.column_share = found.column_faint = std::vector<double>(n);
    const auto largest_over_columns = [&](Index length, const auto& visit) {
      const auto cost_row = static_cast<std::int32_t>(m);
      const auto with_cost = [&](Index j, Entries column, double* largest) {
        visit(j, column, largest);
        visit(j, Entries{&model_.cost[j], &cost_row, 1}, largest);
      };
      return ColumnPass(model_.matrix).template fold<double>(length, with_cost, std::ranges::max);
    };
    found.row_largest = largest_over_columns(m + 1, [&](Index j, Entries entries, double* rows) {
      raise_to_largest(entries, rows, found.column_largest[j]);
    });
    found.row_share =
        largest_over_columns(2 * (m + 1), [&](Index j, Entries entries, double* rows) {
          if (found.column_largest[j] > 0) raise_to_shares(entries, j, rows, rows + m + 1, found);
        });
    found.row_faint.assign(found.row_share.begin() + m + 1, found.row_share.end());
    found.row_share.resize(m + 1);
    for (auto* const by_column : {&found.column_largest, &found.column_share, &found.column_faint})
      share_by_column(model_.matrix.storage(), std::span(*by_column));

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
  const Matrix& a = model_.matrix;
  std::vector<Survey> surveys(a.columns());
  const auto survey = [&](Index j, Entries column, double* sums) {
    surveys[j] = survey_of(column, model_.cost[j]);
    if (surveys[j].has_long_mantissa) add_long_terms(column, std::abs(x[j]), sums);
  };
  const std::vector<double> long_terms = ColumnPass(
                                             a, [&](Index j) { return x[j] != 0; }, kWorkOfASurvey)
                                             .fold<double>(a.rows(), survey);
  share_by_column(a.storage(), std::span(surveys));

  std::vector<Inexactness> sums = rows_by_kind(a, x, surveys, at_best);
  for (Index i = 0; i < a.rows(); ++i) {
    if (sums[i].kind == NumberKind::computed) sums[i].size = long_terms[i];
  }
  if (std::ranges::none_of(surveys, &Survey::may_have_residue)) return sums;
  neighbours();
  const auto add_residues = [&](Index j, Entries /*column*/, Inexactness* residues) {
    for_residues(j, surveys[j].largest, [&](Index i, double size) {
      residues[i].add({size * std::abs(x[j]), NumberKind::computed, true});
    });
  };
  const auto residues = ColumnPass(
                            a, [&](Index j) { return surveys[j].may_have_residue; }, kWorkOfASurvey)
                            .fold<Inexactness>(a.rows(), add_residues, sum_of_both);
  for (Index i = 0; i < a.rows(); ++i) sums[i].add(residues[i]);
  return sums;
}

std::vector<Inexactness> Rounding::of_columns(std::span<const double> y, NumberKind at_best) const {
  const Matrix& a = model_.matrix;
  std::vector<Survey> surveys(a.columns());
  std::vector<Inexactness> sums =
      ColumnPass(a, Every(), kWorkOfASurvey).map([&](Index j, Entries column) {
        surveys[j] = survey_of(column, model_.cost[j]);
        Inexactness sum{0, at_best};
        if (!surveys[j].has_long_mantissa) return sum;
        for (Index e = 0; e < column.size && sum.kind != NumberKind::computed; ++e)
          add_by_kind(sum, column.values[e], y[column.row(e)]);
        if (sum.kind == NumberKind::computed) sum.size = sum_of_long_terms(column, y.data());
        return sum;
      });
  share_by_column(a.storage(), std::span(surveys));
  if (std::ranges::none_of(surveys, &Survey::may_have_residue)) return sums;
  neighbours();
  ColumnPass(
      a, [&](Index j) { return surveys[j].may_have_residue; }, kWorkOfASurvey)
      .for_own([&](Index j, Entries /*column*/) {
        for_residues(j, surveys[j].largest, [&](Index i, double size) {
          if (y[i] != 0) sums[j].add({size * std::abs(y[i]), NumberKind::computed, true});
        });
      });
  share_by_column(a.storage(), std::span(sums));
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
