#include "core/methods/active_set/principal_tableau.hpp"

#include <algorithm>

namespace denselp {

using parallel::kColumns;
using parallel::kRows;

PrincipalTableau::PrincipalTableau(parallel::DenseMatrix entries,
                                   std::vector<VariableIndex> variables)
    : variables_(std::move(variables)) {
  for (Index slot = 0; slot < size(); ++slot) diagonal_.push_back(entries(slot, slot));
  entries_ = parallel::DeferredMatrix(std::move(entries), std::clamp<Index>(size() / 20, 4, 64));
}

void PrincipalTableau::combine(std::span<const parallel::WeightedLine> columns,
                               std::vector<double>& sum) const {
  sum.resize(size());
  entries_.combine(kRows, columns, {0, size()}, sum.data());
}

double PrincipalTableau::diagonal(Index slot) {
  const parallel::WeightedLine column{slot, 1};
  entries_.combine(kRows, {&column, 1}, {slot, slot + 1}, diagonal_.data());
  return diagonal_[slot];
}

void PrincipalTableau::pivot_crosswise(Index first, Index second) {
  exchange(second, first);
  exchange(first, second);
  std::swap(variables_[first], variables_[second]);
}

void PrincipalTableau::exchange(Index row, Index column) {
  const parallel::Range all{0, size()};
  if (entries_.full()) entries_.flush();
  entries_.load_line(kRows, column, all);
  entries_.load_line(kColumns, row, all);
  const double* const down = entries_.pivot_line(kRows);
  const double* const across = entries_.pivot_line(kColumns);
  const double pivot = down[row];
  const double inverse = 1 / pivot;
  for (Index slot = 0; slot < size(); ++slot)
    diagonal_[slot] -= down[slot] * across[slot] * inverse;
  diagonal_[row] = -across[row] * inverse;
  diagonal_[column] = row == column ? inverse : down[column] * inverse;
  for (const parallel::Axis along : {kRows, kColumns})
    entries_.apply_exchange({row, column}, pivot, along, all);
  entries_.commit_exchange({row, column}, pivot);
}

}  // namespace denselp
