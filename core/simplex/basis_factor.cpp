#include "core/simplex/basis_factor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

#include "core/simplex/peeling.hpp"
#include "parallel/threads.hpp"
#include "parallel/vector_kernels.hpp"

namespace denselp {
namespace {

using parallel::DenseMatrix;
using parallel::MatrixView;
using parallel::Op;

constexpr int kMostRefinements = 5;

// How many items of that many flops each fit between two checkpoints.
Index strip_width(double flops_each, Index least) {
  return std::max(least, static_cast<Index>(parallel::kFlopsBetweenCheckpoints / (flops_each + 1)));
}

// Calls correct(precision), which returns the size of its correction, until that is negligible.
template <class Correct>
void refine(const Correct& correct) {
  const double size = correct(Precision::working);
  double previous = kInfinity;
  for (int pass = 0; size > 0 && pass < kMostRefinements; ++pass) {
    const double change = correct(Precision::doubled);
    if (change <= 1e-12 * std::min(size, 1.0) || change <= 1e-15 * size || change > previous / 2) {
      return;
    }
    previous = change;
  }
}

// Refinement leaves an exact zero as a speck far below the rounding of the others.
double without_speck(double value, double correction) {
  return std::abs(value) < 1e-9 * std::abs(correction) ? 0 : value;
}

}  // namespace

BasisFactor::BasisFactor(const ScaledMatrix& matrix, std::vector<Space>& pinned, double least_pivot,
                         parallel::Checkpoint checkpoint)
    : matrix_(&matrix), checkpoint_(std::move(checkpoint)) {
  while (!factor(pinned, least_pivot)) checkpoint_();
  sparse_ = sparse_columns(rows_);
}

// False where it had to change the basis, and must be called again.
bool BasisFactor::factor(std::vector<Space>& pinned, double least_pivot) {
  const ScaledMatrix& a = *matrix_;
  const Index n = a.columns();
  columns_.clear();
  for (Index j = 0; j < n; ++j) {
    if (pinned[j] == kDual) columns_.push_back(j);
  }
  std::vector<bool> is_open(a.rows());
  for (Index i = 0; i < a.rows(); ++i) is_open[i] = pinned[n + i] == kPrimal;
  const std::vector<Peeled> peeled = peel_singletons(a, columns_, is_open, least_pivot);

  std::vector<bool> is_peeled(n);
  for (const Peeled& singleton : peeled) is_peeled[singleton.column] = true;
  std::erase_if(columns_, [&](Index j) { return is_peeled[j]; });
  std::vector<Index> rows;
  for (Index i = 0; i < a.rows(); ++i) {
    if (is_open[i]) rows.push_back(i);
  }
  const Index order = std::ssize(rows);
  for (; std::ssize(columns_) > order; columns_.pop_back()) pinned[columns_.back()] = kPrimal;
  dense_ = {
      std::ranges::stable_partition(columns_, [&](Index j) { return !a.is_dense(j); }).begin() -
          columns_.begin(),
      std::ssize(columns_)};

  diagonal_.clear();
  for (const auto& singleton : std::views::reverse(peeled)) {
    rows.push_back(singleton.row);
    diagonal_.push_back(singleton.pivot);
  }
  rows_ = RowSelection(std::move(rows), a.rows());
  nucleus_ = {};
  DenseMatrix nucleus(order, order);  // missing columns stay zero, and so ask for a row below
  parallel::for_ranges(dense_.end, order, [&](Range places) {
    for (Index p = places.begin; p < places.end; ++p) {
      a.gather(rows_, {0, order}, columns_[p], nucleus.column(p));
    }
  });
  nucleus_ = parallel::Lu(std::move(nucleus), checkpoint_);

  bool regular = true;
  const std::vector<Index> pivot_rows = nucleus_.pivot_rows();
  for (Index p = 0; p < order; ++p) {
    if (std::abs(nucleus_.pivot(p)) >= least_pivot) continue;
    regular = false;
    if (p < dense_.end) pinned[columns_[p]] = kPrimal;
    pinned[n + rows_[pivot_rows[p]]] = kDual;
  }
  for (const auto& singleton : std::views::reverse(peeled)) {
    columns_.push_back(singleton.column);
  }
  return regular;
}

BasisFactor::SparseColumns BasisFactor::sparse_columns(const RowSelection& rows) const {
  SparseColumns sparse;
  for (Index p = 0; p < std::ssize(columns_); ++p) {
    if (!dense_.contains(p)) {
      matrix_->for_nonzeros(columns_[p], [&](Index i, double value) {
        const Index place = rows.place_of(i);
        if (place >= nucleus_.size() && place != p) sparse.entries.push_back({place, value});
      });
    }
    sparse.start.push_back(std::ssize(sparse.entries));
  }
  return sparse;
}

// The rows begin with K's. Replaces those of b by x = inverse(K) b, and the others by b - A x.
void BasisFactor::eliminate(const RowSelection& rows, const SparseColumns& sparse,
                            MatrixView b) const {
  const Index order = nucleus_.size();
  const Index strip = strip_width(2.0 * static_cast<double>(order * order), 96);
  for (Index first = 0; first < b.columns; first += strip) {
    nucleus_.solve(Op::plain, b.block({0, order}, {first, std::min(b.columns, first + strip)}));
    checkpoint_();
  }
  eliminate_dense_columns(rows, b);
  const Index size = std::ssize(columns_);
  if (dense_.size() == size) return;
  parallel::for_ranges(b.columns, size + std::ssize(sparse.entries), [&](Range columns) {
    for (Index j = columns.begin; j < columns.end; ++j) {
      double* const x = b.column(j);
      for (Index p = 0; p < size; ++p) {
        if (x[p] == 0) continue;
        if (p >= order) x[p] /= diagonal_[p - order];
        for (const auto& [place, value] : sparse[p]) x[place] -= value * x[p];
      }
    }
  });
}

void BasisFactor::eliminate_dense_columns(const RowSelection& rows, MatrixView b) const {
  if (dense_.size() == 0) return;
  const Index height = std::min<Index>(
      {1024, rows.size(), strip_width(2.0 * static_cast<double>(dense_.size() * b.columns), 64)});
  DenseMatrix block(rows.size() > nucleus_.size() ? height : 0, dense_.size());
  for (Index first = nucleus_.size(); first < rows.size(); first += height) {
    const Range places{first, std::min(rows.size(), first + height)};
    parallel::for_ranges(dense_.size(), places.size(), [&](Range columns) {
      for (Index c = columns.begin; c < columns.end; ++c) {
        matrix_->gather(rows, places, columns_[dense_.begin + c], block.column(c));
      }
    });
    parallel::gemm(-1, Op::plain, block.view().row_range({0, places.size()}), Op::plain,
                   b.row_range(dense_), 1, b.row_range(places));
    checkpoint_();
  }
}

void BasisFactor::solve_transposed(std::vector<double>& b) const {
  const Index order = nucleus_.size();
  const Range below{order, rows_.size()};
  std::vector<double> column(below.size());
  for (Index p = rows_.size() - 1; p >= 0 && below.size() > 0; --p) {
    for (const auto& [place, value] : sparse_[p]) b[p] -= value * b[place];
    if (p >= order) b[p] /= diagonal_[p - order];
    if (dense_.contains(p)) {
      matrix_->gather(rows_, below, columns_[p], column.data());
      b[p] -= parallel::dot(below.size(), column.data(), &b[order]);
    }
  }
  nucleus_.solve(Op::transposed, parallel::as_column(b.data(), order));
}

void BasisFactor::complete(Space space, std::span<double> coordinates) const {
  space == kPrimal ? complete_values(coordinates) : complete_prices(coordinates);
}

void BasisFactor::complete_values(std::span<double> values) const {
  const Index size = rows_.size();
  const auto x = values.first(matrix_->columns());
  const auto activities = values.last(matrix_->rows());
  std::vector<double> excess(matrix_->rows());
  std::vector<double> correction(size);
  for (const Index j : columns_) x[j] = 0;
  refine([&](Precision precision) {
    std::ranges::fill(excess, 0);
    for (Index p = 0; p < size; ++p) excess[rows_[p]] = -activities[rows_[p]];
    matrix_->add_product(x, excess, precision);
    for (Index p = 0; p < size; ++p) correction[p] = excess[rows_[p]];
    eliminate(rows_, sparse_, parallel::as_column(correction.data(), size));
    for (Index p = 0; p < size; ++p) {
      x[columns_[p]] = without_speck(x[columns_[p]] - correction[p], correction[p]);
    }
    return parallel::largest_magnitude(size, correction.data());
  });
  for (Index i = 0; i < matrix_->rows(); ++i) {
    if (rows_.place_of(i) < 0) activities[i] = excess[i];
  }
}

void BasisFactor::complete_prices(std::span<double> prices) const {
  const Index size = rows_.size();
  const Index n = matrix_->columns();
  std::vector<double> y(matrix_->rows());
  for (Index i = 0; i < matrix_->rows(); ++i) y[i] = rows_.place_of(i) < 0 ? -prices[n + i] : 0;
  std::vector<double> excess(n);
  std::vector<double> correction(size);
  refine([&](Precision precision) {
    for (const Index j : columns_) excess[j] = prices[j];
    matrix_->subtract_from_transposed_product(columns_, y, excess, precision);
    for (Index p = 0; p < size; ++p) correction[p] = excess[columns_[p]];
    solve_transposed(correction);
    for (Index p = 0; p < size; ++p) {
      y[rows_[p]] = without_speck(y[rows_[p]] - correction[p], correction[p]);
    }
    return parallel::largest_magnitude(size, correction.data());
  });
  for (Index p = 0; p < size; ++p) prices[n + rows_[p]] = -y[rows_[p]];

  std::vector<Index> nonbasic(n);
  std::iota(nonbasic.begin(), nonbasic.end(), 0);
  for (const Index j : columns_) nonbasic[j] = -1;
  std::erase(nonbasic, -1);
  for (const Index j : nonbasic) prices[j] = 0;
  matrix_->subtract_from_transposed_product(nonbasic, y, prices, Precision::working);
}

DenseMatrix BasisFactor::tableau(std::span<const Index> basic_rows,
                                 std::span<const Index> nonbasic) const {
  const Index size = rows_.size();
  std::vector<Index> all_rows(size);
  for (Index p = 0; p < size; ++p) all_rows[p] = rows_[p];
  all_rows.insert(all_rows.end(), basic_rows.begin(), basic_rows.end());
  const RowSelection rows(std::move(all_rows), matrix_->rows());

  DenseMatrix t(rows.size(), std::ssize(nonbasic));
  const auto for_columns = [&](Index work_each, const auto& visit) {
    const Index strip = strip_width(100.0 * static_cast<double>(work_each), 16);
    for (Index first = 0; first < t.columns(); first += strip) {
      parallel::for_ranges(std::min(strip, t.columns() - first), work_each, [&](Range range) {
        for (Index c = first + range.begin; c < first + range.end; ++c) visit(c, t.column(c));
      });
      checkpoint_();
    }
  };
  for_columns(rows.size(), [&](Index c, double* column) {
    if (const Index k = nonbasic[c]; k < matrix_->columns()) {
      matrix_->gather(rows, {0, rows.size()}, k, column);
    } else {
      column[rows.place_of(k - matrix_->columns())] = -1;
    }
  });
  if (size == 0) return t;
  eliminate(rows, sparse_columns(rows), t.view());
  for_columns(size, [&](Index /*c*/, double* column) {
    for (Index p = 0; p < size; ++p) column[p] = -column[p];
  });
  return t;
}

}  // namespace denselp
