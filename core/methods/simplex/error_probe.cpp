#include "core/methods/simplex/error_probe.hpp"

#include <cmath>
#include <utility>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {

ErrorProbe::ErrorProbe(const Tableau& tableau, Space repaired)
    : tableau_(tableau), repaired_(repaired) {
  probe_[repaired].resize(tableau.slots(repaired).size());
  dropped_.resize(tableau.slots(repaired).size());
  for (const VariableIndex k : tableau.slots(other(repaired)).variable) {
    probe_[other(repaired)].push_back(2 * parallel::unit_noise(k) - 1);
  }
  add_lines({0, std::ssize(probe_[other(repaired)])}, probe_[repaired]);
}

void ErrorProbe::add_lines(Range lines, std::vector<double>& sum) {
  const parallel::ConstMatrixView t = *tableau_.dense_entries();
  const bool by_columns = repaired_ == kPrimal;
  parallel::gemm(sign_of(repaired_), by_columns ? parallel::Op::plain : parallel::Op::transposed,
                 by_columns ? t.column_range(lines) : t.row_range(lines), parallel::Op::plain,
                 parallel::as_column(probe_[other(repaired_)].data() + lines.begin, lines.size()),
                 1, parallel::as_column(sum.data(), std::ssize(sum)));
}

double ErrorProbe::product(Range range) const {
  return parallel::dot(range.size(), tableau_.pivot_line(other(repaired_)) + range.begin,
                       probe_[other(repaired_)].data() + range.begin);
}

double ErrorProbe::error(SlotIndex slot, double product) const {
  return std::abs(probe_[repaired_][slot] - sign_of(repaired_) * product - dropped_[slot]);
}

void ErrorProbe::begin(const Pivot& pivot) {
  std::swap(probe_[kPrimal][pivot.slot[kPrimal]], probe_[kDual][pivot.slot[kDual]]);
  dropped_factor_ =
      pivot.elimination_factor(repaired_) * std::exchange(dropped_[pivot.slot[repaired_]], 0);
}

void ErrorProbe::update(Range range) {
  if (dropped_factor_ == 0) return;
  parallel::add_scaled(range.size(), dropped_factor_, tableau_.pivot_line(repaired_) + range.begin,
                       dropped_.data() + range.begin);
}

void ErrorProbe::drop(Space space, SlotIndex slot) {
  if (space == repaired_) {
    dropped_[slot] = dropped_.back();
    dropped_.pop_back();
  } else {
    add_lines({slot, slot + 1}, dropped_);
  }
  probe_[space][slot] = probe_[space].back();
  probe_[space].pop_back();
}

}  // namespace denselp
