#include "core/methods/simplex/basis/basis_factor.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/control/work.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/sparse/panel.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

using parallel::Contents;
using parallel::DenseMatrix;
using parallel::MatrixView;
using parallel::Op;

constexpr int kMaxRefinements = 5;

// How many items of that many flops each fit between two checkpoints.
Index strip_width(double flops_each, Index least) {
  return std::max(least, static_cast<Index>(parallel::kFlopsBetweenCheckpoints / (flops_each + 1)));
}

// Calls correct(precision), which returns the size of its correction, until that is negligible.
// Returns the number of calls.
template <class Correct>
int refine(Precision precision, const Correct& correct) {
  const double size = correct(Precision::working);
  double previous = kInfinity;
  int calls = 1;
  while (size > 0 && precision == Precision::doubled && calls++ <= kMaxRefinements) {
    const double change = correct(precision);
    if (change <= 1e-12 * std::min(size, 1.0) || change <= 1e-15 * size || change > previous / 2)
      break;
    previous = change;
  }
  return calls;
}

// Refinement leaves an exact zero as round-off far below the rounding of the others.
double without_round_off(double value, double correction) {
  return std::abs(value) < 1e-9 * std::abs(correction) ? 0 : value;
}

// One column, with a Panel's steps.
struct Column {
  void divide_row(Index row, double divisor) const {
    if (x[row] != 0) x[row] /= divisor;
  }
  void eliminate(Index row, Entries multipliers) const {
    if (x[row] != 0) parallel::add_scaled(-x[row], multipliers, x);
  }
  double* x;
};

// Calls sweep(columns) on all of b, for an operator with that many entries.
template <class Sweep>
void sweep_columns(MatrixView b, Index entries, const Sweep& sweep) {
  constexpr Index kWidth = parallel::Panel::kWidth;
  const bool takes_panels = b.columns >= kWidth / 2 && 2 * entries > b.rows;
  const Index width = takes_panels ? kWidth : 1;
  const Index work = b.columns > 1 ? 2 * (width * b.rows + entries) : 0;
  parallel::for_ranges(b.columns, work / width, [&](Range share) {
    parallel::Panel panel;
    for (Index first = share.begin; first < share.end; first += width) {
      if (takes_panels) {
        const MatrixView columns = b.column_range({first, std::min(first + width, share.end)});
        panel.load(columns);
        sweep(panel);
        panel.store(columns);
      } else {
        const Column column{b.column(first)};
        sweep(column);
      }
    }
  });
}

}  // namespace

BasisFactor::BasisFactor(const ScaledMatrix& matrix, std::vector<Role>& roles, double least_pivot,
                         parallel::Checkpoint checkpoint)
    : matrix_(matrix), checkpoint_(std::move(checkpoint)) {
  assert(std::ssize(roles) == matrix.columns() + matrix.rows());
  while (!factor(roles, least_pivot)) checkpoint_();
}

// False where it had to change the basis, and must be called again.
bool BasisFactor::factor(std::vector<Role>& roles, double least_pivot) {
  const Index n = matrix_.columns();
  core_ = {};
  const Excerpt kernel(
      matrix_, [&](Index i) { return roles[n + i] == kNonbasic; },
      [&](Index j) { return roles[j] == kBasic; });
  core_ = parallel::Lu(gather_core(kernel, eliminate_sparse_columns(kernel, roles, least_pivot)),
                       checkpoint_);

  const Index first = std::ssize(diagonal_);
  const std::vector<Index> pivot_rows = core_.pivot_rows();
  std::fill_n(roles.begin(), n, kNonbasic);
  std::fill(roles.begin() + n, roles.end(), kBasic);
  Index pivots = 0;
  for (Index p = 0; p < std::ssize(columns_); ++p) {
    if (p >= first && !(std::abs(core_.pivot(p - first)) >= least_pivot)) continue;
    roles[columns_[p]] = kBasic;
    roles[n + rows_[p < first ? p : first + pivot_rows[p - first]]] = kNonbasic;
    ++pivots;
  }
  return pivots == order();
}

