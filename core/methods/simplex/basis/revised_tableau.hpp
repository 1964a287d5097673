// The revised simplex: the tableau without its entries. A row or a column costs one solve with the
// product form and one product with the tight rows or the basic columns, so a pivot on a kernel of
// order k reads about k (m + n) entries of a dense matrix, and memory follows the nonzeros.
//
// A flush factors the basis afresh. It is due when the eta file has cost as much as that.
#pragma once

#include "core/methods/simplex/basis/product_form.hpp"
#include "core/methods/simplex/basis/tableau.hpp"

namespace denselp {

class RevisedTableau final : public Tableau {
 public:
  RevisedTableau(const ScaledMatrix& matrix, const std::shared_ptr<const BasisFactor>& factor,
                 Vertex& vertex, std::span<const VariableIndex> members,
                 parallel::Checkpoint checkpoint, bool may_turn_dense = true);

  void prepare_line(Space along, SlotIndex slot) override;
  void load_line(Space along, SlotIndex slot, Range range) override;
  const double* pivot_line(Space along) const override { return pivot_line_[along].data(); }
  void prepare_sum(Space along, Lines lines) override { compute(along, lines, sum_); }
  void combine(Space along, Lines lines, Range range, double* out) const override;
  void update(const Pivot& pivot, Space along, Range range) override;
  bool needs_flush() const override;
  bool needs_rebuild() const override { return has_lost_rank_ || is_outgrown_; }
  double work_since_last_call() override;
  void multiply_add(Space space, parallel::ConstMatrixView independent,
                    parallel::MatrixView dependent) const override;

  // Its pivots have cost so much more than a dense tableau's that building one would have paid.
  bool is_outgrown() const { return is_outgrown_; }

 private:
  Index reads_per_slot() const override { return 8; }
  void record_exchange(const Pivot& pivot) override;
  void compare_with_dense_form();
  void apply_exchanges() override;
  void compute(Space along, Lines lines, std::vector<double>& by_variable);
  void gather(const std::vector<double>& by_variable, Space along, Range range, double* out) const;
  double reads_per_factorisation() const;

  const ScaledMatrix& matrix_;
  parallel::Checkpoint checkpoint_;
  bool may_turn_dense_;
  ProductForm inverse_;
  std::array<std::vector<double>, 2> line_;  // by variable, like the sum
  std::vector<double> sum_;
  std::array<std::vector<double>, 2> pivot_line_;
  std::vector<ProductForm::Term> terms_;
  double reads_at_last_exchange_ = 0;
  double reads_at_last_report_ = 0;
  double excess_flops_ = 0;  // over those of a dense tableau
  bool is_outgrown_ = false;
  bool has_lost_rank_ = false;
};

// Whether a dense tableau of that many entries takes little more memory than the matrix does.
bool can_afford_tableau(const ScaledMatrix& matrix, Index entries);

}  // namespace denselp
