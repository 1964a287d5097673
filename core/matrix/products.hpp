// Products of a Matrix and a vector: one threaded pass over the entries, bound by memory.
// They take every kind of matrix. Processes each multiply their own columns, and join the results.
#pragma once

#include <span>
#include <vector>

#include "denselp/matrix.hpp"

namespace denselp {

template <class Number>
struct BasicProduct {
  std::vector<Number> value;
  std::vector<double> magnitude;  // the same product of the absolute values
};
using Product = BasicProduct<double>;

Product times_with_magnitude(const Matrix& a, std::span<const double> x);
Product transposed_times_with_magnitude(const Matrix& a, std::span<const double> y);

// `doubled` sums as if in twice the precision, at about twice the time.
enum class Precision { working, doubled };

// y = A x + y. Columns where x is zero are not read.
void add_product(const Matrix& a, std::span<const double> x, std::span<double> y,
                 Precision precision);

// z[j] = (A'y)[j] - z[j] for each of those columns j.
void subtract_from_transposed_product(const Matrix& a, std::span<const Index> columns,
                                      std::span<const double> y, std::span<double> z,
                                      Precision precision);

}  // namespace denselp