// Sets the order of the rows and the columns, and the sparse factors. The result is by place.
parallel::SparseElimination BasisFactor::eliminate_sparse_columns(const Excerpt& kernel,
                                                                  const std::vector<Role>& roles,
                                                                  double least_pivot) {
  const ScaledMatrix& a = matrix_;
  const Index n = a.columns();
  std::vector<Index> sparse;
  std::vector<Index> dense;
  Index nonzeros = 0;
  for (Index j = 0; j < n; ++j) {
    if (roles[j] != kBasic) continue;
    (a.is_dense(j) ? dense : sparse).push_back(j);
    nonzeros += a.is_dense(j) ? 0 : a.unscaled.storage().stored(j);
  }
  parallel::CompressedLines entries;
  entries.reserve(nonzeros);
  for (const Index j : sparse) {
    kernel.for_nonzeros(j, [&](Index i, double value) {
      if (roles[n + i] == kNonbasic) entries.add(i, value);
    });
    entries.end_line();
  }
  parallel::SparseElimination found = parallel::eliminate_while_sparse(
      std::exchange(entries, {}), a.rows(), {least_pivot, !dense.empty()}, checkpoint_);

  std::vector<Index> row_place(a.rows(), -1);
  std::vector<Index> rows = found.pivot_rows;
  for (Index p = 0; p < std::ssize(rows); ++p) row_place[rows[p]] = p;
  for (Index i = 0; i < a.rows(); ++i) {
    if (roles[n + i] != kNonbasic || row_place[i] >= 0) continue;
    row_place[i] = std::ssize(rows);
    rows.push_back(i);
  }
  rows_ = RowSelection(std::move(rows), a.rows());

  std::vector<Index> column_place(sparse.size(), -1);
  columns_.clear();
  for (const std::vector<Index>* part : {&found.pivot_columns, &found.core_columns}) {
    for (const Index c : *part) {
      if (std::ssize(columns_) == order()) break;
      column_place[c] = std::ssize(columns_);
      columns_.push_back(sparse[c]);
    }
  }
  dense_.begin = std::ssize(columns_);
  dense_.end = std::min(order(), dense_.begin + std::ssize(dense));
  columns_.insert(columns_.end(), dense.begin(), dense.begin() + dense_.size());

  found.core.renumber(row_place);
  found.lower.renumber(row_place);
  found.upper.renumber(column_place);
  diagonal_ = std::move(found.pivots);
  // Transposed twice, each line's places ascend.
  lower_rows_ = found.lower.transposed(order());
  lower_ = lower_rows_.transposed(std::ssize(diagonal_));
  upper_columns_ = found.upper.transposed(dense_.begin);
  upper_rows_ = upper_columns_.transposed(std::ssize(diagonal_));
  return found;
}

// Also sets U2's dense columns. The core has fewer columns than rows if K has.
DenseMatrix BasisFactor::gather_core(const Excerpt& kernel,
                                     const parallel::SparseElimination& sparse) {
  const Range places = core_places();
  DenseMatrix core(places.size(), dense_.end - places.begin);
  for (Index c = 0; c < dense_.begin - places.begin; ++c)
    sparse.core[c].for_nonzeros([&](Index p, double value) { core(p - places.begin, c) = value; });
  dense_upper_ = DenseMatrix(places.begin, dense_.size());
  parallel::for_ranges(dense_.size(), 2 * order() + lower_.nonzeros(), [&](Range share) {
    std::vector<double> column(order());
    for (Index c = share.begin; c < share.end; ++c) {
      kernel.gather(rows_, {0, order()}, columns_[dense_.begin + c], column.data());
      const Column x{column.data()};
      solve_lower(x);
      std::copy_n(column.begin(), places.begin, dense_upper_.column(c));
      std::copy(column.begin() + places.begin, column.end(),
                core.column(dense_.begin + c - places.begin));
    }
  });
  return core;
}

