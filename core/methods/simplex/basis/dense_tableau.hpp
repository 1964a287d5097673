// The tableau with all its entries, held as T + U V' so that a few dozen pivots are applied by one
// dgemm. A pivot takes two flops an entry, whatever the basis.
#pragma once

#include "core/control/work.hpp"
#include "core/methods/simplex/basis/tableau.hpp"

namespace denselp {

class DenseTableau final : public Tableau {
 public:
  DenseTableau(const BasisFactor& factor, Vertex& vertex, std::span<const VariableIndex> members);

  void load_line(Space along, SlotIndex slot, Range range) override {
    matrix_.load_line(axis(along), slot, range);
  }
  const double* pivot_line(Space along) const override { return matrix_.pivot_line(axis(along)); }
  void combine(Space along, Lines lines, Range range, double* out) const override {
    matrix_.combine(axis(along), lines, range, out);
  }
  void update(const Pivot& pivot, Space along, Range range) override {
    matrix_.apply_exchange({pivot.slot[kPrimal], pivot.slot[kDual]}, pivot.entry, axis(along),
                           range);
  }
  bool needs_flush() const override { return matrix_.full(); }
  double work_since_last_call() override {
    return work::tableau_pivot(static_cast<double>(slots(kPrimal).size()),
                               static_cast<double>(slots(kDual).size()));
  }
  void multiply_add(Space space, parallel::ConstMatrixView independent,
                    parallel::MatrixView dependent) const override;
  std::optional<parallel::ConstMatrixView> dense_entries() const override {
    return matrix_.flushed();
  }

 private:
  static parallel::Axis axis(Space space) {
    return space == kPrimal ? parallel::kRows : parallel::kColumns;
  }
  Index reads_per_slot() const override { return max_pending_ / 2 + 16; }
  void record_exchange(const Pivot& pivot) override {
    matrix_.commit_exchange({pivot.slot[kPrimal], pivot.slot[kDual]}, pivot.entry);
  }
  void apply_exchanges() override { matrix_.flush(); }
  void remove_line(Space space, SlotIndex slot) override { matrix_.remove(axis(space), slot); }

  Index max_pending_;
  parallel::DeferredMatrix matrix_;
};

}  // namespace denselp
