#include "core/methods/working_set/leja_crash.hpp"

#include <algorithm>
#include <cmath>

#include "core/control/thresholds.hpp"
#include "core/control/work.hpp"
#include "core/matrix/gathering.hpp"
#include "parallel/dense/lu.hpp"
#include "parallel/dense/transpose.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp {
namespace {

template <class Condition>
std::vector<Index> variables_where(Range variables, const Condition& holds) {
  std::vector<Index> found;
  for (VariableIndex k{variables.begin}; k < variables.end; ++k) {
    if (holds(k)) found.push_back(k);
  }
  return found;
}

// The entries where those variables meet, with the longer list down the result.
parallel::DenseMatrix tall_block(const ScaledMatrix& matrix, std::vector<Index> rows,
                                 const std::vector<Index>& columns) {
  for (Index& row : rows) row -= matrix.columns();
  const RowSelection selection(std::move(rows), matrix.rows());
  const Excerpt entries(matrix, selection, columns);
  parallel::DenseMatrix block(selection.size(), std::ssize(columns));
  parallel::for_each_index(block.columns(), 4 * block.rows(), [&](Index c) {
    entries.gather(selection, {0, block.rows()}, columns[c], block.column(c));
  });
  if (block.rows() > block.columns()) return block;
  parallel::DenseMatrix turned(block.columns(), block.rows());
  parallel::transpose(block.view(), turned.view());
  return turned;
}

// Returns their places among the candidates. A forced variable that depends on the earlier ones is
// dropped, and since its pivot was noise, the LU is made again without it.
std::vector<Index> choose_partners(const ScaledMatrix& matrix, std::vector<Index>& forced,
                                   const std::vector<Index>& candidates, bool is_tall,
                                   Monitor& monitor) {
  while (!forced.empty()) {
    monitor.check();
    monitor.spend(work::flops(std::pow(forced.size(), 2) * static_cast<double>(candidates.size())));
    const parallel::Lu lu(
        is_tall ? tall_block(matrix, candidates, forced) : tall_block(matrix, forced, candidates),
        monitor.checkpoint());
    std::vector<Index> independent;
    for (Index p = 0; p < lu.size(); ++p) {
      if (std::abs(lu.pivot(p)) >= threshold::kZeroTolerance) independent.push_back(forced[p]);
    }
    if (independent.size() == forced.size()) return lu.pivot_rows();
    forced = std::move(independent);
  }
  return {};
}

}  // namespace

bool crash_on_leja_points(const Program& program, Vertex& vertex, double feasibility,
                          Monitor& monitor) {
  const Range columns{0, program.columns()};
  const Range rows{program.columns(), program.variables()};
  const bool is_tall = rows.size() > columns.size();
  const Range long_side = is_tall ? rows : columns;

  std::vector<Index> forced = variables_where(
      is_tall ? columns : rows, [&](VariableIndex k) { return vertex.is_superbasic(k); });
  const auto is_violator = [&](VariableIndex k) { return vertex.violation(k) > feasibility; };
  if (!program.matrix.is_mostly_dense() || forced.empty() ||
      variables_where(long_side, is_violator).empty())
    return false;

  const double share = threshold::kLejaCandidatesPerVariable * static_cast<double>(forced.size()) /
                       static_cast<double>(long_side.size());
  const std::vector<Index> candidates = variables_where(long_side, [&](VariableIndex k) {
    return parallel::unit_noise(k) < share && !vertex.is_inert(k);
  });
  if (candidates.size() <= forced.size()) return false;

  const std::vector<Index> chosen =
      choose_partners(program.matrix, forced, candidates, is_tall, monitor);
  for (std::size_t p = 0; p < forced.size(); ++p) {
    for (const VariableIndex k : {VariableIndex(forced[p]), VariableIndex(candidates[chosen[p]])}) {
      vertex.roles[k] = other(vertex.roles[k]);
      vertex.move_to_breakpoint(k);
    }
  }
  return true;
}

}  // namespace denselp
