#include "core/quadratic/hessian_factor.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/products.hpp"
#include "core/matrix/rearranging.hpp"
#include "core/matrix/transposing.hpp"
#include "parallel/dense/blas.hpp"
#include "parallel/dense/cholesky.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/compensated.hpp"

namespace denselp {
namespace {

// A test of definiteness takes the core in so many stages, so that a singular one fails early.
constexpr Index kStages = 5;
constexpr Index kShortestStage = 128;
// A row of F whose entries are all smaller changes Q by less than the barrier can see.
constexpr double kNegligibleRow = 3e-5;
constexpr double kReplacedPivot = 1e60;  // see parallel/dense/cholesky.hpp

EliminationOrder order_for(const Matrix& q) {
  const Index n = q.columns();
  if (8 * q.nonzeros() < n * n) return EliminationOrder::with_dense_core(pairs_of(q), n);
  return {indices_below(n), indices_below(n)};
}

}  // namespace

parallel::CompressedLines pairs_of(const Matrix& q) {
  parallel::CompressedLines pairs;
  for (Index j = 0; j < q.columns(); ++j) {
    q.storage().column(j).within({0, j}).for_nonzeros([&](Index i, double entry) {
      pairs.add(i, entry);
      pairs.add(j, entry);
      pairs.end_line();
    });
  }
  return pairs;
}

HessianFactor::HessianFactor(Matrix q, double sign, const std::vector<double>& sizes)
    : q_(std::move(q)),
      sign_(sign),
      order_(order_for(q_)),
      core_(order_.core_nodes(), order_.core_nodes(), parallel::Contents::unwritten) {
  for (const double size : sizes) {
    const double scale = scales_.emplace_back(std::ldexp(1, -((std::ilogb(size) + 1) >> 1)));
    trace_ += scale * size * scale;
  }
}

double HessianFactor::error_bound() const {
  std::vector<Index> terms(order_.nodes());
  for (const Index place : order_.below) ++terms[place];
  return 0x1p-52 * static_cast<double>(std::ranges::max(terms) + order_.core_nodes() + 4) * trace_;
}

// These two call visit(place, entry) from the diagonal down, of S Q S and of L.
template <class Visit>
void HessianFactor::for_scaled(Index place, const Visit& visit) const {
  const Index j = order_.node_at[place];
  q_.storage().column(j).for_nonzeros([&](Index i, double entry) {
    if (order_.place_of[i] >= place)
      visit(order_.place_of[i], sign_ * scales_[i] * entry * scales_[j]);
  });
}

template <class Visit>
void HessianFactor::for_column(Index place, const Visit& visit) const {
  const Index first = order_.sparse_nodes();
  if (place >= first) {
    for (Index p = place; p < order_.nodes(); ++p) visit(p, core_(p - first, place - first));
    return;
  }
  visit(place, diagonal_[place]);
  for (Index e = order_.start[place]; e < order_.start[place + 1]; ++e)
    visit(order_.below[e], below_[e]);
}

bool HessianFactor::factor(double shift) {
  shift_ = shift;
  const Index first = order_.sparse_nodes();
  diagonal_.assign(first, shift);
  below_.assign(order_.below.size(), 0);
  for (Index p = 0; p < first; ++p) {
    const auto begin = order_.below.begin();
    for_scaled(p, [&](Index row, double entry) {
      if (row == p) return void(diagonal_[p] += entry);
      below_[std::lower_bound(begin + order_.start[p], begin + order_.start[p + 1], row) - begin] =
          entry;
    });
  }
  load_core();
  for (failed_ = 0; failed_ < first; ++failed_) {
    if (!eliminate(failed_)) return false;
  }
  return factor_core();
}

void HessianFactor::load_core() {
  const Range rows{0, core_.rows()};
  const Index first = order_.sparse_nodes();
  const int parts = parallel::parts_for(rows.size() * rows.size());
  parallel::for_parts(parts, [&](int part) {
    parallel::for_dealt_items(rows.size(), part, parts, [&](Index c) {
      double* const column = core_.column(c);
      if (first == 0 && q_.storage().stored() == core_.rows() * core_.rows() && core_.rows() > 1) {
        const double* const given = q_.storage().column(c).values;
        for (Index i = c; i < rows.end; ++i) column[i] = sign_ * scales_[i] * given[i] * scales_[c];
      } else {
        std::fill(column + c, column + rows.end, 0.0);
        for_scaled(first + c, [&](Index place, double entry) { column[place - first] = entry; });
      }
      column[c] += shift_;
    });
  });
}

// The pattern of a column below any of its entries is part of that entry's own column.
bool HessianFactor::eliminate(Index place) {
  if (!(diagonal_[place] > 0)) return false;
  const Index first = order_.sparse_nodes();
  const Range own{order_.start[place], order_.start[place + 1]};
  diagonal_[place] = std::sqrt(diagonal_[place]);
  for (Index e = own.begin; e < own.end; ++e) below_[e] /= diagonal_[place];
  for (Index e = own.begin; e < own.end; ++e) {
    const Index later = order_.below[e];
    if (later >= first) {
      for (Index f = e; f < own.end; ++f)
        core_(order_.below[f] - first, later - first) -= below_[e] * below_[f];
      continue;
    }
    diagonal_[later] -= below_[e] * below_[e];
    for (Index f = e + 1, at = order_.start[later]; f < own.end; ++f) {
      while (order_.below[at] < order_.below[f]) ++at;
      below_[at] -= below_[e] * below_[f];
    }
  }
  parallel::count_work(own.size() * own.size() + 1);
  return true;
}

bool HessianFactor::factor_core() {
  const Index order = core_.rows();
  const parallel::MatrixView a = core_.view();
  const bool may_fail_early =
      shift_ < 0 && std::pow(order, 3) < 4 * parallel::kFlopsBetweenCheckpoints;
  const Index height = may_fail_early ? std::max(kShortestStage, order / kStages + 1) : order;
  for (Index top = 0; top < order; top += height) {
    const Range done{0, top};
    const Range stage{top, std::min(order, top + height)};
    if (top > 0) {
      parallel::divide_by_transposed_lower(a.block(done, done), a.block(stage, done));
      parallel::syrk(-1.0, a.block(stage, done), 1.0, a.block(stage, stage));
    }
    parallel::factor_cholesky(a.block(stage, stage), 0, parallel::AmbientCheckpoint::poll);
    for (Index c = stage.begin; c < stage.end; ++c, ++failed_) {
      if (!(a(c, c) < kReplacedPivot)) return false;
    }
  }
  return true;
}

std::vector<double> HessianFactor::direction() const {
  std::vector<double> by_place(order_.nodes());
  by_place[failed_] = 1;
  for (Index p = failed_ - 1; p >= 0; --p) {
    double sum = 0;
    double pivot = 0;
    for_column(p, [&](Index row, double entry) {
      if (row == p) pivot = entry;
      if (row <= failed_) sum += entry * by_place[row];
    });
    by_place[p] = -sum / pivot;
  }
  std::vector<double> by_node;
  for (Index j = 0; j < order_.nodes(); ++j)
    by_node.push_back(scales_[j] * by_place[order_.place_of[j]]);
  return by_node;
}

double HessianFactor::probe_error() const {
  const Index n = order_.nodes();
  const Index first = order_.sparse_nodes();
  std::vector<double> signs(n);
  std::vector<double> scaled(n);
  for (Index p = 0; p < n; ++p) {
    signs[p] = parallel::unit_noise(p) < 0.5 ? -1 : 1;
    scaled[order_.node_at[p]] = signs[p] * scales_[order_.node_at[p]];
  }
  std::vector<double> image(n);
  add_product(q_, scaled, image, Precision::doubled);
  std::vector<double> high(n);
  std::vector<double> low(n);
  for (Index p = 0; p < first; ++p) {
    long double sum = 0;
    for_column(p, [&](Index row, double entry) { sum += entry * signs[row]; });
    for_column(p, [&](Index row, double entry) {
      parallel::add_scaled_compensated(static_cast<double>(sum), {&entry, nullptr, 1}, &high[row],
                                       &low[row]);
    });
  }
  for (Index p = first; p < n; ++p) {
    const Entries column{&core_(p - first, p - first), nullptr, n - p};
    parallel::add_scaled_compensated(parallel::dot_compensated(column, &signs[p], 0), column,
                                     &high[p], &low[p]);
  }
  double norm = 0;
  for (Index p = 0; p < n; ++p) {
    const Index j = order_.node_at[p];
    norm = std::hypot(norm, high[p] - sign_ * scales_[j] * image[j] + low[p] - shift_ * signs[p]);
  }
  return norm;
}

Matrix HessianFactor::rows() const {
  std::vector<Triplet> entries;
  std::vector<std::int64_t> starts{0};
  std::vector<std::int64_t> at;
  std::vector<double> values;
  for (Index p = 0; p < order_.nodes(); ++p) {
    double largest = 0;
    entries.clear();
    for_column(p, [&](Index row, double entry) {
      largest = std::max(largest, std::abs(entry));
      entries.push_back({order_.node_at[row], 0, entry / scales_[order_.node_at[row]]});
    });
    if (largest < kNegligibleRow) continue;
    merge_triplets(entries);
    for (const Triplet& entry : entries) at.push_back(entry.row), values.push_back(entry.value);
    starts.push_back(std::ssize(at));
  }
  return transposed(from_compressed_columns(order_.nodes(), starts, at, values));
}

}  // namespace denselp
