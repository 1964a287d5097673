#include "core/proof/spreading.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/matrix/column_pass.hpp"
#include "core/proof/reach.hpp"

namespace denselp {
namespace {

constexpr int kMaxSpreadingSteps = 60;
constexpr double kSpreadEnough = kLargestChange / 4;
constexpr double kOutOfReach = 1e-4;  // for moves of 1e-14, unless the basis is all but singular
constexpr double kTermsOfASum = 8;    // that may be set to zero at once

double inner(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// All its vectors are by variable, and in units of the sizes.
class Spreader {
 public:
  Spreader(const Model& model, const BasisSystem& system, Witness witness, const Balls& entries,
           std::vector<double> sizes)
      : system_(system), witness_(witness), sizes_(std::move(sizes)), shift_(sizes_.size()) {
    for (Index k = 0; k < entries.size(); ++k) {
      const bool is_sum = (k >= model.columns()) == is_primal(witness);
      const bool is_given = is_independent(system.basis(), witness, k);
      may_move_.push_back(is_given && is_sum && sizes_[k] > 0);
      const auto [lower, upper] = limits_of(model, &system.basis(), witness, k);
      const auto room = [&](double limit) {
        return (limit - entries[k].high - entries[k].low) / sizes_[k];
      };
      room_.push_back(may_move_.back()             ? Interval{0, 0}
                      : !is_given && sizes_[k] > 0 ? Interval{room(lower), room(upper)}
                                                   : Interval{-kInfinity, kInfinity});
      if (room_[k].lower > -kOutOfReach || room_[k].upper < kOutOfReach) near_.push_back(k);
    }
  }

  std::vector<double> moves() {
    std::vector<double> direction(sizes_.size());
    std::vector<double> before(sizes_.size());
    for (int step = 0; step < kMaxSpreadingSteps && worst() > kSpreadEnough; ++step) {
      const std::vector<double> now = gradient();
      const double memory =
          step == 0 ? 0
                    : std::max(0.0, (inner(now, now) - inner(now, before)) / inner(before, before));
      for (std::size_t k = 0; k < now.size(); ++k) direction[k] = memory * direction[k] - now[k];
      before = now;
      if (!move_along(direction)) break;
    }
    std::vector<double> moves(sizes_.size());
    for (std::size_t k = 0; k < moves.size(); ++k)
      moves[k] = may_move_[k] ? shift_[k] * sizes_[k] : 0;
    return moves;
  }

 private:
  double excess(std::size_t k, double shift) const {
    return shift - std::clamp(shift, room_[k].lower, room_[k].upper);
  }

  double worst() const {
    double found = 0;
    for (const Index k : near_) found = std::max(found, std::abs(excess(k, shift_[k])));
    return found;
  }

  // The two spaces are orthogonal, so the other one's response is the adjoint.
  std::vector<double> gradient() const {
    std::vector<double> pull(sizes_.size());
    for (const Index k : near_) {
      if (!may_move_[k] && sizes_[k] > 0) pull[k] = -excess(k, shift_[k]) / sizes_[k];
    }
    pull = response(system_, is_primal(witness_) ? Witness::farkas : Witness::direction, pull);
    for (std::size_t k = 0; k < pull.size(); ++k)
      pull[k] = may_move_[k] ? shift_[k] + sizes_[k] * pull[k] : 0;
    return pull;
  }

  // To the least of the convex, piecewise quadratic sum, by Newton's method within a bracket.
  bool move_along(std::vector<double> rates) {
    for (std::size_t k = 0; k < rates.size(); ++k) rates[k] *= sizes_[k];
    rates = response(system_, witness_, rates);
    for (std::size_t k = 0; k < rates.size(); ++k)
      rates[k] = sizes_[k] > 0 ? rates[k] / sizes_[k] : 0;
    Interval bracket{0, kInfinity};
    double length = 0;
    for (int step = 0; step < 30; ++step) {
      double slope = 0;
      double curvature = 0;
      for (const Index k : near_) {
        const double over = excess(k, shift_[k] + length * rates[k]);
        slope += over * rates[k];
        if (over != 0 || may_move_[k]) curvature += rates[k] * rates[k];
      }
      (slope < 0 ? bracket.lower : bracket.upper) = length;
      const double next = length - slope / curvature;
      if (!(std::abs(next - length) > 1e-9 * length)) break;
      length =
          bracket.lower < next && next < bracket.upper ? next : (bracket.lower + bracket.upper) / 2;
    }
    if (!(length > 0 && length < kInfinity)) return false;
    for (std::size_t k = 0; k < rates.size(); ++k) shift_[k] += length * rates[k];
    return true;
  }

  const BasisSystem& system_;
  Witness witness_;
  std::vector<double> sizes_;
  std::vector<bool> may_move_;
  std::vector<Interval> room_;  // in which a shift costs nothing
  std::vector<Index> near_;     // those whose room may be used up
  std::vector<double> shift_;
};

}  // namespace

void size_terms_by_their_sums(const Model& model, Witness witness, std::vector<double>& sizes) {
  const Index n = model.columns();
  const auto lower = [&](double& least, Index sum, double entry) {
    if (sizes[sum] > 0) least = std::min(least, sizes[sum] / std::abs(entry));
  };
  const auto of_column = [&](Index /*j*/, Entries column) {
    double least = kInfinity;
    column.for_nonzeros([&](Index i, double entry) { lower(least, n + i, entry); });
    return least;
  };
  const auto of_rows = [&](Index j, Entries column, double* least) {
    column.for_nonzeros([&](Index i, double entry) { lower(least[i], j, entry); });
  };
  const ColumnPass pass(model.matrix);
  const std::vector<double> least =
      is_primal(witness) ? pass.map(of_column)
                         : pass.fold<double>(model.rows(), of_rows, std::ranges::min, kInfinity);
  for (Index k = is_primal(witness) ? 0 : n; const double size : least) {
    if (double& own = sizes[k++]; own == 0 && std::isfinite(size)) own = size / kTermsOfASum;
  }
}

Spread spread_violations(const Model& model, const BasisSystem& system, Witness witness,
                         const Balls& entries, std::vector<double> sizes) {
  size_terms_by_their_sums(model, witness, sizes);
  Spread spread{Spreader(model, system, witness, entries, std::move(sizes)).moves()};
  spread.entries = response(system, witness, spread.moves);
  for (Index k = 0; k < entries.size(); ++k)
    spread.entries[k] = entries[k].high + (entries[k].low + spread.entries[k]);
  return spread;
}

}  // namespace denselp
