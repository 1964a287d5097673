#include "core/proof/core_factor.hpp"

#include <algorithm>

#include "core/control/thresholds.hpp"
#include "core/methods/simplex/basis/basis_factor.hpp"
#include "core/transform/equilibration.hpp"
#include "parallel/runtime/hash.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kMinProvablePivot = 1e-17;  // so that the enclosure judges singularity itself
constexpr double kClearlyBetter = 1e3;

class CoreFactor final : public ApproximateFactor {
 public:
  CoreFactor(const Matrix& core, Equilibration how, parallel::Checkpoint checkpoint)
      : matrix_(equilibrate_all(core, how)),
        roles_(all_columns_basic(core.rows())),
        factor_(matrix_, roles_, kMinProvablePivot, std::move(checkpoint)) {}

  bool is_nonsingular() const { return factor_.order() == matrix_.rows(); }
  // Of the scaled core, from one solve.
  double size_of_inverse() const {
    if (!is_nonsingular()) return kInfinity;
    std::vector<double> probe(matrix_.rows());
    for (Index i = 0; i < matrix_.rows(); ++i) probe[i] = parallel::unit_noise(i) - 0.5;
    factor_.solve(parallel::as_column(probe.data(), matrix_.rows()));
    return parallel::largest_magnitude(matrix_.rows(), probe.data());
  }
  const std::vector<double>& row_scales() const override { return matrix_.row_scale; }
  const std::vector<double>& column_scales() const override { return matrix_.column_scale; }

  void solve(parallel::Op op, parallel::MatrixView b) const override {
    const bool is_plain = op == parallel::Op::plain;
    parallel::DenseMatrix by_place(b.rows, b.columns);
    const auto for_places = [&](bool of_rows, const auto& visit) {
      parallel::for_ranges(b.columns, 2 * b.rows, [&](Range share) {
        for (Index c = share.begin; c < share.end; ++c) {
          for (Index p = 0; p < b.rows; ++p) {
            const Index line = of_rows ? factor_.tight_rows()[p] : factor_.basic_columns()[p];
            visit(b(line, c), by_place(p, c),
                  of_rows ? matrix_.row_scale[line] : matrix_.column_scale[line]);
          }
        }
      });
    };
    for_places(is_plain, [](double own, double& placed, double scale) { placed = scale * own; });
    if (is_plain) factor_.solve(by_place.view());
    for (Index c = 0; c < b.columns && !is_plain; ++c) factor_.solve_transposed(by_place.column(c));
    for_places(!is_plain, [](double& own, double placed, double scale) { own = scale * placed; });
  }

 private:
  static std::vector<Role> all_columns_basic(Index order) {
    std::vector<Role> roles(order, kBasic);
    roles.resize(2 * order, kNonbasic);
    return roles;
  }

  ScaledMatrix matrix_;
  std::vector<Role> roles_;
  BasisFactor factor_;
};

}  // namespace

Factoriser simplex_factoriser(parallel::Checkpoint checkpoint) {
  return [checkpoint = std::move(checkpoint)](const Matrix& core) {
    auto factor = std::make_unique<CoreFactor>(core, Equilibration::regular, checkpoint);
    // The tails of a kernel can lead the logarithms far astray.
    if (const double size = factor->size_of_inverse(); !(size < threshold::kIllConditioned)) {
      auto by_norms = std::make_unique<CoreFactor>(core, Equilibration::norms, checkpoint);
      if (by_norms->size_of_inverse() < size / kClearlyBetter) factor = std::move(by_norms);
    }
    return factor->is_nonsingular() ? std::move(factor) : nullptr;
  };
}

}  // namespace denselp
