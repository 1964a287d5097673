#include "core/matrix/matrix_rows.hpp"

#include <algorithm>

#include "core/matrix/column_pass.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

// Where y is this full, a pass over the dense columns is as fast, and needs no copy of them.
constexpr double kLargestGatheredShare = 0.5;

}  // namespace

MatrixRows::MatrixRows(const ScaledMatrix& matrix) : matrix_(matrix), gathered_(matrix.rows()) {
  const Range own = matrix.unscaled.storage().own_columns();
  for (Index j = 0; j < matrix.columns(); ++j) {
    if (!matrix.is_dense(j)) continue;
    all_dense_columns_.push_back(j);
    if (own.contains(j)) dense_columns_.push_back(j);
  }
  sparse_ = parallel::CompressedLines::across(matrix.columns(), matrix.rows(),
                                              [&](Index j, const auto& visit) {
                                                if (own.contains(j) && !matrix.is_dense(j))
                                                  matrix.for_nonzeros(j, visit);
                                              });
  dense_sums_.resize(dense_columns_.size());
}

const double* MatrixRows::dense_part(Index row) {
  std::vector<double>& entries = gathered_[row];
  if (!entries.empty()) return entries.data();
  entries.resize(dense_columns_.size());
  parallel::for_ranges(std::ssize(entries), 16, [&](Range share) {
    for (Index c = share.begin; c < share.end; ++c)
      entries[c] = matrix_.dense_entry(row, dense_columns_[c]);
  });
  return entries.data();
}

void MatrixRows::release_all_but(const RowSelection& kept) {
  for (Index i = 0; i < matrix_.rows() && !dense_columns_.empty(); ++i) {
    if (kept.place_of(i) < 0) gathered_[i] = std::vector<double>();
  }
}

Index MatrixRows::dense_product(std::span<const Index> rows, std::span<const double> y,
                                std::span<double> z) {
  const Index width = std::ssize(dense_columns_);
  if (static_cast<double>(rows.size()) > kLargestGatheredShare * static_cast<double>(y.size())) {
    matrix_.subtract_from_transposed_product(all_dense_columns_, y, z, Precision::working);
    return width * matrix_.rows();
  }
  std::vector<const double*> parts;
  std::vector<double> weights;
  for (const Index i : rows) {
    parts.push_back(dense_part(i));
    weights.push_back(y[i]);
  }
  parallel::for_ranges(width, std::ssize(rows), [&](Range share) {
    std::fill(dense_sums_.begin() + share.begin, dense_sums_.begin() + share.end, 0);
    parallel::add_combination(share, std::ssize(rows), parts.data(), weights.data(),
                              dense_sums_.data());
    for (Index c = share.begin; c < share.end; ++c) z[dense_columns_[c]] = dense_sums_[c];
  });
  return width * std::ssize(rows);
}

Index MatrixRows::transposed_product(std::span<const double> y, std::span<double> z) {
  std::vector<Index> rows;
  Index work = 0;
  for (Index i = 0; i < matrix_.rows(); ++i) {
    if (y[i] == 0) continue;
    rows.push_back(i);
    work += kWorkOfASparseEntry * sparse_[i].size;
  }
  // Each thread must search each row for its share, which only long rows repay.
  const int parts = parallel::parts_for(work - 200 * std::ssize(rows));
  parallel::for_parts(parts, [&](int part) {
    const Range share = parallel::share(matrix_.columns(), part, parts);
    std::fill(z.begin() + share.begin, z.begin() + share.end, 0);
    for (const Index i : rows)
      parallel::add_scaled(y[i], parts == 1 ? sparse_[i] : sparse_[i].within(share), z.data());
  });
  if (!all_dense_columns_.empty()) work += dense_product(rows, y, z);
  const parallel::Processes* const processes = processes_of(matrix_.unscaled);
  if (processes == nullptr) return work;
  share_by_column(matrix_.unscaled.storage(), z);
  return static_cast<Index>(processes->total(static_cast<double>(work)));
}

}  // namespace denselp
