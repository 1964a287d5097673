#include "parallel/modular/modular.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "parallel/dense/blas.hpp"
#include "parallel/runtime/simd.hpp"
#include "parallel/runtime/threads.hpp"

namespace denselp::parallel {
namespace {

constexpr Index kExactTerms = 480;
constexpr Index kPanelWidth = 96;

DENSELP_VECTORISED void reduce_multiple(Index size, double factor, double prime, double* x) {
  constexpr double kRounder = 0x1.8p52;  // adding it leaves no bit after the point
  const double reciprocal = 1 / prime;
#pragma omp simd
  for (Index i = 0; i < size; ++i) {
    const double value = factor * x[i];
    x[i] = value - ((value * reciprocal + kRounder) - kRounder) * prime;
  }
}

// A pivot's column is replaced by what its step does to a unit vector. After a range of steps,
// those columns are then the matrix that does all of them at once, by dgemm.
class Elimination {
 public:
  Elimination(Prime prime, MatrixView a, const Checkpoint& checkpoint)
      : prime_(prime), a_(a), checkpoint_(checkpoint), order_(a.rows), pivot_row_(a.columns, -1) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  ModularProfile run(bool above_too) {
    const Index width = above_too ? 4 * kPanelWidth : kPanelWidth;
    for (Index first = 0; first < a_.columns && rank() < a_.rows; first += width) {
      const Range panel{first, std::min(a_.columns, first + width)};
      top_ = above_too ? 0 : rank();
      pivot_on(panel);
      apply(panel, {panel.end, a_.columns});
      if (above_too) apply(panel, {0, panel.begin});
    }
    profile_.rows.assign(order_.begin(), order_.begin() + rank());
    return std::move(profile_);
  }

 private:
  Index rank() const { return std::ssize(profile_.columns); }

  void pivot_on(Range columns) {
    if (columns.size() == 1) return pivot_on(columns.begin);
    const Range left{columns.begin, columns.begin + columns.size() / 2};
    const Range right{left.end, columns.end};
    pivot_on(left);
    apply(left, right);
    pivot_on(right);
    apply(right, left);
  }

  void pivot_on(Index j) {
    double* const column = a_.column(j);
    const Index r = rank();
    const Index found =
        std::find_if(column + r, column + a_.rows, [](double x) { return x != 0; }) - column;
    if (found == a_.rows) return;
    if (found != r) {
      for (Index c = 0; c < a_.columns; ++c) std::swap(a_(r, c), a_(found, c));
      std::swap(order_[r], order_[found]);
      profile_.determinant = -profile_.determinant;
    }
    const auto pivot = static_cast<std::int64_t>(std::exchange(column[r], -1));
    profile_.determinant = prime_.residue(profile_.determinant * pivot);
    reduce_multiple(a_.rows - top_, static_cast<double>(-prime_.inverse(pivot)),
                    static_cast<double>(prime_.value()), column + top_);
    pivot_row_[j] = r;
    profile_.columns.push_back(j);
  }

  void apply(Range steps, Range columns) {
    const Range rows{top_, a_.rows};
    const auto strip = static_cast<Index>(kFlopsBetweenCheckpoints /
                                          static_cast<double>(2 * rows.size() * steps.size() + 1)) +
                       64;
    for (Index first = columns.begin; first < columns.end; first += strip) {
      const Range part{first, std::min(columns.end, first + strip)};
      weights_.resize(std::max<Index>(std::ssize(weights_), steps.size() * part.size()));
      const MatrixView weights{weights_.data(), steps.size(), part.size(), steps.size()};
      for (Index c = 0; c < part.size(); ++c) {
        for (Index s = 0; s < steps.size(); ++s) {
          const Index r = pivot_row_[steps.begin + s];
          weights(s, c) = r < 0 ? 0 : std::exchange(a_(r, part.begin + c), 0);
        }
      }
      add_modular_product(prime_, a_.block(rows, steps), weights, a_.block(rows, part));
      if (steps.size() >= kPanelWidth / 2) checkpoint_();
    }
  }

  Prime prime_;
  MatrixView a_;
  const Checkpoint& checkpoint_;
  Index top_ = 0;  // rows above it are no longer kept up
  std::vector<Index> order_;
  std::vector<Index> pivot_row_;
  std::vector<double> weights_;
  ModularProfile profile_;
};

}  // namespace

Prime Prime::previous() const {
  for (std::int32_t candidate = static_cast<std::int32_t>(value_ - 2) | 1; candidate > (1 << 16);
       candidate -= 2) {
    std::int32_t divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor != 0) divisor += 2;
    if (divisor * divisor > candidate) return Prime(candidate);
  }
  throw std::length_error("the result is too large for the modular method; use Bareiss's");
}

std::int64_t Prime::residue(std::int64_t x) const {
  const std::int64_t rest = x % value_;
  return 2 * rest > value_ ? rest - value_ : 2 * rest < -value_ ? rest + value_ : rest;
}

