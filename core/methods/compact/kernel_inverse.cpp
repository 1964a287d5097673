#include "core/methods/compact/kernel_inverse.hpp"

#include <algorithm>

#include "core/control/thresholds.hpp"
#include "parallel/dense/small_inverse.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

KernelInverse::KernelInverse(const DenseCopy& matrix, Index max_order)
    : matrix_(matrix),
      inverse_(max_order + 1, max_order + 1),
      weights_(max_order + 1),
      gathered_(max_order + 1) {
  for (Index t = 0; t <= max_order; ++t) columns_of_inverse_.push_back(inverse_.column(t));
}

bool KernelInverse::factor(std::span<const Index> basic_columns,
                           std::span<const Index> tight_rows) {
  if (basic_columns.size() != tight_rows.size() || std::ssize(tight_rows) >= inverse_.rows())
    return false;
  for (const Space space : {kPrimal, kDual}) {
    tail_[space].clear();
    lines_[space].clear();
    for (const Index number : space == kPrimal ? basic_columns : tight_rows) append(space, number);
  }
  return refactor();
}

bool KernelInverse::refactor() {
  const Index k = order();
  for (Index p = 0; p < k; ++p) {
    for (Index t = 0; t < k; ++t) inverse_(t, p) = lines_[kPrimal][p][tail_[kDual][t]];
  }
  return parallel::invert(inverse_.view().block({0, k}, {0, k}), threshold::kZeroTolerance);
}

Index KernelInverse::variable_at(Space space, Index slot) const {
  const bool is_in_head = slot < head(space);
  const Index number = is_in_head ? slot : tail_[space][slot - head(space)];
  const bool is_row = is_in_head == (space == kPrimal);
  return is_row ? matrix_.columns() + number : number;
}

void KernelInverse::solve(Space along, const double* x, double* line) const {
  const Index k = order();
  double* const tail = line + head(along);
  if (along == kPrimal) {
    std::fill_n(tail, k, 0.0);
    parallel::add_combination({0, k}, k, columns_of_inverse_.data(), x, tail);
  } else {
    parallel::dots(k, k, columns_of_inverse_.data(), x, tail);
  }
  for (Index p = 0; p < k; ++p) weights_[p] = along == kPrimal ? tail[p] : -tail[p];
  parallel::add_combination({0, head(along)}, k, lines_[along].data(), weights_.data(), line);
}

void KernelInverse::load_line(Space along, Index slot, double* line) {
  const Space own = other(along);
  if (slot < head(own)) {
    const double* const entries = line_of_matrix(along, slot);
    std::copy_n(entries, head(along), line);
    for (Index p = 0; p < order(); ++p)
      gathered_[p] = (along == kPrimal ? -1 : 1) * entries[tail_[own][p]];
  } else {
    std::fill_n(line, head(along), 0.0);
    std::fill_n(gathered_.begin(), order(), 0.0);
    gathered_[slot - head(own)] = 1;
  }
  solve(along, gathered_.data(), line);
}

bool KernelInverse::exchange(Index leaving_slot, Index entering_slot, const double* column,
                             const double* row) {
  const Index k = order();
  const bool row_leaves = leaving_slot < head(kPrimal);
  const bool column_enters = entering_slot < head(kDual);
  if (row_leaves && column_enters && k + 1 == inverse_.rows()) return false;
  const double inverse_pivot = 1 / row[entering_slot];
  const double* const u = column + head(kPrimal);
  const double* const rho = row + head(kDual);
  parallel::add_outer_product(-inverse_pivot, u, rho, inverse_.view().block({0, k}, {0, k}));
  for (Index p = 0; p < k; ++p) {
    inverse_(k, p) = -inverse_pivot * rho[p];
    inverse_(p, k) = inverse_pivot * u[p];
  }
  inverse_(k, k) = inverse_pivot;
  if (column_enters) append(kPrimal, entering_slot);
  if (row_leaves) append(kDual, leaving_slot);
  if (!row_leaves) remove(kPrimal, leaving_slot - head(kPrimal));
  if (!column_enters) remove(kDual, entering_slot - head(kDual));
  return true;
}

void KernelInverse::append(Space space, Index number) {
  tail_[space].push_back(number);
  lines_[space].push_back(line_of_matrix(space, number));
}

void KernelInverse::remove(Space space, Index place) {
  const Index last = std::ssize(tail_[space]) - 1;
  const Index length = std::ssize(tail_[other(space)]);
  for (Index p = 0; p < length; ++p) {
    if (space == kPrimal) {
      inverse_(place, p) = inverse_(last, p);
    } else {
      inverse_(p, place) = inverse_(p, last);
    }
  }
  tail_[space][place] = tail_[space].back();
  lines_[space][place] = lines_[space].back();
  tail_[space].pop_back();
  lines_[space].pop_back();
}

}  // namespace denselp
