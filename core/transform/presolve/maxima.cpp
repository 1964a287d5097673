// Modelling layers write |z|, max(z, 0) and the like as a new column t with a cost c, and rows
//
//     f_i z + a_i t >= b_i   (or <=)
//
// that each keep t from falling in the direction that its cost pushes it. z is one linear form, a
// single column or a dense row. At the optimum c t = max_i (slope_i z + intercept_i), t's own bound
// being a piece of slope zero. So the first row, without t, stays as z with that convex cost, and t
// and the other rows go. Where z's price is a mixture of two pieces' slopes, the same mixture of c
// is paid by their rows; those pieces are the nonbasic ones.
#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "core/matrix/gathering.hpp"
#include "core/transform/presolve/parallel_rows.hpp"
#include "core/transform/presolve/reduction.hpp"
#include "parallel/runtime/checkpoint.hpp"

namespace denselp {
namespace {

constexpr Index kMaxRows = 12;

struct Piece {
  Index variable;   // a row, or t itself
  double multiple;  // f
  double entry;     // a
  double bound;     // b
  double slope = 0;
  double intercept = 0;

  double at(double z) const { return slope * z + intercept; }
};

struct Maximum {
  Index column;
  Index row;  // the variable that stays
  double cost;
  Range pieces;        // those of the upper envelope first, by slope
  Index envelope = 0;  // how many they are
  Index curve = 0;
};

// +1 for a variable with a lower bound alone and a linear cost, -1 for an upper bound, else 0.
int open_side(const Curve& curve) {
  return curve.size() != 2 ? 0 : curve.space_at(1) == kPrimal ? 1 : -1;
}
double breakpoint_of(const Curve& curve, Space space) {
  return curve[curve.space_at(1) == space ? 1 : 2];
}

double crossing(const Piece& a, const Piece& b) {
  return (a.intercept - b.intercept) / (b.slope - a.slope);
}

// Moves the pieces of the upper envelope to the front, and counts them.
Index find_envelope(std::span<Piece> pieces) {
  std::ranges::sort(pieces, [](const Piece& a, const Piece& b) {
    return a.slope != b.slope ? a.slope < b.slope : a.intercept > b.intercept;
  });
  Index size = 0;
  for (Piece& piece : pieces) {
    if (size > 0 && piece.slope == pieces[size - 1].slope) continue;
    while (size >= 2 &&
           crossing(pieces[size - 1], piece) <= crossing(pieces[size - 2], pieces[size - 1]))
      --size;
    std::swap(pieces[size++], piece);
  }
  return size;
}

class Maxima : public Reduction {
 public:
  explicit Maxima(Workbench& bench) {
    std::vector<bool> claimed(bench.counts.size());
    const NonzeroCounts& counts = bench.counts;
    const auto is_short = [&](Index j) {
      return counts.is_active(j) && counts.count(j) >= 2 && counts.count(j) <= kMaxRows;
    };
    const Matrix entries = at_hand(
        bench.matrix, [&](Index i) { return counts.is_active(counts.columns() + i); }, is_short);
    for (Index j = 0; j < counts.columns(); ++j) {
      if (is_short(j)) propose(bench, j, entries.storage().column(j), claimed);
    }
    if (maxima_.empty()) return;
    find_multiples(bench);
    std::erase_if(maxima_, [&](const Maximum& maximum) {
      return std::ranges::any_of(pieces_of(maximum), [&](const Piece& p) {
        return p.multiple == 0 && p.variable != maximum.column;
      });
    });
    std::vector<Maximum> folded;
    for (Maximum& maximum : maxima_) {
      if (fold(bench, maximum)) folded.push_back(maximum);
    }
    maxima_ = std::move(folded);
  }

  bool found_any() const { return !maxima_.empty(); }

  void postsolve(const Program& original, Point& point) const override {
    auto& [values, prices] = point.at;
    for (const Maximum& maximum : maxima_) {
      const auto pieces = pieces_of(maximum);
      const Curve curve = original.curves[maximum.curve];
      const double z = values[maximum.row];
      double price = prices[maximum.row];
      // The active pieces are `first` and, unless z is basic, the one after it.
      const Space space = point.has_basis() ? point.independent_in(maximum.row) : kPrimal;
      Index first = 0;
      if (!point.has_basis()) {
        while (first + 2 < maximum.envelope && pieces[first + 1].slope < price) ++first;
      } else {
        first = (curve.nearest_breakpoint(space, point.at[space][maximum.row]) - 1) / 2;
      }
      const Index last = first + (space == kPrimal ? 1 : 0);
      const double mixture = first == last ? 0
                                           : (price - pieces[first].slope) /
                                                 (pieces[last].slope - pieces[first].slope);
      const double t =
          (!point.has_basis() ? highest(pieces, z) : pieces[first].at(z)) / maximum.cost;

      set_values(maximum, z, t, values);
      prices[maximum.column] = maximum.cost;
      if (point.has_basis()) point.roles[maximum.column] = kBasic;
      for (Index p = 0; p < std::ssize(pieces); ++p) {
        const Index k = pieces[p].variable;
        const double weight = p == first ? 1 - mixture : p == last ? mixture : 0;
        prices[k] = k == maximum.column ? maximum.cost * (1 - weight)
                                        : -maximum.cost * weight / pieces[p].entry;
        if (point.has_basis()) point.roles[k] = p == first || p == last ? kNonbasic : kBasic;
      }
    }
  }