std::int64_t Prime::inverse(std::int64_t x) const {
  std::array<std::int32_t, 2> rest{static_cast<std::int32_t>(value_),
                                   static_cast<std::int32_t>(residue(x))};
  std::array<std::int64_t, 2> factor{0, 1};
  while (rest[1] != 0) {
    const std::int32_t quotient = rest[0] / rest[1];
    rest = {rest[1], rest[0] - quotient * rest[1]};
    factor = {factor[1], factor[0] - quotient * factor[1]};
  }
  return residue(factor[0] * rest[0]);  // the gcd is 1 or -1
}

void reduce(Prime prime, MatrixView a) {
  for_ranges(a.columns, a.rows, [&](Range columns) {
    for (Index j = columns.begin; j < columns.end; ++j)
      reduce_multiple(a.rows, 1, static_cast<double>(prime.value()), a.column(j));
  });
}

void add_modular_product(Prime prime, ConstMatrixView a, ConstMatrixView b, MatrixView c) {
  for (Index first = 0; first < a.columns; first += kExactTerms) {
    const Range terms{first, std::min(a.columns, first + kExactTerms)};
    gemm(1, Op::plain, a.column_range(terms), Op::plain, b.row_range(terms), 1, c);
    reduce(prime, c);
  }
}

ModularProfile eliminate(Prime prime, MatrixView a, const Checkpoint& checkpoint) {
  return Elimination(prime, a, checkpoint).run(false);
}

ModularProfile invert(Prime prime, DenseMatrix& a, const Checkpoint& checkpoint) {
  ModularProfile profile = Elimination(prime, a.view(), checkpoint).run(true);
  if (std::ssize(profile.rows) < a.rows()) return profile;
  // Exchanges of rows before are exchanges of columns after.
  std::vector<Index> target = profile.rows;
  for (Index j = 0; j < a.columns(); ++j) {
    while (target[j] != j) {
      std::swap_ranges(a.column(j), a.column(j) + a.rows(), a.column(target[j]));
      std::swap(target[j], target[target[j]]);
    }
  }
  return profile;
}

std::optional<ModularLu> ModularLu::of(Prime prime, DenseMatrix a, const Checkpoint& checkpoint) {
  ModularProfile profile = eliminate(prime, a.view(), checkpoint);
  if (std::ssize(profile.rows) < a.rows()) return std::nullopt;
  return ModularLu(prime, std::move(a), std::move(profile.rows));
}

// From its diagonal down, each panel of columns holds the matrix of its steps. To the right of that
// lie its rows of the block triangular matrix that the steps have left, whose diagonal is one.
void ModularLu::solve(Op op, std::vector<double>& b) const {
  const Index n = steps_.rows();
  const bool is_plain = op == Op::plain;
  std::vector<double> x(n);
  for (Index p = 0; p < n; ++p) x[p] = b[is_plain ? order_[p] : p];
  // x[to] += sign * op(that block) x[from], where `replaces` first clears what is read.
  const auto apply = [&](Range rows, Range columns, double sign, bool replaces) {
    const Range from = is_plain ? columns : rows;
    const Range to = is_plain ? rows : columns;
    if (from.size() == 0 || to.size() == 0) return;
    std::vector<double> factors(x.begin() + from.begin, x.begin() + from.end);
    for (double& factor : factors) factor *= sign;
    if (replaces) std::fill(x.begin() + columns.begin, x.begin() + columns.end, 0);
    const ConstMatrixView block = steps_.view().block(rows, columns);
    is_plain ? add_modular_product(prime_, block, as_column(factors.data(), from.size()),
                                   as_column(&x[to.begin], to.size()))
             : add_modular_product(prime_, MatrixView{factors.data(), 1, from.size(), 1}, block,
                                   MatrixView{&x[to.begin], 1, to.size(), 1});
  };
  const auto pass = [&](Index first, bool of_steps) {
    const Range panel{first, std::min(n, first + kPanelWidth)};
    of_steps ? apply({first, n}, panel, 1, true) : apply(panel, {panel.end, n}, -1, false);
  };
  Index first = 0;
  for (; first < n; first += kPanelWidth) pass(first, is_plain);
  while ((first -= kPanelWidth) >= 0) pass(first, !is_plain);
  for (Index p = 0; p < n; ++p) b[is_plain ? p : order_[p]] = x[p];
}

DENSELP_VECTORISED void residue_dots(View<const float> a, Range columns, const double* x,
                                     std::int64_t* sums) {
  constexpr Index kLanes = 32;
  for (Index j = columns.begin; j < columns.end; ++j) {
    const float* const column = a.column(j);
    std::int64_t sum = 0;
    for (Index first = 0; first < a.rows; first += kLanes * kExactTerms) {
      const Index last = std::min(a.rows, first + kLanes * kExactTerms);
      std::array<double, kLanes> lanes{};
      Index i = first;
      for (; i + kLanes <= last; i += kLanes) {
#pragma omp simd
        for (Index l = 0; l < kLanes; ++l) lanes[l] += column[i + l] * x[i + l];
      }
      double tail = 0;
#pragma omp simd reduction(+ : tail)
      for (Index t = i; t < last; ++t) tail += column[t] * x[t];
      sum += static_cast<std::int64_t>(tail);
      for (const double lane : lanes) sum += static_cast<std::int64_t>(lane);
    }
    sums[j] = sum;
  }
}

}  // namespace denselp::parallel
