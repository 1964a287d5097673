#include "parallel/storage/deferred_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/simd.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp::parallel {
namespace {

// Multiply-adds that dgemm does in the time of one scattered update.
constexpr Index kScatterCost = 32;

bool cancels_row(double pivot) { return std::abs(pivot) <= 32; }

// Of that many equal tiles. Each copies its rows of U and of V, which is least where it is square.
// A little taller is better, since columns are contiguous.
int tiles_down(Index rows, Index columns, int tiles) {
  const auto copied = [&](int down) { return rows / down + 2 * columns * down / tiles; };
  int best = 1;
  for (int down = 2; down <= tiles; ++down) {
    if (tiles % down == 0 && copied(down) < copied(best)) best = down;
  }
  return best;
}

struct Term {
  const double* vector;
  double weight;
};

template <std::size_t... K>
DENSELP_INLINE void add_group(std::index_sequence<K...> /*group*/, const Term* terms, Range range,
                              double* __restrict out) {
  const std::array<Term, sizeof...(K)> group{terms[K]...};
#pragma omp simd
  for (Index i = range.begin; i < range.end; ++i) {
    out[i] = (out[i] + ... + (group[K].weight * group[K].vector[i]));
  }
}

// Vectors are taken several at a time over a strip of the sum, which stays in the first cache.
DENSELP_VECTORISED void add_terms(std::span<const Term> terms, Range range, double* out) {
  constexpr Index kStrip = 1024;
  for (Index first = range.begin; first < range.end; first += kStrip) {
    const Range strip{first, std::min(range.end, first + kStrip)};
    std::size_t k = 0;
    for (; k + 8 <= terms.size(); k += 8)
      add_group(std::make_index_sequence<8>(), &terms[k], strip, out);
    for (; k + 3 <= terms.size(); k += 3)
      add_group(std::make_index_sequence<3>(), &terms[k], strip, out);
    for (; k < terms.size(); ++k) add_group(std::make_index_sequence<1>(), &terms[k], strip, out);
#pragma omp simd
    for (Index i = strip.begin; i < strip.end; ++i) {
      out[i] = std::abs(out[i]) < DeferredMatrix::kNoise ? 0 : out[i];
    }
  }
}

DENSELP_VECTORISED void scale(double factor, Range range, double* x) {
#pragma omp simd
  for (Index i = range.begin; i < range.end; ++i) x[i] *= factor;
}

}  // namespace

DeferredMatrix::DeferredMatrix(DenseMatrix base, Index depth)
    : base_(std::move(base)), depth_(std::clamp<Index>(depth, 1, kGreatestDepth)) {
  for (const Axis axis : {kRows, kColumns})
    factors_[axis] = DenseMatrix(extent(axis), depth_, Contents::unwritten);
}

void DeferredMatrix::combine(Axis along, std::span<const WeightedLine> lines, Range range,
                             double* out) const {
  std::array<Term, kGreatestDepth + 1> terms;
  std::size_t count = 0;
  if (along == kRows) {
    std::fill(out + range.begin, out + range.end, 0.0);
    for (const auto& [j, weight] : lines) {
      if (count + pending_ == terms.size())
        add_terms({terms.data(), std::exchange(count, 0)}, range, out);
      terms[count++] = {base_.column(j), weight};
    }
  } else if (lines.size() == 1) {
    const auto [i, weight] = lines[0];
    for (Index j = range.begin; j < range.end; ++j) out[j] = weight * base_(i, j);
  } else {
    for (Index j = range.begin; j < range.end; ++j) {
      double sum = 0;
      for (const auto& [i, weight] : lines) sum += weight * base_(i, j);
      out[j] = sum;
    }
  }

  for (Index k = 0; k < pending_; ++k) {
    double sum = 0;
    for (const auto& [index, weight] : lines) sum += weight * factors_[other(along)](index, k);
    terms[count] = {factors_[along].column(k), sum};
    count += sum != 0 ? 1 : 0;
  }
  add_terms({terms.data(), count}, range, out);
}

