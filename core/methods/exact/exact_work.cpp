#include "core/methods/exact/exact_work.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/gathering.hpp"
#include "core/matrix/matrix_storage.hpp"
#include "core/methods/exact/integer/integers.hpp"

namespace denselp {
namespace {

constexpr double kSecondsOfAFraction = 400e-9;

double elimination_work(double order) { return 0.1e-9 * order * order * order; }

}  // namespace

double least_exact_work(const Model& model, const std::optional<Basis>& basis) {
  if (!can_gather(model.matrix)) return kInfinity;
  double kernel = basis ? 0 : static_cast<double>(std::min(model.rows(), model.columns()));
  for (Index j = 0; basis && j < model.columns(); ++j) {
    if (basis->columns[j] == BasisStatus::basic && model.matrix.storage().nonzeros(j) > 1) ++kernel;
  }
  return kSecondsOfAFraction * static_cast<double>(model.matrix.nonzeros()) +
         elimination_work(kernel);
}

// By Hadamard's bound, the kernel's determinant has at most the bits of its rows once they are made
// whole. Each digit of it takes a product with the inverse, and every entry and every fraction in
// lowest terms then pays for them.
double exact_basis_work(const ExactModel& model, const Basis& basis,
                        std::optional<Index> factor_entries) {
  std::vector<Index> places(model.rows());
  std::vector<Index> magnitudes(model.rows());
  double kernel = 0;
  double entries = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    const auto& column = model.matrix.storage().column(j);
    if (basis.columns[j] != BasisStatus::basic || column.rows.size() < 2) continue;
    ++kernel;
    column.for_nonzeros([&](Index i, const Rational& entry) {
      if (basis.rows[i] == BasisStatus::basic) return;
      ++entries;
      places[i] = std::max(places[i], bits(entry.denominator()));
      magnitudes[i] = std::max(magnitudes[i], bits(entry.numerator()) - bits(entry.denominator()));
    });
  }
  double row_bits = 0;
  double rows = 0;
  for (Index i = 0; i < model.rows(); ++i) {
    row_bits += static_cast<double>(places[i] + magnitudes[i]);
    rows += places[i] > 0 ? 1 : 0;
  }
  const double length = (row_bits / (rows + 1) + std::log2(1 + entries / (rows + 1)) / 2) / 64;
  const double words = length * kernel + 10;
  const auto variables = static_cast<double>(model.rows() + model.columns());
  const double factor = factor_entries ? static_cast<double>(*factor_entries) : kernel * kernel;
  const bool is_sparse = factor < kernel * kernel;
  return (is_sparse ? 10e-9 * kernel * kernel : elimination_work(kernel)) +
         1e-9 * (words * ((is_sparse ? 30 : 2) * factor +
                          4 * length * std::min(kernel * kernel, 12 * entries)) +
                 static_cast<double>(model.matrix.nonzeros()) *
                     (50 + 3 * words * std::max(length, 0.5)) +
                 variables * (1000 + 4 * words * words));
}

double long_products_work(double count, double bits) {
  return count * 1e-9 * (25 + 3 * std::pow(bits / 64, 1.6));
}

}  // namespace denselp
