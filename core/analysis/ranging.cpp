#include "core/analysis/ranging.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/methods/simplex/basis/basis_factor.hpp"
#include "core/transform/equilibration.hpp"

namespace denselp {
namespace {

constexpr double kNegligibleEntry = 1e-11;  // of the scaled tableau
constexpr double kAtBound = 1e-9;
constexpr Index kBlockEntries = 1 << 23;

// Narrows the changes to those d for which `rate` d lies in `room`.
void narrow(Interval& changes, Interval room, double rate) {
  const auto [lower, upper] =
      std::minmax({std::min(room.lower, 0.0) / rate, std::max(room.upper, 0.0) / rate});
  changes = {std::max(changes.lower, lower), std::min(changes.upper, upper)};
}

class Ranger {
 public:
  Ranger(const Model& model, const Solution& optimum)
      : model_(model),
        optimum_(optimum),
        n_(model.columns()),
        changes_(n_ + model.rows(), {-kInfinity, kInfinity}) {}

  Ranging run() {
    scan_tableau();
    Ranging ranging;
    for (Index j = 0; j < n_; ++j) {
      if (status(j) != BasisStatus::basic) narrow(changes_[j], multiplier_room(j), 1);
      const auto [down, up] = changes_[j];
      const double cost = model_.cost[j];
      ranging.costs.push_back(model_.sense == Sense::minimize ? Interval{cost + down, cost + up}
                                                              : Interval{cost - up, cost - down});
    }
    for (Index k = n_; k < std::ssize(changes_); ++k) add_row(k, ranging);
    for (Index k = 0; k < std::ssize(changes_); ++k)
      ranging.degenerate =
          ranging.degenerate || (status(k) == BasisStatus::basic && is_at_bound(k));
    return ranging;
  }

 private:
  BasisStatus status(Index k) const { return status_in(*optimum_.basis, k); }
  double value(Index k) const { return k < n_ ? optimum_.values[k] : optimum_.activities[k - n_]; }
  Interval value_room(Index k) const {
    return {bounds_of(model_, k).lower - value(k), bounds_of(model_, k).upper - value(k)};
  }
  bool is_at_bound(Index k) const {
    return std::min(-value_room(k).lower, value_room(k).upper) <=
           kAtBound * (1 + std::abs(value(k)));
  }

  // How far a nonbasic multiplier of the minimisation can move.
  Interval multiplier_room(Index k) const {
    if (const Interval bounds = bounds_of(model_, k); bounds.lower == bounds.upper)
      return {-kInfinity, kInfinity};
    const double multiplier =
        minimising_sign(model_) * (k < n_ ? optimum_.reduced_costs[k] : optimum_.duals[k - n_]);
    return {status(k) == BasisStatus::upper ? -kInfinity : -multiplier,
            status(k) == BasisStatus::lower ? kInfinity : -multiplier};
  }

  // A change in nonbasic k moves basic p at that rate.
  void take_entry(Index p, Index k, double rate) {
    if (p < n_) narrow(changes_[p], multiplier_room(k), rate);
    if (k >= n_) narrow(changes_[k], value_room(p), rate);
  }

  // Where each of a variable's rows has a basic variable to itself, those alone follow it, and its
  // column of the tableau needs no solve. Returns the other nonbasic variables.
  std::vector<Index> scan_sparse_columns() {
    struct Cover {
      Index variable = -1;
      double rate = 0;  // at which it follows the rest of the row's sum
    };
    std::vector<Cover> covers(model_.rows());
    const auto entries_of = [&](Index k, const auto& visit) {
      k < n_ ? model_.matrix.storage().column(k).for_nonzeros(visit) : visit(k - n_, -1.0);
    };
    for (Index k = 0; k < std::ssize(changes_); ++k) {
      if (status(k) != BasisStatus::basic) continue;
      Index count = 0;
      entries_of(k, [&](Index /*i*/, double /*entry*/) { ++count; });
      if (count == 1) entries_of(k, [&](Index i, double entry) { covers[i] = {k, -1 / entry}; });
    }
    std::vector<Index> others;
    for (Index k = 0; k < std::ssize(changes_); ++k) {
      if (status(k) == BasisStatus::basic) continue;
      bool is_covered = true;
      entries_of(k, [&](Index i, double /*entry*/) { is_covered &= covers[i].variable >= 0; });
      if (!is_covered) {
        others.push_back(k);
        continue;
      }
      entries_of(k, [&](Index i, double entry) {
        take_entry(covers[i].variable, k, covers[i].rate * entry);
      });
    }
    return others;
  }

  void scan_tableau() {
    const ScaledMatrix matrix = equilibrate_all(model_.matrix);
    const auto unit = [&](Index k) {
      return k < n_ ? matrix.column_scale[k] : 1 / matrix.row_scale[k - n_];
    };
    std::vector<Role> roles;
    std::vector<VariableIndex> basic;
    for (Index k = 0; k < std::ssize(changes_); ++k) {
      roles.push_back(status(k) == BasisStatus::basic ? kBasic : kNonbasic);
      if (roles[k] == kBasic) basic.emplace_back(k);
    }
    std::vector<Role> repaired = roles;
    const BasisFactor factor(matrix, repaired, 1e-15, parallel::AmbientCheckpoint::poll);
    if (repaired != roles)
      throw std::runtime_error("the optimal basis is too near to singular for ranging");

    const std::vector<Index> others = scan_sparse_columns();
    const std::vector<VariableIndex> nonbasic(others.begin(), others.end());
    const Index width = kBlockEntries / (model_.rows() + 1) + 16;
    for (Index first = 0; first < std::ssize(nonbasic); first += width) {
      const auto block =
          std::span(nonbasic).subspan(first, std::min(width, std::ssize(nonbasic) - first));
      const parallel::DenseMatrix t = factor.tableau(basic, block);
      for (Index c = 0; c < t.columns(); ++c) {
        const Index k = block[c];
        for (Index p = 0; p < t.rows(); ++p) {
          if (std::abs(t(p, c)) > kNegligibleEntry)
            take_entry(basic[p], k, t(p, c) * unit(basic[p]) / unit(k));
        }
        parallel::count_work(t.rows());
      }
    }
  }

  void add_row(Index k, Ranging& ranging) const {
    const auto [lower, upper] = bounds_of(model_, k);
    const bool basic = status(k) == BasisStatus::basic;
    const bool at_upper =
        basic ? upper - value(k) < value(k) - lower : status(k) == BasisStatus::upper;
    const double side = at_upper ? upper : lower;
    Interval range{-kInfinity, kInfinity};
    if (basic && lower == upper) {
      range = {side, side};
    } else if (basic) {
      (at_upper ? range.lower : range.upper) = value(k);
    } else if (std::isfinite(side)) {
      range = {side + changes_[k].lower, side + changes_[k].upper};
      if (lower < upper)
        range = at_upper ? Interval{std::max(range.lower, lower), range.upper}
                         : Interval{range.lower, std::min(range.upper, upper)};
    }
    ranging.side.push_back(side);
    ranging.sides.push_back(range);
    ranging.binding.push_back(std::isfinite(side) && (!basic || is_at_bound(k)));
  }

  const Model& model_;
  const Solution& optimum_;
  Index n_;
  std::vector<Interval> changes_;  // in a column's minimised cost, and in a nonbasic row's bound
};

}  // namespace

Ranging find_ranging(const Model& model, const Solution& optimum) {
  return Ranger(model, optimum).run();
}

}  // namespace denselp
