// P A = L U with partial pivoting, for an m x n A with m >= n: m n^2 - n^3 / 3 flops, nearly all in
// dgemm. Only a square one is solved with.
// A singular matrix is factored too; its dependent columns show as tiny diagonal entries of U.
#pragma once

#include <vector>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/checkpoint.hpp"
#include "parallel/runtime/task_graph.hpp"

namespace denselp::parallel {

class Lu {
 public:
  Lu() = default;
  Lu(DenseMatrix a, const Checkpoint& checkpoint);

  Index size() const { return factors_.columns(); }
  double pivot(Index column) const { return factors_(column, column); }
  // For each column, the row of A that holds its pivot.
  std::vector<Index> pivot_rows() const;

  // B = inverse(op(A)) B.
  void solve(Op op, MatrixView b) const;

 private:
  using Task = TaskGraph::Task;
  Task add_panel(TaskGraph& graph, Range panel, Task after);
  Task add_update(TaskGraph& graph, Range panel, Range columns, Index pieces,
                  const std::vector<Task>& after);
  void factor_panel(Range panel);
  void solve_for_upper(Range panel, Range columns);
  void subtract_panel(Range panel, Range columns, Range rows);
  void solve_together(Op op, MatrixView b) const;
  void swap_rows(Range steps, Op op, MatrixView b) const;

  DenseMatrix factors_;
  std::vector<int> swaps_;  // step i exchanged rows i and swaps_[i]
};

}  // namespace denselp::parallel
