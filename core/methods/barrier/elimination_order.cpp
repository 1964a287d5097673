#include "core/methods/barrier/elimination_order.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "parallel/runtime/checkpoint.hpp"
#include "parallel/sparse/ordering.hpp"

namespace denselp {
namespace {

constexpr double kFlopsPerScatteredFlop = 12;
constexpr double kDenseDegreeOverRoot = 10;  // AMD's own rule for a node that it orders last

class Analysis {
 public:
  Analysis(const parallel::CompressedLines& lines, Index nodes)
      : lines_(lines), m_(nodes), lines_of_(lines.transposed(nodes)) {
    set_order(fill_reducing_order());
  }

  // Finds the elimination tree and each column's count. False once L has more entries than that.
  bool count_entries(Index most) {
    counts_.assign(m_, 0);
    Index entries = 0;
    return walk_rows_of_l(m_, [&](Index /*row*/, Index place) {
      ++counts_[place];
      return ++entries <= most;
    });
  }

  // AMD finishes one subtree before the next. Any order with children before their parents has the
  // same fill, and this one puts the long columns last. Returns how many are better kept sparse.
  Index move_long_columns_last() {
    std::vector<Index> longest_below = counts_;
    for (Index p = 0; p < m_; ++p) {
      if (parent_[p] >= 0)
        longest_below[parent_[p]] = std::max(longest_below[parent_[p]], longest_below[p]);
    }
    std::vector<Index> places(m_);
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&](Index p) { return longest_below[p]; });
    std::vector<Index> rows;
    std::vector<Index> counts;
    for (const Index p : places) {
      rows.push_back(order_.node_at[p]);
      counts.push_back(counts_[p]);
    }
    set_order(std::move(rows));
    counts_ = std::move(counts);
    Index sparse = 0;
    while (sparse < m_ &&
           kFlopsPerScatteredFlop * std::pow(counts_[sparse] + 1, 2) <= std::pow(m_ - sparse, 2))
      ++sparse;
    return sparse;
  }

  EliminationOrder with_pattern(Index sparse_nodes) {
    for (Index p = 0; p < sparse_nodes; ++p)
      order_.start.push_back(order_.start.back() + counts_[p]);
    order_.below.resize(order_.start.back());
    std::vector<Index> next = order_.start;
    walk_rows_of_l(sparse_nodes, [&](Index row, Index place) {
      order_.below[next[place]++] = row;
      return true;
    });
    assert(std::equal(next.begin(), next.end() - 1, order_.start.begin() + 1));  // as counted
    return std::move(order_);
  }

 private:
  // Nodes that share a line are neighbours. Those with very many are left out of the graph, which
  // would otherwise grow as the square of the nodes, and come last.
  std::vector<Index> fill_reducing_order() const {
    const auto most = static_cast<Index>(kDenseDegreeOverRoot * std::sqrt(static_cast<double>(m_)));
    parallel::Graph graph;
    std::vector<bool> is_dense(m_);
    std::vector<Index> seen_by(m_, -1);
    for (Index i = 0; i < m_; ++i) {
      Index degree = 0;
      lines_of_[i].for_nonzeros([&](Index c, double /*entry*/) {
        if (degree > most) return;
        lines_[c].for_nonzeros([&](Index k, double /*entry*/) {
          if (std::exchange(seen_by[k], i) == i) return;
          ++degree;
          if (k < i && !is_dense[k]) graph.neighbours.push_back(k);
        });
        parallel::count_work(lines_[c].size);
      });
      is_dense[i] = degree > most;
      if (is_dense[i]) graph.neighbours.resize(graph.start.back());
      std::sort(graph.neighbours.begin() + graph.start.back(), graph.neighbours.end());
      graph.start.push_back(std::ssize(graph.neighbours));
    }
    std::vector<Index> rows = parallel::minimum_degree_order(graph);
    std::ranges::stable_partition(rows, [&](Index i) { return !is_dense[i]; });
    return rows;
  }

  void set_order(std::vector<Index> rows) {
    order_.node_at = std::move(rows);
    order_.place_of.resize(m_);
    for (Index p = 0; p < m_; ++p) order_.place_of[order_.node_at[p]] = p;
  }

  // Calls visit(row, place) for each entry of L's first columns, row by row, while it returns true.
  template <class Visit>
  bool walk_rows_of_l(Index columns, const Visit& visit) {
    parent_.assign(m_, -1);
    std::vector<Index> first_place(lines_.lines(), -1);
    std::vector<Index> seen_by(m_, -1);
    bool goes_on = true;
    for (Index row = 0; row < m_ && goes_on; ++row) {
      seen_by[row] = row;
      Index work = 1;
      lines_of_[order_.node_at[row]].for_nonzeros([&](Index c, double /*entry*/) {
        if (first_place[c] < 0) first_place[c] = row;
        for (Index p = first_place[c]; p < columns && seen_by[p] != row; p = parent_[p], ++work) {
          seen_by[p] = row;
          if (parent_[p] < 0) parent_[p] = row;
          goes_on = visit(row, p);
        }
      });
      parallel::count_work(work);
    }
    return goes_on;
  }

  const parallel::CompressedLines& lines_;
  Index m_;
  EliminationOrder order_;
  parallel::CompressedLines lines_of_;  // each node
  std::vector<Index> parent_;           // by place, like the counts
  std::vector<Index> counts_;
};

}  // namespace

EliminationOrder EliminationOrder::with_dense_core(const parallel::CompressedLines& lines,
                                                   Index nodes) {
  Analysis analysis(lines, nodes);
  analysis.count_entries(std::numeric_limits<Index>::max());
  return analysis.with_pattern(analysis.move_long_columns_last());
}

std::optional<EliminationOrder> EliminationOrder::without_core(
    const parallel::CompressedLines& lines, Index nodes, Index max_entries) {
  Analysis analysis(lines, nodes);
  if (!analysis.count_entries(max_entries)) return std::nullopt;
  return analysis.with_pattern(nodes);
}

double EliminationOrder::flops() const {
  double scattered = 0;
  for (Index p = 0; p < sparse_nodes(); ++p) scattered += std::pow(start[p + 1] - start[p], 2);
  return kFlopsPerScatteredFlop * scattered + std::pow(core_nodes(), 3) / 3;
}

}  // namespace denselp