template <class Columns>
void BasisFactor::solve_lower(Columns& x) const {
  for (Index p = 0; p < lower_.lines() && lower_.nonzeros() > 0; ++p) x.eliminate(p, lower_[p]);
}

// With the core's part of x solved for, and the dense columns taken out.
template <class Columns>
void BasisFactor::solve_upper(Columns& x) const {
  for (Index p = dense_.begin - 1; p >= 0; --p) {
    if (p < std::ssize(diagonal_)) x.divide_row(p, diagonal_[p]);
    x.eliminate(p, upper_columns_[p]);
  }
}

void BasisFactor::solve(MatrixView b) const {
  const Index width =
      strip_width(static_cast<double>(2 * order() * core_order() + 10 * sparse_entries()), 96);
  for (Index first = 0; first < b.columns; first += width) {
    if (first > 0) checkpoint_();
    const MatrixView strip = b.column_range({first, std::min(b.columns, first + width)});
    if (lower_.nonzeros() > 0)
      sweep_columns(strip, lower_.nonzeros(), [&](auto& x) { solve_lower(x); });
    core_.solve(Op::plain, strip.row_range(core_places()));
    if (dense_.size() > 0) {
      parallel::gemm(-1, Op::plain, dense_upper_.view(), Op::plain, strip.row_range(dense_), 1,
                     strip.row_range({0, dense_upper_.rows()}));
    }
    if (!diagonal_.empty())
      sweep_columns(strip, upper_columns_.nonzeros(), [&](auto& x) { solve_upper(x); });
  }
}

void BasisFactor::solve_transposed(double* b) const {
  const Range core = core_places();
  for (Index p = 0; p < core.begin; ++p) {
    if (b[p] == 0) continue;
    b[p] /= diagonal_[p];
    parallel::add_scaled(-b[p], upper_rows_[p], b);
  }
  if (core.begin > 0) {
    parallel::gemm(-1, Op::transposed, dense_upper_.view(), Op::plain,
                   parallel::as_column(b, core.begin), 1,
                   parallel::as_column(b + dense_.begin, dense_.size()));
  }
  core_.solve(Op::transposed, parallel::as_column(b + core.begin, core.size()));
  const Column y{b};
  for (Index p = order() - 1; p > 0 && lower_.nonzeros() > 0; --p) y.eliminate(p, lower_rows_[p]);
}

// The rows begin with K's, where b holds x. Takes A x from b in the others.
void BasisFactor::subtract_basic_columns(const RowSelection& rows, MatrixView b) const {
  if (rows.size() == order()) return;
  const Excerpt basic(matrix_, rows, columns_);
  // A sparse column goes through dgemm too, if that is faster than its scattered updates.
  constexpr Index kFlopsPerScatteredEntry = 5;
  std::vector<Index> dense;
  std::vector<Index> sparse;
  parallel::CompressedLines entries;
  for (Index p = 0; p < order(); ++p) {
    const Index size = matrix_.unscaled.storage().stored(columns_[p]);
    const bool is_dense = kFlopsPerScatteredEntry * size >= matrix_.rows();
    (is_dense ? dense : sparse).push_back(p);
    if (is_dense) continue;
    basic.for_nonzeros(columns_[p], [&](Index i, double value) {
      if (rows.place_of(i) >= order()) entries.add(rows.place_of(i), value);
    });
    entries.end_line();
  }
  if (entries.nonzeros() > 0) {
    entries = entries.transposed(rows.size()).transposed(entries.lines());  // so that places ascend
    sweep_columns(b, entries.nonzeros(), [&](auto& x) {
      for (Index c = 0; c < std::ssize(sparse); ++c) x.eliminate(sparse[c], entries[c]);
    });
  }
  if (!dense.empty()) subtract_by_blocks(basic, rows, dense, b);
}

