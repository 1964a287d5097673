#include "core/methods/barrier/sparse_ldl.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/methods/barrier/dense_block.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/pair.hpp"

namespace denselp {
namespace {

using parallel::Pair;

// For each thread. One column may read the whole sparse factor.
constexpr Index kColumnsBetweenCheckpoints = 16;
// Shares of a pivot's diagonal entry: where doubles keep five digits, and where pairs keep none.
constexpr double kWorthDoubling = 1e-11;
constexpr double kCancelledPair = 1e-30;
constexpr double kFirstRaise = 4e-15;
constexpr double kLastRaise = 1e-13;

double less_product(double y, double a, double x) { return y - a * x; }
double quotient(double a, double b) { return a / b; }
double high_of(double x) { return x; }
double high_of(Pair x) { return x.high; }

}  // namespace

SparseLdl::SparseLdl(parallel::CompressedLines lines, const EliminationOrder& order,
                     parallel::Checkpoint checkpoint)
    : lines_(std::move(lines)),
      order_(order),
      checkpoint_(std::move(checkpoint)),
      by_place_(parallel::CompressedLines::across(lines_.lines(), order.nodes(),
                                                  [&](Index line, const auto& visit) {
                                                    lines_[line].for_nonzeros(
                                                        [&](Index node, double value) {
                                                          visit(order.place_of[node], value);
                                                        });
                                                  })),
      placed_(by_place_.transposed(lines_.lines())),
      link_start_(order.nodes() + 1),
      links_(order.below.size()),
      values_(order.below.size()),
      inverse_pivots_(order.sparse_nodes()),
      core_(order.core_nodes(), order.core_nodes()) {
  for (const Index place : order_.below) ++link_start_[place + 1];
  std::partial_sum(link_start_.begin(), link_start_.end(), link_start_.begin());
  std::vector<Index> next = link_start_;
  for (Index p = 0; p < order_.sparse_nodes(); ++p) {
    for (Index e = order_.start[p]; e < order_.start[p + 1]; ++e)
      links_[next[order_.below[e]]++] = {p, e};
    parallel::count_work(order_.start[p + 1] - order_.start[p]);
  }
}

// Adds that column, less the earlier columns' share, to the sums from its place on. Returns the
// diagonal entry as it was before that.
template <class Real>
double SparseLdl::form_column(Index place, const Columns<Real>& earlier,
                              std::vector<Real>& sums) const {
  sums[place] = Real{diagonal_[order_.node_at[place]]};
  by_place_[place].for_nonzeros([&](Index line, double entry) {
    const Real factor = less_product(Real{}, Real{weights_[line]}, Real{entry});
    const parallel::Entries entries = placed_[line];
    for (Index e = entries.size - 1; e >= 0 && entries.at[e] >= place; --e)
      sums[entries.at[e]] = less_product(sums[entries.at[e]], factor, Real{entries.values[e]});
  });
  const double diagonal = high_of(sums[place]);
  sums[place] = less_product(sums[place], Real{-raise_}, Real{diagonal});
  for (Index link = link_start_[place]; link < link_start_[place + 1]; ++link) {
    const auto [p, first] = links_[link];
    const Real negated = less_product(Real{}, earlier.values[first], earlier.pivots[p]);
    const Real factor = less_product(Real{}, negated, Real{1});
    for (Index e = first; e < order_.start[p + 1]; ++e)
      sums[order_.below[e]] = less_product(sums[order_.below[e]], factor, earlier.values[e]);
  }
  return diagonal;
}

// False where a pivot was under that share of its diagonal entry, and was left out.
template <class Real>
bool SparseLdl::factor_sparse_columns(double least_share, Columns<Real>& columns) const {
  columns = {std::vector<Real>(values_.size()), std::vector<Real>(order_.sparse_nodes())};
  std::vector<Real> sums(order_.nodes());
  bool are_sound = true;
  for (Index p = 0; p < order_.sparse_nodes(); ++p) {
    const double diagonal = form_column(p, columns, sums);
    const bool is_sound = high_of(sums[p]) > least_share * diagonal;
    are_sound = are_sound && is_sound;
    if (is_sound) columns.pivots[p] = sums[p];
    for (Index e = order_.start[p]; e < order_.start[p + 1]; ++e) {
      const Real entry = std::exchange(sums[order_.below[e]], {});
      if (is_sound) columns.values[e] = quotient(entry, sums[p]);
    }
    if (order_.start[p + 1] - order_.start[p] > kColumnsBetweenCheckpoints || p % 1024 == 0)
      checkpoint_();
  }
  return are_sound;
}

void SparseLdl::factor(std::span<const double> diagonal, std::span<const double> weights) {
  diagonal_ = diagonal;
  weights_ = weights;
  const auto keep = [&](const auto& columns) {
    std::ranges::transform(columns.values, values_.begin(), [](auto x) { return high_of(x); });
    std::ranges::transform(columns.pivots, inverse_pivots_.begin(),
                           [](auto x) { return high_of(x) > 0 ? 1 / high_of(x) : 0; });
  };
  if (!is_doubled_) {
    const bool has_core = order_.core_nodes() > 0;
    Columns<double> columns;
    is_doubled_ =
        !factor_sparse_columns(has_core ? kCancelledPivot : kWorthDoubling, columns) && !has_core;
    if (has_core) factor_core(columns);
    if (!is_doubled_) return keep(columns);
  }
  Columns<Pair> columns;
  factor_sparse_columns(kCancelledPair, columns);
  keep(columns);
}

bool SparseLdl::raise_diagonal() {
  if (order_.core_nodes() == 0 || raise_ >= kLastRaise) return false;
  raise_ = std::max(kFirstRaise, 16 * raise_);
  return true;
}

void SparseLdl::factor_core(const Columns<double>& sparse) {
  const Index begin = order_.sparse_nodes();
  std::vector<double> least(core_.rows());
  const int parts = parallel::parts_for(core_.rows() * core_.rows());
  std::vector own_sums(parts, std::vector<double>(order_.nodes()));
  const Index width = parts * kColumnsBetweenCheckpoints;
  for (Index first = 0; first < core_.rows(); first += width) {
    parallel::for_parts(parts, [&](int part) {
      std::vector<double>& own = own_sums[part];
      for (Index c = first + part; c < std::min(core_.rows(), first + width); c += parts) {
        least[c] = kCancelledPivot * form_column(begin + c, sparse, own);
        for (Index i = c; i < core_.rows(); ++i) core_(i, c) = std::exchange(own[begin + i], 0);
      }
    });
    checkpoint_();
  }
  parallel::factor_cholesky(core_.view(), least, checkpoint_);
}

void SparseLdl::solve(std::span<double> b) const {
  std::vector<double> x(b.size());
  for (Index p = 0; p < order_.nodes(); ++p) x[p] = b[order_.node_at[p]];
  const Index sparse = order_.sparse_nodes();
  for (Index p = 0; p < sparse; ++p) {
    for (Index e = order_.start[p]; e < order_.start[p + 1]; ++e)
      x[order_.below[e]] -= values_[e] * x[p];
  }
  parallel::solve_cholesky(core_.view(), x.data() + sparse);
  for (Index p = sparse - 1; p >= 0; --p) {
    double sum = x[p] * inverse_pivots_[p];
    for (Index e = order_.start[p]; e < order_.start[p + 1]; ++e)
      sum -= values_[e] * x[order_.below[e]];
    x[p] = sum;
  }
  for (Index p = 0; p < order_.nodes(); ++p) b[order_.node_at[p]] = x[p];
}

}  // namespace denselp
