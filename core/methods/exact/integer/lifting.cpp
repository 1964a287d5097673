#include "core/methods/exact/integer/lifting.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <memory>
#include <utility>

#include "core/methods/exact/integer/integers.hpp"
#include "core/methods/exact/integer/reconstruction.hpp"
#include "parallel/runtime/team.hpp"

namespace denselp {
namespace {

using parallel::Op;
using parallel::Prime;

// One digit of each entry of a square matrix. Its rows lie in columns of floats, or in lists.
class DigitPlane {
 public:
  DigitPlane(Index order, Index nonzeros)
      : dense_(12 * nonzeros > order * order ? order : 0, order),
        sparse_(dense_.rows() > 0 ? 0 : order) {}

  void set(Index row, Index column, std::int64_t digit) {
    if (dense_.rows() > 0) {
      dense_(column, row) = static_cast<float>(digit);
    } else {
      sparse_[row].emplace_back(column, digit);
    }
  }

  void multiply(Range rows, const std::vector<double>& x, std::int64_t* sums) const {
    if (dense_.rows() > 0) return parallel::residue_dots(dense_.view(), rows, x.data(), sums);
    for (Index i = rows.begin; i < rows.end; ++i) {
      sums[i] = 0;
      for (const auto& [j, digit] : sparse_[i]) sums[i] += digit * static_cast<std::int64_t>(x[j]);
    }
  }

 private:
  parallel::Dense<float> dense_;
  std::vector<std::vector<std::pair<std::int32_t, std::int32_t>>> sparse_;
};

std::vector<DigitPlane> planes_of(const ResidueMatrix& a, Op op, Prime prime) {
  std::vector<Index> counts;
  a.for_digits(prime, [&](Index /*i*/, Index /*j*/, Index k, std::int64_t /*digit*/) {
    if (k >= std::ssize(counts)) counts.resize(k + 1);
    ++counts[k];
  });
  std::vector<DigitPlane> planes;
  for (const Index count : counts) planes.emplace_back(a.rows(), count);
  a.for_digits(prime, [&](Index i, Index j, Index k, std::int64_t digit) {
    op == Op::plain ? planes[k].set(i, j, digit) : planes[k].set(j, i, digit);
  });
  return planes;
}

// The residual is what is left of b, plus the sum of p^k times pending[k].
class Steps {
 public:
  // Replaces residues r by those of C r.
  using Invert = std::function<void(std::vector<double>&)>;

  Steps(Invert invert, std::vector<DigitPlane> planes, Prime prime, std::vector<Integer> b)
      : invert_(std::move(invert)),
        planes_(std::move(planes)),
        prime_(prime),
        b_(std::move(b)),
        order_(std::ssize(b_)),
        pending_(planes_.size() + 1, std::vector<std::int64_t>(order_)),
        sums_(order_),
        residues_(order_),
        digits_(order_),
        whole_digits_(order_) {
    take_residues({0, order_});
  }

  std::span<const std::int32_t> next_digits() {
    digits_ = residues_;
    invert_(digits_);
    for (Index i = 0; i < order_; ++i) whole_digits_[i] = static_cast<std::int32_t>(digits_[i]);
    parallel::for_ranges(order_, order_, [&](Range rows) {
      subtract_and_divide(rows);
      take_residues(rows);
    });
    return whole_digits_;
  }

 private:
  void subtract_and_divide(Range rows) {
    const std::int64_t p = prime_.value();
    for (std::size_t k = 0; k < planes_.size(); ++k) {
      planes_[k].multiply(rows, digits_, sums_.data());
      for (Index i = rows.begin; i < rows.end; ++i) {
        const std::int64_t total = pending_[k][i] - sums_[i];
        pending_[k + 1][i] += total / p;
        if (k > 0)
          pending_[k - 1][i] = total % p;  // for k = 0 the digit was chosen to make it zero
      }
    }
    const std::size_t last = planes_.size();
    for (Index i = rows.begin; i < rows.end; ++i)
      pending_[last - 1][i] = std::exchange(pending_[last][i], 0);
  }

  void take_residues(Range rows) {
    for (Index i = rows.begin; i < rows.end; ++i) {
      if (b_[i] != 0) pending_[0][i] += ResidueMatrix::take_digit(b_[i], prime_);
      residues_[i] = static_cast<double>(prime_.residue(pending_[0][i]));
    }
  }

  Invert invert_;
  std::vector<DigitPlane> planes_;
  Prime prime_;
  std::vector<Integer> b_;
  Index order_;
  std::vector<std::vector<std::int64_t>> pending_;
  std::vector<std::int64_t> sums_;
  std::vector<double> residues_;
  std::vector<double> digits_;
  std::vector<std::int32_t> whole_digits_;
};

Steps::Invert product_with(const parallel::DenseMatrix& inverse, Op op, Prime prime) {
  const Index n = inverse.rows();
  Index nonzeros = 0;
  for (Index j = 0; j < n; ++j)
    nonzeros += n - std::count(inverse.column(j), inverse.column(j) + n, 0.0);
  const auto plane = std::make_shared<DigitPlane>(n, nonzeros);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      if (const auto digit = static_cast<std::int64_t>(inverse(i, j)); digit != 0)
        op == Op::plain ? plane->set(i, j, digit) : plane->set(j, i, digit);
    }
  }
  return [=, sums = std::vector<std::int64_t>(n)](std::vector<double>& x) mutable {
    parallel::for_ranges(n, n, [&](Range rows) { plane->multiply(rows, x, sums.data()); });
    for (Index i = 0; i < n; ++i) x[i] = static_cast<double>(prime.residue(sums[i]));
  };
}

}  // namespace

Lifting::Lifting(const ResidueMatrix& a, Prime prime, parallel::Checkpoint checkpoint)
    : a_(a), prime_(prime), checkpoint_(std::move(checkpoint)) {
  if (parallel::is_worth_sparse_steps(a.rows(), a.nonzeros()))
    sparse_ = parallel::SparseModularLu::of(prime, a.modulo(prime), checkpoint_);
  if (sparse_ && parallel::is_worth_sparse_steps(a.rows(), sparse_->entries())) return;
  sparse_.reset();
  inverse_ = a.modulo(prime);
  profile_ = parallel::invert(prime, inverse_, checkpoint_);
}

Fractions Lifting::solve(Op op, std::vector<Integer> b) const {
  const Index n = a_.rows();
  Index b_bits = 0;
  for (const Integer& entry : b) b_bits = entry == 0 ? b_bits : std::max(b_bits, bits(entry));
  if (b_bits == 0) return Fractions(std::vector<Rational>(n));

  Steps steps(sparse_ ? [&](std::vector<double>& x) { sparse_->solve(op, x); }
                      : product_with(inverse_, op, prime_),
              planes_of(a_, op, prime_), prime_, std::move(b));
  Expansion expansion(prime_, n);
  const Index row_sum_bits =
      a_.most_bits() + static_cast<Index>(std::bit_width(static_cast<std::size_t>(n)));
  for (Index length = 12;; length += length / 12 + 8) {
    parallel::with_team(n * n, [&] {
      while (expansion.length() < length) {
        expansion.append(steps.next_digits());
        checkpoint_();
      }
    });
    if (auto x = expansion.fractions(row_sum_bits + 1, b_bits + 1, checkpoint_))
      return std::move(*x);
  }
}

}  // namespace denselp
