// The symbolic half of a sparse factor of the sum of l l' over some lines l: the order of its
// nodes, and the pattern of L.
//
// The order is AMD's. Row i of L is the subtree of the elimination tree between i and the first
// node of each line that i is in (Liu, "The role of elimination trees in sparse factorization",
// 1990). Nodes are eliminated sparsely for as long as that is cheaper than dense arithmetic, and
// the rest may form a dense *core*. A *place* is a node's number in the order.
#pragma once

#include <optional>
#include <vector>

#include "denselp/matrix.hpp"
#include "parallel/sparse/compressed_lines.hpp"

namespace denselp {

// Finding one polls the ambient checkpoint.
struct EliminationOrder {
  static EliminationOrder with_dense_core(const parallel::CompressedLines& lines, Index nodes);
  // None where L would have more entries than that.
  static std::optional<EliminationOrder> without_core(const parallel::CompressedLines& lines,
                                                      Index nodes, Index max_entries);

  Index nodes() const { return std::ssize(node_at); }
  Index sparse_nodes() const { return std::ssize(start) - 1; }
  Index core_nodes() const { return nodes() - sparse_nodes(); }
  // Of one factorisation, with scattered updates counted at their price in dense flops.
  double flops() const;

  std::vector<Index> node_at;  // each place
  std::vector<Index> place_of;
  // The sparse columns of L, as ascending places below the diagonal.
  std::vector<Index> start{0};
  std::vector<Index> below;
};

}  // namespace denselp