  // Every z is feasible, so no Farkas vector needs these rows.
  void postsolve(const Program& /*original*/, Space space,
                 std::vector<double>& direction) const override {
    for (const Maximum& maximum : maxima_) {
      const double z = std::exchange(direction[maximum.row], 0);
      const Piece& steepest = pieces_of(maximum)[z > 0 ? maximum.envelope - 1 : 0];
      if (space == kPrimal) set_values(maximum, z, steepest.slope * z / maximum.cost, direction);
    }
  }

  void map_basis(const Program& /*original*/, Point& basis) const override {
    for (const Maximum& maximum : maxima_) {
      const auto envelope = pieces_of(maximum).first(maximum.envelope);
      const auto is_active = [&](const Piece& piece) { return !basis.is_basic(piece.variable); };
      auto first = std::ranges::find_if(envelope, is_active);
      if (first == envelope.end()) first = envelope.begin();
      const bool at_breakpoint = std::any_of(first + 1, envelope.end(), is_active);
      basis.roles[maximum.row] = at_breakpoint ? kNonbasic : kBasic;
      basis.at[at_breakpoint ? kPrimal : kDual][maximum.row] =
          at_breakpoint ? crossing(first[0], first[1]) : first->slope;
    }
  }

 private:
  std::span<const Piece> pieces_of(const Maximum& maximum) const {
    return std::span(pieces_).subspan(maximum.pieces.begin, maximum.pieces.size());
  }

  static double highest(std::span<const Piece> pieces, double z) {
    double top = -kInfinity;
    for (const Piece& piece : pieces) top = std::max(top, piece.at(z));
    return top;
  }

  void set_values(const Maximum& maximum, double z, double t, std::vector<double>& values) const {
    values[maximum.column] = t;
    for (const Piece& piece : pieces_of(maximum))
      values[piece.variable] = piece.multiple * z + piece.entry * t;
  }

  // Checks everything about column j but that its rows are multiples of each other.
  void propose(const Workbench& bench, Index j, Entries column, std::vector<bool>& claimed) {
    const NonzeroCounts& counts = bench.counts;
    const Curve curve = bench.curve(j);
    if (curve.size() > 2 || curve.is_fixed_in(kPrimal)) return;
    const double cost = breakpoint_of(curve, kDual);
    if (cost == 0 || open_side(curve) * cost < 0) return;

    const Index start = std::ssize(pieces_);
    parallel::count_work(column.size);
    bool fits = true;
    column.for_nonzeros([&](Index i, double entry) {
      const Index k = counts.columns() + i;
      if (!fits || !counts.is_active(k)) return;
      const Curve row = bench.curve(k);
      fits = !claimed[k] && open_side(row) * (entry > 0 ? cost : -cost) > 0 &&
             breakpoint_of(row, kDual) == 0 &&
             (std::ssize(pieces_) == start ||
              counts.count(k) == counts.count(pieces_[start].variable));
      if (fits) pieces_.push_back({k, 1, entry, breakpoint_of(row, kPrimal)});
    });
    if (!fits) return pieces_.resize(start);
    for (Index p = start; p < std::ssize(pieces_); ++p) claimed[pieces_[p].variable] = true;
    if (!curve.is_fixed_or_free()) pieces_.push_back({j, 0, 1, breakpoint_of(curve, kPrimal)});
    maxima_.push_back({j, pieces_[start].variable, cost, {start, std::ssize(pieces_)}});
  }

  void find_multiples(const Workbench& bench) {
    const Index n = bench.counts.columns();
    std::vector<RowPair> pairs;
    std::vector<Index> asked_for;
    for (const Maximum& maximum : maxima_) {
      for (Index p = maximum.pieces.begin + 1; p < maximum.pieces.end; ++p) {
        if (pieces_[p].variable == maximum.column) continue;
        pairs.push_back({pieces_[p].variable - n, maximum.row - n, maximum.column});
        asked_for.push_back(p);
      }
    }
    const std::vector<double> multiples = row_multiples(bench.matrix, bench.counts, pairs);
    for (std::size_t p = 0; p < pairs.size(); ++p) pieces_[asked_for[p]].multiple = multiples[p];
  }

  bool fold(Workbench& bench, Maximum& maximum) {
    const auto pieces = std::span(pieces_).subspan(maximum.pieces.begin, maximum.pieces.size());
    for (Piece& piece : pieces) {
      piece.slope = -maximum.cost * piece.multiple / piece.entry;
      piece.intercept = maximum.cost * piece.bound / piece.entry;
      if (!std::isfinite(piece.slope + piece.intercept)) return false;
    }
    parallel::count_work(std::ssize(pieces));
    maximum.envelope = find_envelope(pieces);
    std::vector<double> breakpoints{pieces[0].slope};
    for (Index p = 1; p < maximum.envelope; ++p)
      breakpoints.insert(breakpoints.end(), {crossing(pieces[p - 1], pieces[p]), pieces[p].slope});
    if (breakpoints.size() < 3 || !std::ranges::all_of(breakpoints, [](double breakpoint) {
          return std::isfinite(breakpoint);
        }))
      return false;

    maximum.curve = bench.curve_of[maximum.row] = bench.curves.size();
    bench.curves.append(kDual, breakpoints);
    bench.offset += highest(pieces, 0);
    bench.counts.remove(maximum.column);
    for (const Piece& piece : pieces) {
      if (piece.variable != maximum.row && piece.variable != maximum.column)
        bench.counts.remove(piece.variable);
    }
    return true;
  }

  std::vector<Maximum> maxima_;
  std::vector<Piece> pieces_;
};

}  // namespace

std::unique_ptr<Reduction> fold_maxima(Workbench& bench) {
  auto maxima = std::make_unique<Maxima>(bench);
  return maxima->found_any() ? std::move(maxima) : nullptr;
}

}  // namespace denselp
