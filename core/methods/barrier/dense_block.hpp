// All that the barrier asks of the rows B that its elimination keeps: products, and the factor of a
// weighted Gram matrix. Where the entries live is behind this.
#pragma once

#include <functional>
#include <span>

#include "core/matrix/matrix_storage.hpp"

namespace denselp {

// A pivot in doubles has cancelled at this share of its diagonal entry.
inline constexpr double kCancelledPivot = 1e-15;

// Dense columns that are scaled as B's rows are. They are made a batch at a time, so that they are
// never all held, and each by one process alone.
struct MoreColumns {
  using Take = std::function<void(std::span<const Index> numbers, std::span<const Entries>)>;

  std::span<const double> weights;  // by number
  std::function<void(const Take&)> for_batches = [](const Take& /*take*/) {};
};

// B W B' + the sum of w u u' over `more` + diag(diagonal).
struct GramTerms {
  std::span<const double> weights;
  MoreColumns more;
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
