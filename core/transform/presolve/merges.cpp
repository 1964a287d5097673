// Two variables merge where the equations tie their coordinates in one space, c_gone = f c_kept.
// The kept one then stands for both, with o_kept + f o_gone as its other coordinate:
//
//     singleton row  a x_j:   values,  f = a          duplicate rows:     values,  f = 1 or -1
//     singleton column:       prices,  f = -a         duplicate columns:  prices,  f = their ratio
#include <algorithm>
#include <bit>
#include <cassert>
#include <ranges>

#include "core/control/thresholds.hpp"
#include "core/matrix/gathering.hpp"
#include "core/transform/presolve/parallel_columns.hpp"
#include "core/transform/presolve/reduction.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

// Each merge copies the curve, so a long one would cost the square of its length.
constexpr int kMaxBreakpoints = 24;

constexpr Index kWorkOfAMerge = 100;      // in entries of the matrix
constexpr Index kVariablesInAHand = 256;  // so that two threads seldom write one cache line

struct Merge {
  Index kept;
  Index gone;
  double factor;
  Space shared;
  std::array<Index, 3> curves;  // the kept one's before, the gone one's, and their sum
};

// Gives the two variables their own parts of the kept one's coordinates.
void divide(const Merge& merge, const Curves& curves, CurveBuffer& scaled, Point& point) {
  const auto& [kept, gone, factor, shared, was] = merge;
  scaled.assign_scaled(curves[was[1]], shared, factor);
  Placement whole{{point.at[kPrimal][kept], point.at[kDual][kept]}};
  if (point.has_basis()) whole.independent = point.independent_in(kept);
  const auto [first, second] =
      divide_placement(curves[was[2]], {curves[was[0]], scaled.view()}, shared, whole);
  const Space added = other(shared);
  point.at[added][kept] = first.at[added];
  point.at[added][gone] = second.at[added] / factor;
  point.at[shared][gone] = second.at[shared] * factor;
  if (!point.has_basis()) return;
  point.roles[kept] = role_independent_in(*first.independent);
  point.roles[gone] = role_independent_in(*second.independent);
}

class Merges : public Reduction {
 public:
  explicit Merges(const Workbench& bench) : first_sum_(bench.curves.size()) {}

  bool found_any() const { return !merges_.empty(); }

  // Leaves the two apart where their domains do not meet; the solver will prove what follows.
  bool merge(Workbench& bench, Index kept, Index gone, Space shared, double factor) {
    assert(bench.counts.is_active(kept) && bench.curve_of[gone] < first_sum_);
    const Curve curve = bench.curve(kept);
    parallel::count_work(curve.size());
    if (curve.size() + bench.curve(gone).size() > kMaxBreakpoints) return false;
    scaled_.assign_scaled(bench.curve(gone), shared, factor);
    if (!scaled_.is_finite() || !sum_.assign_sum(curve, scaled_.view(), shared) ||
        !sum_.is_finite())
      return false;

    const Placement placement = any_placement(sum_.view());
    const auto [first, second] =
        divide_placement(sum_.view(), {curve, scaled_.view()}, shared, placement);
    bench.offset += curve.cost(first.at[kPrimal]) + scaled_.view().cost(second.at[kPrimal]) -
                    sum_.view().cost(placement.at[kPrimal]);
    merges_.push_back({kept,
                       gone,
                       factor,
                       shared,
                       {bench.curve_of[kept], bench.curve_of[gone], bench.curves.size()}});
    bench.replace_curve(kept, sum_.view());
    bench.counts.remove(gone);
    return true;
  }

  // In one batch no variable both takes in another and goes, so the merges into different
  // variables are independent.
  void postsolve(const Program& original, Point& point) const override {
    const int parts = parallel::parts_for(kWorkOfAMerge * std::ssize(merges_));
    parallel::for_parts(parts, [&](int part) {
      CurveBuffer scaled;
      for (const Merge& merge : std::views::reverse(merges_)) {
        const auto hand = static_cast<std::uint32_t>(merge.kept / kVariablesInAHand);
        if (hand % parts == static_cast<std::uint32_t>(part))
          divide(merge, original.curves, scaled, point);
      }
    });
  }

  // An added direction goes wholly to the part whose domain ends first that way.
  void postsolve(const Program& original, Space space,
                 std::vector<double>& direction) const override {
    CurveBuffer scaled;
    for (const auto& [kept, gone, factor, shared, was] : std::views::reverse(merges_)) {
      if (space == shared) {
        direction[gone] = factor * direction[kept];
        continue;
      }
      scaled.assign_scaled(original.curves[was[1]], shared, factor);
      const Interval ours = original.curves[was[0]].domain(shared);
      const Interval theirs = scaled.view().domain(shared);
      if (direction[kept] > 0 ? theirs.upper < ours.upper : theirs.lower > ours.lower) {
        direction[gone] = direction[kept] / factor;
        direction[kept] = 0;
      }
    }
  }

