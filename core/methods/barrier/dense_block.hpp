// All that the barrier asks of the rows B that its elimination keeps: products, and the factor of a
// weighted Gram matrix. Where the entries live is behind this.
#pragma once

#include <span>

#include "parallel/dense/gram.hpp"

namespace denselp {

// A pivot in doubles has cancelled at this share of its diagonal entry.
inline constexpr double kCancelledPivot = 1e-15;

// B W B' + the sum of u u' over `more` + diag(diagonal). Each u is scaled as B's rows are.
struct GramTerms {
  std::span<const double> weights;
  std::span<const parallel::WeightedColumn> more;
  std::span<const double> diagonal;
};

// Why a factor should be more precise: refinement was slow, or it failed.
enum class Need { speed, accuracy };

class DenseBlock {
 public:
  virtual ~DenseBlock() = default;

  // y += B x.
  virtual void add_product(std::span<const double> x, std::span<double> y) const = 0;

  virtual void factor(const GramTerms& terms) = 0;
  // Replaces b by y = inverse(G) (b - B x), and sets z = B'y.
  virtual void solve(std::span<const double> x, std::span<double> b, std::span<double> z) const = 0;
  // False where the factor is as accurate as it can be.
  virtual bool raise_precision(Need /*need*/) { return false; }

  // Of the last factorisation, in doubles, and the entries that a product reads. Neither depends on
  // the number of processes, or the path would.
  virtual double flops() const = 0;
  virtual double entries() const = 0;

 protected:
  void subtract_product(std::span<const double> x, std::span<double> b) const {
    for (double& entry : b) entry = -entry;
    add_product(x, b);
    for (double& entry : b) entry = -entry;
  }
};

}  // namespace denselp
