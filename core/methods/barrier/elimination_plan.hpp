// Chooses the barrier's elimination from the matrix's pattern alone, and estimates its work.
//
// A candidate takes the rows up to some length for sparse, in the program or in its dual, and keeps
// the others. With k kept rows, an iteration takes k^2 flops for each column of V, k^3 / 3 for
// their factor, the sparse factor's own, and seven passes over all entries. Counts of entries give
// a lower bound of that, and only candidates whose bound beats the best so far are ordered.
#pragma once

#include <optional>
#include <vector>

#include "core/matrix/scaled_matrix.hpp"
#include "core/methods/barrier/elimination_order.hpp"

namespace denselp {

struct EliminationPlan {
  bool on_dual = false;            // the rest then speaks of the dual program
  std::vector<Index> sparse_rows;  // ascending
  EliminationOrder order;          // of the columns, if any row is sparse
  Index kept_rows = 0;
  double iteration_work = 0;  // in the unit of core/control/work.hpp
};

// It polls the ambient checkpoint. The matrix must outlive it.
class EliminationPlanner {
 public:
  // That share of the longer side's lines are paired with others, and cost nothing.
  explicit EliminationPlanner(const Matrix& matrix, double duplicate_share = 0);

  // No plan's iteration takes less.
  double least_work() const;
  EliminationPlan plan(std::optional<bool> on_dual = std::nullopt) const;

 private:
  struct Candidate {
    bool on_dual;
    Index longest;  // of its sparse rows, or -1
    double kept_rows = 0;
    double kept_entries = 0;
    double sparse_entries = 0;
    double squares = 0;  // of the sparse rows' lengths
    double least_work = 0;
  };

  void add_candidates(bool on_dual);
  double work_of(const Candidate& candidate, const EliminationOrder* order) const;
  std::optional<EliminationPlan> ordered(const Candidate& candidate, double most_work) const;

  const Matrix& matrix_;
  double duplicate_share_;
  std::array<std::vector<Index>, 2> lengths_;  // of the rows and of the columns
  std::vector<Candidate> candidates_;          // by their least work
};

// Those rows, scaled.
parallel::CompressedLines rows_as_lines(const ScaledMatrix& matrix, const std::vector<Index>& rows);

}  // namespace denselp