  void map_basis(const Program& /*original*/, Point& basis) const override {
    for (const auto& [kept, gone, factor, shared, was] : merges_) {
      if (basis.independent_in(kept) == shared) continue;
      if (basis.independent_in(gone) == shared) {
        basis.roles[kept] = role_independent_in(shared);
        basis.at[shared][kept] = basis.at[shared][gone] / factor;
      } else {
        basis.at[other(shared)][kept] += factor * basis.at[other(shared)][gone];
      }
    }
  }

 private:
  [[maybe_unused]] Index first_sum_;  // the curves from here on are this batch's
  std::vector<Merge> merges_;
  CurveBuffer scaled_;
  CurveBuffer sum_;
};

std::unique_ptr<Reduction> unless_empty(std::unique_ptr<Merges> merges) {
  return merges->found_any() ? std::move(merges) : nullptr;
}

// Calls merge(first, later) for lines of that range with one fingerprint, up to its sign. Where it
// returns false, the later line stands for the rest.
template <class MergeLines>
void for_duplicates(const NonzeroCounts& counts, Range lines, const MergeLines& merge) {
  const auto is_candidate = [&](Index k) { return counts.is_active(k) && counts.count(k) > 1; };
  const auto unsigned_print = [&](Index k) {
    return std::min(counts.fingerprint(k), 0 - counts.fingerprint(k));
  };
  std::size_t candidates = 0;
  for (Index k = lines.begin; k < lines.end; ++k) candidates += is_candidate(k) ? 1 : 0;

  // The first line with each fingerprint, in an open hash table.
  std::vector<std::int32_t> table(std::bit_ceil(2 * candidates + 1), -1);
  for (Index k = lines.begin; k < lines.end; ++k) {
    if (!is_candidate(k)) continue;
    parallel::count_work(1);
    const auto is_duplicate = [&](Index line) {
      return unsigned_print(line) == unsigned_print(k) && counts.count(line) == counts.count(k);
    };
    std::size_t place = (unsigned_print(k) >> 24U) & (table.size() - 1);
    while (table[place] >= 0 && !is_duplicate(table[place]))
      place = (place + 1) & (table.size() - 1);
    if (table[place] < 0 || !merge(table[place], k)) table[place] = static_cast<std::int32_t>(k);
  }
}

// Columns can be left out of a matrix, but the first row to go costs a copy of it.
bool are_duplicate_rows_worth_a_copy(const NonzeroCounts& counts, Range rows,
                                     const Matrix& matrix) {
  if (matrix.storage().stored() <= threshold::kEntriesOfACheapCopy) return true;
  for (Index k = rows.begin; k < rows.end; ++k) {
    if (!counts.is_active(k)) return true;
  }
  Index duplicates = 0;
  for_duplicates(counts, rows, [&](Index /*kept*/, Index /*gone*/) { return ++duplicates, true; });
  return static_cast<double>(duplicates) >=
         threshold::kShareOfRowsWorthACopy * static_cast<double>(rows.size());
}

}  // namespace

std::unique_ptr<Reduction> merge_singletons(Workbench& bench) {
  auto merges = std::make_unique<Merges>(bench);
  const NonzeroCounts& counts = bench.counts;
  const Index n = counts.columns();
  const auto is_singleton = [&](Index k) { return counts.is_active(k) && counts.count(k) == 1; };
  const Matrix of_columns =
      at_hand(bench.matrix, [&](Index i) { return counts.is_active(n + i); }, is_singleton);
  const Matrix of_rows =
      at_hand(bench.matrix, [&](Index i) { return is_singleton(n + i); }, Every());
  for (Index k = counts.size() - 1; k >= 0; --k) {
    if (!is_singleton(k)) continue;
    const Index neighbour = counts.only_neighbour(k);
    if (!counts.is_active(neighbour)) continue;
    const double factor = k < n ? -of_columns(neighbour - n, k) : of_rows(k - n, neighbour);
    merges->merge(bench, neighbour, k, other(bench.given_space(k)), factor);
  }
  return unless_empty(std::move(merges));
}

std::unique_ptr<Reduction> merge_duplicates(Workbench& bench) {
  auto merges = std::make_unique<Merges>(bench);
  const NonzeroCounts& counts = bench.counts;
  const auto merge = [&](Index kept, Index gone) {
    return merges->merge(bench, kept, gone, other(bench.given_space(gone)),
                         counts.fingerprint(kept) == counts.fingerprint(gone) ? 1 : -1);
  };
  const Range rows{counts.columns(), counts.size()};
  for_duplicates(counts, {0, counts.columns()}, merge);
  if (are_duplicate_rows_worth_a_copy(counts, rows, bench.matrix))
    for_duplicates(counts, rows, merge);
  return unless_empty(std::move(merges));
}

std::unique_ptr<Reduction> merge_parallel_columns(Workbench& bench) {
  auto merges = std::make_unique<Merges>(bench);
  for (const auto [column, base, factor] : column_multiples(bench.matrix, bench.counts))
    merges->merge(bench, base, column, kDual, factor);
  return unless_empty(std::move(merges));
}

}  // namespace denselp