void BasisFactor::subtract_by_blocks(const Excerpt& basic, const RowSelection& rows,
                                     std::span<const Index> places, MatrixView b) const {
  const Index width = std::ssize(places);
  const bool is_range = places.back() - places.front() + 1 == width;
  DenseMatrix picked(is_range ? 0 : width, b.columns);
  for (Index j = 0; j < b.columns; ++j) {
    for (Index c = 0; c < picked.rows(); ++c) picked(c, j) = b(places[c], j);
  }
  const MatrixView x = is_range ? b.row_range({places.front(), places.back() + 1}) : picked.view();
  const Index height = std::min<Index>(
      {1024, rows.size() - order(), strip_width(2.0 * static_cast<double>(width * b.columns), 64)});
  DenseMatrix block(height, width, Contents::unwritten);
  for (Index first = order(); first < rows.size(); first += height) {
    const Range strip{first, std::min(rows.size(), first + height)};
    parallel::for_ranges(width, 4 * strip.size(), [&](Range share) {
      for (Index c = share.begin; c < share.end; ++c)
        basic.gather(rows, strip, columns_[places[c]], block.column(c));
    });
    parallel::gemm(-1, Op::plain, block.view().row_range({0, strip.size()}), Op::plain, x, 1,
                   b.row_range(strip));
    checkpoint_();
  }
}

double BasisFactor::solve_dependent(Space space, std::span<double> coordinates,
                                    Precision precision) const {
  const double columns_read = (space == kPrimal ? solve_values(coordinates, precision)
                                                : solve_prices(coordinates, precision));
  const auto stored = static_cast<double>(matrix_.unscaled.storage().stored());
  return work::reads(columns_read * stored / static_cast<double>(matrix_.columns() + 1) / 2) +
         work::scans(static_cast<double>(coordinates.size()));
}

// These two return how many columns they have read.
double BasisFactor::solve_values(std::span<double> values, Precision precision) const {
  const Index size = rows_.size();
  const auto x = values.first(matrix_.columns());
  const auto activities = values.last(matrix_.rows());
  std::vector<double> excess(matrix_.rows());
  std::vector<double> correction(size);
  for (const Index j : columns_) x[j] = 0;
  const int passes = refine(precision, [&](Precision own) {
    std::ranges::fill(excess, 0);
    for (Index p = 0; p < size; ++p) excess[rows_[p]] = -activities[rows_[p]];
    matrix_.add_product(x, excess, own);
    for (Index p = 0; p < size; ++p) correction[p] = excess[rows_[p]];
    solve(parallel::as_column(correction.data(), size));
    for (Index p = 0; p < size; ++p) {
      x[columns_[p]] = without_round_off(x[columns_[p]] - correction[p], correction[p]);
    }
    return parallel::largest_magnitude(size, correction.data());
  });
  if (passes == 1) {
    for (Index p = 0; p < size; ++p) correction[p] = x[columns_[p]];
    matrix_.add_combination(columns_, correction, excess);
  }
  for (Index i = 0; i < matrix_.rows(); ++i) {
    if (rows_.place_of(i) < 0) activities[i] = excess[i];
  }
  return static_cast<double>(passes * parallel::count_nonzeros(std::ssize(x), x.data()));
}

