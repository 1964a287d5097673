// A model's matrix times vectors of balls, with every rounding error in the radii.
#pragma once

#include <span>

#include "core/matrix/matrix_storage.hpp"
#include "core/matrix/rearranging.hpp"
#include "parallel/vector/balls.hpp"

namespace denselp {

using parallel::Ball;
using parallel::Balls;

// sums += A x over those columns. The x are closed, and the sums are left open.
void add_columns(const Matrix& a, std::span<const Index> columns, const Balls& x, Balls& sums);

// products[j] = column j times the closed y, for each of those columns.
void multiply_columns(const Matrix& a, std::span<const Index> columns, const Balls& y,
                      Balls& products);

}  // namespace denselp
