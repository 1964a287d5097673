#include "core/methods/exact/exact_work.hpp"

#include <algorithm>
#include <cmath>

#include "core/matrix/matrix_storage.hpp"
#include "core/model/properties.hpp"
#include "core/verify/peeling.hpp"

namespace denselp {
namespace {

constexpr double kNanosecondsOfAnEntry = 400;  // to make it a fraction, whatever the basis

// Once its row is made whole. The sample of columns gives the range of the exponents.
double words_of_an_entry(const Model& model) {
  const Index stride = model.columns() / 32 + 1;
  double widest = 1;
  for (Index j = 0; j < model.columns(); j += stride) {
    Interval sizes{kInfinity, 0};
    model.matrix.storage().column(j).for_nonzeros([&](Index /*row*/, double entry) {
      sizes = {std::min(sizes.lower, std::abs(entry)), std::max(sizes.upper, std::abs(entry))};
    });
    if (sizes.upper > 0)
      widest = std::max(widest, (std::log2(sizes.upper) - std::log2(sizes.lower)) / 64);
  }
  return widest;
}

}  // namespace

// Each of the kernel's digits takes a product with its inverse. The digits grow with its core, and
// every entry and every fraction in lowest terms then pays for them.
double estimated_exact_work(const Model& model, const std::optional<Basis>& basis) {
  auto kernel = static_cast<double>(std::min(model.rows(), model.columns()));
  double core = kernel;
  if (basis) {
    kernel = 0;
    for (Index j = 0; j < model.columns(); ++j) {
      if (basis->columns[j] == BasisStatus::basic && model.matrix.storage().column(j).size > 1)
        ++kernel;
    }
    core = static_cast<double>(peel(model.matrix, *basis).core_columns.size());
  }
  const double length = words_of_an_entry(model);
  const double words = length * core + 10;
  const auto variables = static_cast<double>(model.rows() + model.columns());
  return 1e-9 * (kernel * kernel * (kernel / 10 + 6 * words * length) +
                 static_cast<double>(model.matrix.nonzeros()) *
                     (kNanosecondsOfAnEntry + 3 * words * length) +
                 variables * (1000 + 4 * words * words));
}

bool exact_work_exceeds(double work, const Model& model, const std::optional<Basis>& basis) {
  return 1e-9 * kNanosecondsOfAnEntry * static_cast<double>(model.matrix.nonzeros()) > work ||
         estimated_exact_work(model, basis) > work;
}

}  // namespace denselp
