// The kernels behind products.hpp, for a plain matrix.
#pragma once

#include "core/matrix/products.hpp"
#include "parallel/runtime/index.hpp"

namespace denselp::plain {

Product times_with_magnitude(const Matrix& a, std::span<const double> x);
Product transposed_times_with_magnitude(const Matrix& a, std::span<const double> y);
// y += A x in those rows. The others may be spoilt.
void add_product(const Matrix& a, std::span<const double> x, std::span<double> y,
                 parallel::Range rows);
// The same in all rows, for sums that are held as pairs.
void add_compensated_product(const Matrix& a, std::span<const double> x, std::span<double> high,
                             std::span<double> low);
void subtract_from_transposed_product(const Matrix& a, std::span<const Index> columns,
                                      std::span<const double> y, std::span<double> z,
                                      Precision precision);

}  // namespace denselp::plain