double BasisFactor::solve_prices(std::span<double> prices, Precision precision) const {
  const Index size = rows_.size();
  const Index n = matrix_.columns();
  std::vector<double> y(matrix_.rows());
  for (Index i = 0; i < matrix_.rows(); ++i) y[i] = rows_.place_of(i) < 0 ? -prices[n + i] : 0;
  std::vector<double> excess(n);
  std::vector<double> correction(size);
  const int passes = refine(precision, [&](Precision own) {
    for (const Index j : columns_) excess[j] = prices[j];
    matrix_.subtract_from_transposed_product(columns_, y, excess, own);
    for (Index p = 0; p < size; ++p) correction[p] = excess[columns_[p]];
    solve_transposed(correction.data());
    for (Index p = 0; p < size; ++p) {
      y[rows_[p]] = without_round_off(y[rows_[p]] - correction[p], correction[p]);
    }
    return parallel::largest_magnitude(size, correction.data());
  });
  for (Index p = 0; p < size; ++p) prices[n + rows_[p]] = -y[rows_[p]];

  std::vector<Index> nonbasic(n);
  std::iota(nonbasic.begin(), nonbasic.end(), 0);
  for (const Index j : columns_) nonbasic[j] = -1;
  std::erase(nonbasic, -1);
  for (const Index j : nonbasic) prices[j] = 0;
  matrix_.subtract_from_transposed_product(nonbasic, y, prices, Precision::working);
  const auto nonzeros = static_cast<double>(parallel::count_nonzeros(std::ssize(y), y.data()));
  const double share = std::min(1.0, 16 * nonzeros / static_cast<double>(y.size() + 1));
  return share * static_cast<double>(n + (passes - 1) * size);
}

double BasisFactor::work_of_factoring() const {
  const auto core = static_cast<double>(core_order());
  return work::flops(core * core * (core + 200) +
                     static_cast<double>(1200 * sparse_entries() + 4000 * order() +
                                         400 * (matrix_.rows() + matrix_.columns())));
}

double BasisFactor::work_of_block(Index rows, Index columns) const {
  const auto entries = static_cast<double>((core_order() + rows) * columns);
  return work::flops(2 * entries * static_cast<double>(core_order())) + work::reads(8 * entries);
}

DenseMatrix BasisFactor::tableau(std::span<const VariableIndex> basic,
                                 std::span<const VariableIndex> nonbasic) const {
  const Index n = matrix_.columns();
  const Index size = rows_.size();
  std::vector<Index> all_rows(size);
  std::vector<Index> place_of_column(n);
  for (Index p = 0; p < size; ++p) all_rows[p] = rows_[p], place_of_column[columns_[p]] = p;
  std::vector<Index> places;
  for (const Index k : basic) {
    places.push_back(k < n ? place_of_column[k] : std::ssize(all_rows));
    if (k >= n) all_rows.push_back(k - n);
  }
  const RowSelection rows(std::move(all_rows), matrix_.rows());

  std::vector<Index> columns(nonbasic.begin(), nonbasic.end());
  std::erase_if(columns, [&](Index k) { return k >= n; });
  const Excerpt entries(matrix_, rows, columns);
  DenseMatrix t(rows.size(), std::ssize(nonbasic), Contents::unwritten);
  const auto for_columns = [&](const auto& visit) {
    const Index strip = strip_width(100.0 * static_cast<double>(t.rows()), 16);
    for (Index first = 0; first < t.columns(); first += strip) {
      parallel::for_ranges(std::min(strip, t.columns() - first), t.rows(), [&](Range range) {
        std::vector<double> scratch(t.rows());
        for (Index c = first + range.begin; c < first + range.end; ++c) visit(c, scratch);
      });
      checkpoint_();
    }
  };
  for_columns([&](Index c, std::vector<double>& /*scratch*/) {
    if (const Index k = nonbasic[c]; k < n)
      return entries.gather(rows, {0, t.rows()}, k, t.column(c));
    std::fill_n(t.column(c), t.rows(), 0.0);
    t(rows.place_of(nonbasic[c] - n), c) = -1;
  });
  if (size == 0) return t;
  solve(t.view().row_range({0, size}));
  subtract_basic_columns(rows, t.view());
  // Its rows are chosen in place, since fresh pages would cost more than the copy.
  for_columns([&](Index c, std::vector<double>& tall) {
    double* column = t.column(c);
    std::transform(column, column + size, tall.begin(), std::negate());
    std::copy(column + size, column + t.rows(), tall.begin() + size);
    for (const Index place : places) *column++ = tall[place];
  });
  t.shrink(std::ssize(basic), t.columns());
  return t;
}

}  // namespace denselp
