#include "core/cases/basis_lines.hpp"

namespace denselp {
namespace {

constexpr double kLeastPivotOfAProvedBasis = 1e-15;

}  // namespace

BasisLines::BasisLines(const ScaledMatrix& matrix, const Basis& basis) : matrix_(matrix) {
  for (Index k = 0; k < matrix.columns() + matrix.rows(); ++k)
    roles_.push_back(status_in(basis, k) == BasisStatus::basic ? kBasic : kNonbasic);
  std::vector<Role> repaired = roles_;
  factor_.emplace(matrix, repaired, kLeastPivotOfAProvedBasis, parallel::AmbientCheckpoint::poll);
  is_nonsingular_ = repaired == roles_;
}

// A value in the model over the same value in the scaled matrix.
double BasisLines::unit(Index k) const {
  return k < matrix_.columns() ? matrix_.column_scale[k]
                               : 1 / matrix_.row_scale[k - matrix_.columns()];
}

std::vector<double> BasisLines::moves_of_values(std::vector<double> moves) const {
  for (Index k = 0; k < std::ssize(moves); ++k) moves[k] /= unit(k);
  factor_.value().solve_dependent(kPrimal, moves);
  for (Index k = 0; k < std::ssize(moves); ++k) moves[k] = moves[k] * unit(k) + 0.0;
  return moves;
}

std::vector<double> BasisLines::reduced_costs(const std::vector<double>& costs) const {
  std::vector<double> prices = costs;
  for (Index k = 0; k < std::ssize(costs); ++k) prices[k] *= unit(k);
  factor_.value().solve_dependent(kDual, prices);
  for (Index k = 0; k < std::ssize(costs); ++k)
    prices[k] = roles_[k] == kBasic ? 0 : costs[k] - prices[k] / unit(k);
  return prices;
}

}  // namespace denselp