void DeferredMatrix::load_line(Axis along, Index line, Range range) {
  const WeightedLine only{line, 1};
  combine(along, {&only, 1}, range, factors_[along].column(pending_));
}

void DeferredMatrix::apply_exchange(std::array<Index, 2> at, double pivot, Axis along,
                                    Range range) {
  const auto [r, q] = at;
  double* const line = factors_[along].column(pending_);
  // Zeros are skipped so that a sparse row does not dirty a cache line in every column.
  if (along == kColumns) {
    for (Index j = range.begin; j < range.end && !cancels_row(pivot); ++j) {
      if (j != q && base_(r, j) != 0) base_(r, j) = 0;
    }
    scale(-1 / pivot, range, line);
  } else {
    std::fill(base_.column(q) + range.begin, base_.column(q) + range.end, 0.0);
  }
  if (range.contains(at[along])) {
    const bool zeroes = along == kColumns || !cancels_row(pivot);
    for (Index k = 0; zeroes && k < pending_; ++k) factors_[along](at[along], k) = 0;
    line[at[along]] = along == kRows ? 1 : 1 / pivot;
  }
}

void DeferredMatrix::commit_exchange(std::array<Index, 2> at, double pivot) {
  if (cancels_row(pivot)) {
    factors_[kRows](at[kRows], pending_) += pivot;
    base_(at[kRows], at[kColumns]) = -1;
  }
  ++pending_;
}

// Adds the pairs whose outer product is mostly zero, moves the others to the front and counts them.
Index DeferredMatrix::flush_sparse_pairs() {
  auto& [u, v] = factors_;
  const Index m = base_.rows();
  const Index n = base_.columns();
  std::vector<Index> rows;
  Index dense = 0;
  for (Index k = 0; k < pending_; ++k) {
    const Index products = count_nonzeros(m, u.column(k)) * count_nonzeros(n, v.column(k));
    if (products * kScatterCost >= m * n) {
      if (dense != k) {
        std::copy_n(u.column(k), m, u.column(dense));
        std::copy_n(v.column(k), n, v.column(dense));
      }
      ++dense;
      continue;
    }
    rows.clear();
    for (Index i = 0; i < m; ++i) {
      if (u(i, k) != 0) rows.push_back(i);
    }
    for_ranges(n, 4 * products / n, [&, &u = u, &v = v](Range columns) {
      for (Index j = columns.begin; j < columns.end; ++j) {
        const double weight = v(j, k);
        if (weight == 0) continue;
        for (const Index i : rows) base_(i, j) += weight * u(i, k);
      }
    });
  }
  return dense;
}

void DeferredMatrix::flush() {
  const Range pairs{0, flush_sparse_pairs()};
  pending_ = 0;
  if (pairs.size() == 0) return;
  const Index m = base_.rows();
  const Index n = base_.columns();
  const int parts = parts_for(m * n * pairs.size() / 16);
  const int down = tiles_down(m, n, parts);
  for_parts(parts, [&](int part) {
    const Range rows = share(m, part % down, down);
    const Range columns = share(n, part / down, parts / down);
    gemm(1, Op::plain, factors_[kRows].view().block(rows, pairs), Op::transposed,
         factors_[kColumns].view().block(columns, pairs), 1, base_.view().block(rows, columns));
  });
}

void DeferredMatrix::remove(Axis axis, Index index) {
  const Index last = extent(axis) - 1;
  if (axis == kRows) {
    for (Index j = 0; j < base_.columns(); ++j) base_(index, j) = base_(last, j);
    base_.shrink(last, base_.columns());
  } else {
    if (index != last) std::copy_n(base_.column(last), base_.rows(), base_.column(index));
    base_.shrink(base_.rows(), last);
  }
}

}  // namespace denselp::parallel
