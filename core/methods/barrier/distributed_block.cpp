#include "core/methods/barrier/distributed_block.hpp"

#include <cmath>

#include "core/control/monitor.hpp"
#include "core/matrix/rearranging.hpp"

namespace denselp {
namespace {

constexpr double kFirstSharedRaise = 2e-15;
constexpr double kLastSharedRaise = 1e-4;

}  // namespace

bool DistributedBlock::suits(const Matrix& matrix) {
  constexpr Index kLeastOrder = 1024;
  const parallel::Processes* const processes = processes_of(matrix);
  return processes != nullptr && processes->size() > 1 && matrix.rows() >= kLeastOrder &&
         matrix.rows() * matrix.rows() > matrix.storage().stored() / processes->size();
}

DistributedBlock::DistributedBlock(const ScaledMatrix& matrix, parallel::Checkpoint checkpoint)
    : matrix_(matrix),
      columns_(indices_below(matrix.columns())),
      processes_(*processes_of(matrix.unscaled)),
      checkpoint_(std::move(checkpoint)),
      cholesky_(processes_.make_cholesky(matrix.rows())) {}

void DistributedBlock::solve(std::span<const double> x, std::span<double> b,
                             std::span<double> z) const {
  subtract_product(x, b);
  cholesky_->solve(b);
  std::ranges::fill(z, 0);
  matrix_.subtract_from_transposed_product(columns_, b, z, Precision::working);
}

void DistributedBlock::factor(const GramTerms& terms) {
  assert(terms.more.weights.empty());
  std::vector<parallel::WeightedEntries> columns;
  std::vector<double> diagonal(matrix_.rows());
  const Range own = matrix_.unscaled.storage().own_columns();
  for (Index j = own.begin; j < own.end; ++j) {
    const Entries entries = matrix_.unscaled.storage().column(j);
    const double weight = std::sqrt(terms.weights[j]) * matrix_.column_scale[j];
    if (entries.size == 1)
      diagonal[entries.row(0)] +=
          std::pow(weight * entries.values[0] * matrix_.row_scale[entries.row(0)], 2);
    if (entries.size > 1 && weight > 0) columns.push_back({entries, weight});
  }
  processes_.sum(diagonal);
  for (Index i = 0; i < matrix_.rows(); ++i) diagonal[i] += terms.diagonal[i];
  while (!cholesky_->factor(columns, matrix_.row_scale, diagonal, raise_, checkpoint_)) {
    raise_ = std::max(kFirstSharedRaise, 8 * raise_);
    if (raise_ > kLastSharedRaise) throw Stopped{Status::numerical_failure};
  }
}

double DistributedBlock::flops() const {
  const auto m = static_cast<double>(matrix_.rows());
  return m * (entries() + m * m / 3);
}

double DistributedBlock::entries() const {
  return static_cast<double>(matrix_.rows()) * static_cast<double>(matrix_.columns());
}

}  // namespace denselp
