#include "core/model/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/matrix_storage.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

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

// Too large for a residue, and too small to stand among plain neighbours.
bool is_faint(double size, double largest) {
  return size > 8 * kLargestResidue * largest && size < kPlainlyMeant * largest;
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
    const auto for_sizes = [&](const auto& visit) {
      for (Index j = 0; j < n; ++j) {
        model_.matrix.storage().column(j).for_nonzeros(
            [&](Index i, double entry) { visit(i, j, std::abs(entry)); });
        if (model_.cost[j] != 0) visit(m, j, std::abs(model_.cost[j]));
      }
    };
    Neighbours& found = neighbours_;
    found.row_largest = found.row_share = std::vector<double>(m + 1);
    found.column_largest = found.column_share = std::vector<double>(n);
    for_sizes([&](Index i, Index j, double size) {
      found.row_largest[i] = std::max(found.row_largest[i], size);
      found.column_largest[j] = std::max(found.column_largest[j], size);
    });
    for_sizes([&](Index i, Index j, double size) {
      found.row_share[i] = std::max(found.row_share[i], size / found.column_largest[j]);
      found.column_share[j] = std::max(found.column_share[j], size / found.row_largest[i]);
    });
    found.row_fades.resize(m + 1);
    found.column_fades.resize(n);
    for_sizes([&](Index i, Index j, double size) {
      if (is_faint(size, found.row_largest[i])) found.row_fades[i] = true;
      if (is_faint(size, found.column_largest[j])) found.column_fades[j] = true;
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

double Rounding::largest_residue_in(Index column) const {
  const Entries entries = model_.matrix.storage().column(column);
  return kLargestResidue * std::max(std::abs(model_.cost[column]),
                                    parallel::largest_magnitude(entries.size, entries.values));
}

inline void Rounding::add_term(Inexactness& sum, Index row, Index column, double entry,
                               double factor, double largest_residue) const {
  const double size = std::abs(entry);
  if (size <= largest_residue && size >= largest_residue * 0x1p-60) [[unlikely]] {
    const double near = size_of_neighbours(row, column);
    const bool has_faded = neighbours().row_fades[row] && neighbours().column_fades[column] &&
                           !has_short_mantissa(entry);
    if (is_residue_of(entry, near) && !has_faded && may_be_residue(entry))
      return sum.add({as_residue(entry, near).size * factor, NumberKind::computed, true});
  }
  if (has_short_mantissa(entry)) return;
  const NumberKind kind = sum.kind == NumberKind::computed ? sum.kind : kind_of(entry);
  if (kind != NumberKind::exact) sum.add({size * factor, kind});
}

std::vector<Inexactness> Rounding::of_rows(std::span<const double> x, NumberKind at_best) const {
  std::vector<Index> used;
  std::vector<double> largest_residues;
  Index entries = 0;
  for (Index j = 0; j < model_.columns(); ++j) {
    if (x[j] == 0) continue;
    used.push_back(j);
    largest_residues.push_back(largest_residue_in(j));
    entries += model_.matrix.storage().column(j).size;
  }
  std::vector<Inexactness> sums(model_.rows(), {0, at_best});
  parallel::for_ranges(model_.rows(), 2 * entries / (model_.rows() + 1) + 1, [&](Range rows) {
    for (std::size_t u = 0; u < used.size(); ++u) {
      const Index j = used[u];
      const Entries part = model_.matrix.storage().column(j).within(rows);
      const Index first = part.dense() ? rows.begin : 0;
      for (Index e = 0; e < part.size; ++e) {
        const Index i = first + part.row(e);
        add_term(sums[i], i, j, part.values[e], std::abs(x[j]), largest_residues[u]);
      }
    }
  });
  return sums;
}

std::vector<Inexactness> Rounding::of_columns(std::span<const double> y, NumberKind at_best) const {
  const Index n = model_.columns();
  std::vector<Index> used;
  for (Index i = 0; i < model_.rows(); ++i) {
    if (y[i] != 0) used.push_back(i);
  }
  std::vector<Inexactness> sums(n);
  parallel::for_ranges(n, 2 * model_.matrix.nonzeros() / (n + 1) + 1, [&](Range columns) {
    for (Index j = columns.begin; j < columns.end; ++j) {
      const Entries column = model_.matrix.storage().column(j);
      const double largest_residue = largest_residue_in(j);
      Inexactness sum{0, at_best};
      const auto add = [&](Index i, double entry) {
        if (y[i] != 0) add_term(sum, i, j, entry, std::abs(y[i]), largest_residue);
      };
      if (column.dense()) {
        for (const Index i : used) add(i, column.values[i]);
      } else {
        column.for_nonzeros(add);
      }
      sums[j] = sum;
    }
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
