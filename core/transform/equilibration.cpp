#include "core/transform/equilibration.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/matrix/column_pass.hpp"
#include "core/matrix/transposing.hpp"
#include "denselp/model.hpp"
#include "parallel/runtime/threads.hpp"
#include "parallel/vector/scaling_kernels.hpp"
#include "parallel/vector/vector_kernels.hpp"

namespace denselp {
namespace {

constexpr double kSettledBits = 0.3;
constexpr double kSettledBitsIfFull = 4;  // a pass leaves about a twentieth of its move
constexpr double kWindowBits = 26;        // below a column's largest entry
constexpr double kNarrowSpreadBits = 3;
constexpr double kLargestExponent = 500;

struct Logarithms {  // of the scales, to base two
  std::vector<double> row;
  std::vector<double> column;
};

// Sparse matrices converge slowly, and their passes are cheap.
int most_passes(const Matrix& matrix, int limit) {
  return static_cast<int>(std::clamp<Index>(4'000'000 / (matrix.storage().stored() + 1), 4, limit));
}

// Subtracts each excess, less their mean, from its row; NaN marks an empty row. Returns the
// largest.
double correct_rows(std::vector<double>& logarithms, const std::vector<double>& excess) {
  double sum = 0;
  double count = 0;
  for (const double bits : excess) {
    if (std::isfinite(bits)) sum += bits, ++count;
  }
  double largest = 0;
  for (std::size_t i = 0; i < excess.size(); ++i) {
    if (!std::isfinite(excess[i])) continue;
    logarithms[i] =
        std::clamp(logarithms[i] - (excess[i] - sum / count), -kLargestExponent, kLargestExponent);
    largest = std::max(largest, std::abs(excess[i] - sum / count));
  }
  return largest;
}

// Returns the root mean square of the logarithms that remain and are not negligible.
double centre_logarithms(const Matrix& matrix, Logarithms& logs) {
  const Index m = matrix.rows();
  double squares = 0;
  for (int pass = most_passes(matrix, 50); pass > 0; --pass) {
    // Laid out as the rows' sums, the rows' counts and the squared deviations.
    std::vector<double> sums =
        ColumnPass(matrix).fold<double>(2 * m + 1, [&](Index j, Entries entries, double* sum) {
          const auto column =
              parallel::centre_logarithms(entries, kWindowBits, logs.row.data(), sum, sum + m);
          logs.column[j] = -column.mean;
          sum[2 * m] += column.squared_deviations;
        });
    squares = sums[2 * m];
    for (Index i = 0; i < m; ++i) {
      sums[i] /= sums[m + i];
      if (sums[m + i] > 0) squares -= sums[m + i] * sums[i] * sums[i];  // which the move takes out
    }
    sums.resize(m);
    // The fuller the matrix, the less of a move is left for the next pass.
    const bool full = 4 * matrix.nonzeros() > matrix.rows() * matrix.columns();
    const double moved = correct_rows(logs.row, sums);
    if (moved < (full ? kSettledBitsIfFull : kSettledBits / 4)) break;
  }
  return std::sqrt(std::max(squares, 0.0) / static_cast<double>(matrix.nonzeros() + 1));
}

enum class Balance { sums_of_squares, means_of_squares };

// Leaves the logarithm of an empty row or column infinite where it balances the sums.
void balance(Balance what, const Matrix& matrix, Logarithms& logs, int passes) {
  const Index m = matrix.rows();
  const bool of_means = what == Balance::means_of_squares;
  const std::vector<Index> counts = of_means ? nonzeros_by_row(matrix) : std::vector<Index>(m, 1);
  std::vector<double> row_scale(m);
  for (int pass = 1;; ++pass) {
    for (Index i = 0; i < m; ++i) row_scale[i] = std::exp2(logs.row[i]);
    std::vector<double> excess =
        ColumnPass(matrix).fold<double>(m, [&](Index j, Entries column, double* sum) {
          const double factor =
              std::exp2(std::clamp(logs.column[j], -2 * kLargestExponent, 2 * kLargestExponent));
          const auto weight = static_cast<double>(of_means ? matrix.storage().nonzeros(j) : 1);
          const double length =
              parallel::normalise_squares(column, factor, row_scale.data(), weight, sum);
          logs.column[j] = std::log2(factor) - std::log2(length);
        });
    for (Index i = 0; i < m; ++i)
      excess[i] = std::log2(excess[i] / static_cast<double>(counts[i])) / 2;
    if (pass < passes && correct_rows(logs.row, excess) > 2 * kSettledBits) continue;
    if (of_means) return;
    for (Index i = 0; i < m; ++i) {
      if (std::isinf(excess[i])) logs.row[i] = kInfinity;
    }
    return;
  }
}

// Like logarithms must round alike, so they are first shifted to cluster about whole numbers.
double shift_to_whole_numbers(const std::vector<double>& logarithms) {
  constexpr double kTurn = 2 * std::numbers::pi;
  const std::size_t stride = logarithms.size() / 256 + 1;
  double sines = 0;
  double cosines = 0;
  for (std::size_t i = 0; i < logarithms.size(); i += stride) {
    if (std::isinf(logarithms[i])) continue;
    sines += std::sin(kTurn * logarithms[i]);
    cosines += std::cos(kTurn * logarithms[i]);
  }
  return -std::atan2(sines, cosines) / kTurn;
}

std::vector<double> powers_of_two(std::vector<double> logarithms) {
  const double shift = shift_to_whole_numbers(logarithms);
  for (double& entry : logarithms) {
    const double exponent =
        std::clamp(std::round(entry + shift), -kLargestExponent, kLargestExponent);
    entry = std::isfinite(entry) ? std::ldexp(1, static_cast<int>(exponent)) : 0;
  }
  return logarithms;
}

}  // namespace

ScaledMatrix equilibrate(const Matrix& matrix, Equilibration how) {
  ScaledMatrix scaled(matrix);
  if (how == Equilibration::none) return scaled;
  Logarithms logs{std::vector<double>(matrix.rows()), std::vector<double>(matrix.columns())};
  bool is_centred = false;
  if (how != Equilibration::norms) {
    is_centred = centre_logarithms(matrix, logs) <= kNarrowSpreadBits;
  } else {
    logs.column = ColumnPass(matrix).map([](Index /*j*/, Entries column) {
      return -std::log2(parallel::largest_magnitude(column.size, column.values));
    });
  }
  const bool is_full = matrix.nonzeros() == matrix.rows() * matrix.columns();
  const int passes = most_passes(matrix, 12);
  const bool has_equal_norms = is_full || how == Equilibration::regular;
  const bool is_nearly_balanced = is_centred && (is_full || !has_equal_norms);
  if (!is_nearly_balanced && !has_equal_norms)
    balance(Balance::means_of_squares, matrix, logs, passes - 1);
  balance(Balance::sums_of_squares, matrix, logs,
          has_equal_norms && !is_nearly_balanced ? passes : 2);
  share_by_column(matrix.storage(), std::span(logs.column));
  scaled.row_scale = powers_of_two(std::move(logs.row));
  scaled.column_scale = powers_of_two(std::move(logs.column));
  return scaled;
}

ScaledMatrix equilibrate_all(const Matrix& matrix, Equilibration how) {
  return with_empty_lines_unscaled(equilibrate(matrix, how));
}

ScaledMatrix with_empty_lines_unscaled(ScaledMatrix scaled) {
  std::ranges::replace(scaled.row_scale, 0.0, 1.0);
  std::ranges::replace(scaled.column_scale, 0.0, 1.0);
  return scaled;
}

}  // namespace denselp
