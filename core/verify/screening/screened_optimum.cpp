#include "core/verify/screening/screened_optimum.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/model_part.hpp"
#include "core/model/properties.hpp"
#include "core/verify/screening/small_factor.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

using parallel::rounded_up;

constexpr double kUnderflow = 0x1p-900;  // far above what it can lose, under a DenseCopy's scales

// A sum of some of the scaled matrix's lines, times numbers that are known within balls.
class LineSum {
 public:
  // The number is divided by that power of two, and may be off by `doubt` more than its ball says.
  void add(const double* line, const Ball& number, double scale, double doubt = 0) {
    if (number.is_zero()) return;
    lines_.push_back(line);
    weights_.push_back(number.high / scale);
    const double radius = (std::abs(number.low) + number.radius + doubt) / scale;
    is_finite_ = is_finite_ && std::isfinite(weights_.back()) && std::isfinite(radius);
    radius_ = std::max(radius_, radius);
    largest_ = std::max(largest_, std::abs(weights_.back()));
  }

  std::vector<double> centres(Index length) const {
    std::vector<double> sums(length);
    parallel::add_combination({0, length}, std::ssize(lines_), lines_.data(), weights_.data(),
                              sums.data());
    return sums;
  }

  // Times a line's sum of magnitudes, and with kUnderflow, this bounds the error of its entry. It
  // allows for the rounding of that sum, of this product, and of one subtraction from the entry.
  double error_factor() const {
    const double rounding = 0x1p-52 * static_cast<double>(lines_.size() + 2);
    return is_finite_ ? 2 * rounded_up(radius_ + rounding * largest_ + kUnderflow) : kInfinity;
  }

 private:
  std::vector<const double*> lines_;
  std::vector<double> weights_;
  double radius_ = 0;
  double largest_ = 0;
  bool is_finite_ = true;
};

void choose_lines(const Model& model, const Basis& basis, std::span<const Index> degenerate,
                  ScreenedOptimum& part) {
  const Index n = model.columns();
  auto next = degenerate.begin();
  const auto is_degenerate = [&](Index k) {
    if (next == degenerate.end() || *next != k) return false;
    ++next;
    return true;
  };
  for (Index j = 0; j < n; ++j) {
    const BasisStatus status = basis.columns[j];
    const bool is_at_zero = (status == BasisStatus::lower && model.column_lower[j] == 0) ||
                            (status == BasisStatus::upper && model.column_upper[j] == 0);
    if (is_degenerate(j) || !is_at_zero) part.columns.push_back(j);
  }
  for (Index i = 0; i < model.rows(); ++i) {
    if (is_degenerate(n + i) || basis.rows[i] != BasisStatus::basic) part.rows.push_back(i);
  }
}

Model small_model(const Model& model, const DenseCopy& matrix, const ScreenedOptimum& part) {
  parallel::DenseMatrix entries(std::ssize(part.rows), std::ssize(part.columns));
  std::vector<double> row_factors = picked(matrix.row_scale, part.rows);
  for (double& factor : row_factors) factor = 1 / factor;
  for (Index c = 0; c < entries.columns(); ++c) {
    const double* const column = matrix.column(part.columns[c]);
    const double factor = 1 / matrix.column_scale[part.columns[c]];
    for (Index r = 0; r < entries.rows(); ++r)
      entries(r, c) = column[part.rows[r]] * row_factors[r] * factor;
  }
  Model small = vectors_of_part(model, part.rows, part.columns);
  small.matrix = MatrixStorage::adopt(std::move(entries));
  return small;
}

bool other_rows_are_feasible(const Model& model, const DenseCopy& matrix,
                             const ScreenedOptimum& part) {
  if (std::ssize(part.rows) == model.rows()) return true;
  LineSum sum;
  for (Index c = 0; const Index j : part.columns)
    sum.add(matrix.column(j), part.enclosed.point.entries[c++], matrix.column_scale[j]);
  std::vector<double> margins = sum.centres(model.rows());
  const double factor = sum.error_factor();
  for (Index i = 0; i < model.rows(); ++i) {
    const double activity = margins[i];
    const double margin = std::min(activity - model.row_lower[i] * matrix.row_scale[i],
                                   model.row_upper[i] * matrix.row_scale[i] - activity);
    margins[i] =
        std::abs(activity) < 1e300 && margin > factor * matrix.row_sums[i] + kUnderflow ? 1 : 0;
  }
  for (const Index i : part.rows) margins[i] = 1;
  return parallel::count_nonzeros(model.rows(), margins.data()) == model.rows();
}

bool other_columns_are_optimal(const Model& model, const DenseCopy& matrix, const Basis& basis,
                               const ScreenedOptimum& part) {
  const Index n = model.columns();
  if (std::ssize(part.columns) == n) return true;
  LineSum sum;
  for (Index k = std::ssize(part.columns); const Index i : part.rows) {
    const Ball dual = part.enclosed.multipliers.entries[k++];
    // A nearby model takes a dual that may have the wrong sign as zero.
    const bool is_signed = model.row_lower[i] == model.row_upper[i] ||
                           (basis.rows[i] == BasisStatus::lower && dual.lower() >= 0) ||
                           (basis.rows[i] == BasisStatus::upper && dual.upper() <= 0);
    sum.add(matrix.row(i), dual, matrix.row_scale[i], is_signed ? 0 : dual.largest());
  }
  std::vector<double> margins = sum.centres(n);
  const double factor = sum.error_factor();
  const double sign = minimising_sign(model);
  for (Index j = 0; j < n; ++j) {
    const double reduced = sign * model.cost[j] * matrix.column_scale[j] - margins[j];
    const double margin = model.column_lower[j] == model.column_upper[j] ? kInfinity
                          : basis.columns[j] == BasisStatus::lower       ? reduced
                                                                         : -reduced;
    margins[j] =
        std::abs(reduced) < 1e300 && margin > factor * matrix.column_sums[j] + kUnderflow ? 1 : 0;
  }
  for (const Index j : part.columns) margins[j] = 1;
  return parallel::count_nonzeros(n, margins.data()) == n;
}

}  // namespace

std::optional<ScreenedOptimum> enclose_by_screening(const Model& model, const DenseCopy& matrix,
                                                    const Basis& basis,
                                                    std::span<const Index> degenerate) {
  ScreenedOptimum part;
  choose_lines(model, basis, degenerate, part);
  part.model = small_model(model, matrix, part);
  const Basis own{picked(basis.columns, part.columns), picked(basis.rows, part.rows)};
  std::optional<EnclosedBasis> enclosed = enclose_basis(part.model, own, factor_by_small_inverse);
  if (!enclosed) return std::nullopt;
  part.enclosed = std::move(*enclosed);
  const bool is_proved = is_same(own, part.enclosed.system->basis()) &&
                         other_rows_are_feasible(model, matrix, part) &&
                         other_columns_are_optimal(model, matrix, basis, part);
  return is_proved ? std::optional(std::move(part)) : std::nullopt;
}

}  // namespace denselp
