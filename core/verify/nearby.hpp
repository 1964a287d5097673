// How far the bounds and the costs must move for a basis to be optimal after all.
//
// A basic value outside its bound moves that bound. A reduced cost of the wrong sign moves its own
// cost. A row's dual of the wrong sign is set to zero, which moves each cost by its entry in that
// row times the dual, and leaves every reduced cost as it was.
//
// A change is measured against the datum itself or, where that is smaller, against a typical one:
// the median of the nonzero costs, or of the nonzero bounds at which the basis sits. So a bound
// written for "none" never counts. A row or a column holds one typical datum for each of its
// entries, and less for an entry below one, so a line in small units has a small size. A residue
// counts with the size of its neighbours.
#pragma once

#include "core/matrix/column_pass.hpp"
#include "core/model/rounding.hpp"
#include "core/verify/conditions.hpp"

namespace denselp {

// The most that the grade `nearby` allows.
inline constexpr double kLargestChange = 1e-14;

// The units in which sizes are compared: variable k's value is multiplied by its factor, and its
// cost divided. Any positive ones define a measure. Without any, the model's own serve.
struct Units {
  double of(Index k) const { return factors.empty() ? 1 : factors[k]; }
  std::vector<double> factors;
};

// The model and the units must outlive these two.
class BoundSizes {
 public:
  BoundSizes(const Model& model, const Basis& basis, const Units& units);
  // What a move of that variable's bounds is measured against.
  double of(Index k) const;

 private:
  double own_size(Index k, double bound) const;
  void weigh_rows(const std::vector<bool>& is_away_from_zero);

  const Model& model_;
  const Units& units_;
  Rounding rounding_;
  double median_;
  ColumnFacts largest_entries_;
  std::vector<double> row_weights_;  // over the columns that are not at zero
};

class CostSizes {
 public:
  CostSizes(const Model& model, const Units& units);
  double own(Index j) const { return own_[j]; }
  // What a move of that cost is measured against. It reads the column.
  double of(Index j) const;

 private:
  const Units& units_;
  ColumnFacts weights_;
  std::vector<double> own_;
  double median_;
};

// What a change of the matrix is measured against: |A| |x| for a primal witness, or |A'| |y|.
std::vector<double> sizes_of_sums(const Model& model, Witness witness,
                                  std::span<const double> factors);

// Rounded up, and infinite for a NaN.
double relative_change(double change, double size);

// `moves` is by variable: how far the bounds have moved besides. It may be empty.
double change_of_bounds(const Model& model, const Basis& basis,
                        std::span<const Violation> violations, std::span<const double> moves,
                        const Units& units);

struct CostChange {
  double change = 0;
  double of_objective = 0;  // at those values, at most
};
CostChange change_of_costs(const Model& model, std::span<const Violation> violations,
                           std::span<const double> moves, const Balls& values, const Units& units);

}  // namespace denselp
